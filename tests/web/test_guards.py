"""Who is served, and what can be reached."""

import json

import psutil
import pytest

from serving import TASKS

PATHS = [
    *("/", "/files", "/files/fit", "/favicon.ico", "/book/index.html", "/live/static/form.js"),
    *("/live/look/book.css", "/live/examples/tasks.xlsx", "/live/templates/log.xlsx"),
]
JOBS = ["/live/commands/plan", "/live/chapters/inspection/table_1"]


def test_it_listens_only_on_this_computer(server):
    connections = psutil.Process(server.process.pid).net_connections()
    assert {c.laddr for c in connections if c.status == "LISTEN"} == {("127.0.0.1", server.port)}
    assert len(server.token) >= 32


@pytest.mark.parametrize("path", PATHS + JOBS)
def test_every_request_needs_the_token_or_its_cookie(server, path):
    body = "" if path in JOBS else None
    wrong = server.token[:-1]
    for query, headers in (
        ("", {}),
        ("?token=", {}),
        (f"?token={wrong}", {}),
        ("?token=%FF%00", {}),
        ("", {"Cookie": f"hfmodels-{server.port}={wrong}"}),
        ("", {"Cookie": f"hfmodels-{server.port + 1}={server.token}"}),
    ):
        answer = server.request(path + query, body, headers, known=False)
        assert (answer.status, answer.getheader("Set-Cookie")) == (403, None)
        assert b"Open the whole address" in answer.read()


def test_the_token_sets_a_cookie_that_scripts_and_other_sites_do_not_get(server):
    answer = server.request(f"/files?token={server.token}", known=False)
    assert answer.status == 200
    cookie, *flags = answer.getheader("Set-Cookie").split("; ")
    assert {"HttpOnly", "SameSite=Strict"} <= set(flags)
    again = server.request("/files", headers={"Cookie": cookie}, known=False)
    assert again.status == 200
    assert server.token.encode() not in again.read()
    assert "frame-ancestors 'self'" in again.getheader("Content-Security-Policy")


@pytest.mark.parametrize(("path", "body"), [("/files", None), (JOBS[0], "")])
def test_host_and_origin(server, path, body):
    def status(**headers):
        return server.request(f"{path}?token={server.token}", body, headers).status

    port = server.port
    assert status(Origin=server.root) == status(Host=f"localhost:{port}") == 200
    for host in (f"site.invalid:{port}", f"127.0.0.1.site.invalid:{port}", "127.0.0.1"):
        assert status(Host=host) == status(Host=host, Origin=f"http://{host}") == 403
    for origin in (
        "null",
        "http://site.invalid",
        f"http://127.0.0.1:{port + 1}",
        f"{server.root}0",
    ):
        assert status(Origin=origin) == 403


@pytest.mark.parametrize(
    "path",
    [
        "/live/static/../guard.py",
        "/live/static/%2e%2e/guard.py",
        "/live/static/..%5Cguard.py",
        f"/live/static/{__file__}",
        "/live/static/form.js%00",
        "/live/look/../files.md",
        "/live/examples/roster.csv",
        "/live/templates/other.xlsx",
        "/pyproject.toml",
    ],
)
def test_no_other_file_can_be_reached(server, path):
    assert server.request(path).status in (403, 404)


def test_a_typed_path_is_never_opened(server, tmp_path):
    (path := tmp_path / "private.csv").write_text(TASKS)
    faults = server.job(JOBS[0], {"tasks": path})["faults"]
    assert [name for name, _ in faults] == ["tasks", "tasks"]
    assert server.plan(typed={"records": str(path)})["faults"] == [
        ["records", "The command has no option records."]
    ]
    assert server.plan(output=("x.csv", "x"))["faults"] == [["output", "output takes no file."]]


def test_an_upload_over_the_limit_is_refused_before_it_is_sent(server):
    answer = server.request(JOBS[0], "", {"Content-Length": str(102 * 2**20)})
    assert answer.status == 413
    assert "limit of 100 MB" in json.load(answer)["error"]


def test_an_upload_that_hides_its_length_is_cut_off(server):
    with pytest.raises(ConnectionError):
        server.request(JOBS[0], (b"x" * 2**20 for _ in range(150)))


def test_what_is_not_a_form_is_refused(server):
    for kind, body in (
        ("application/json", "{}"),
        ("multipart/form-data; boundary=a", "--a\r\nbroken"),
        ("application/x-www-form-urlencoded", "packages=%FF"),
    ):
        assert server.request(JOBS[0], body, {"Content-Type": kind}).status == 400
    assert server.start(JOBS[0], {"packages": "A" * 60_000}).status == 413
