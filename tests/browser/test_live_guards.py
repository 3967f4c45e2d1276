"""Each guard of the server, as a browser meets it. tests/web has the requests that none sends."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from hfmodels.files.grids import MAX_BYTES
from hfmodels.web.jobs import MOST_JOBS

from pressing import field, form_of, submit
from serving import eventually

TABLE = "/notebooks/inspection/table_1.html"


def alert(tab):
    return form_of(tab).get_by_role("alert")


def test_without_the_cookie_there_is_no_page_and_no_run(tab, window):
    tab.goto(TABLE)
    window.clear_cookies()
    submit(tab, shape=2.6)
    expect(alert(tab)).to_contain_text("Open the whole address")
    for path in (TABLE, "/_static/book.css", "/_sources/notebooks/inspection/table_1.ipynb"):
        assert tab.goto(path).status == 403


@pytest.fixture
def other_site(tmp_path):
    """A page on another port of this computer, to which a browser would lend the cookie."""
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        threading.Thread(target=site.serve_forever).start()
        yield f"http://127.0.0.1:{site.server_port}"
        site.shutdown()


def test_another_site_can_neither_start_a_job_nor_frame_a_page(tab, server, other_site):
    tab.goto(other_site)
    tab.set_content(
        f'<iframe src="{server.root}/files"></iframe><form method="post" '
        f'action="{server.root}/live/chapters/inspection/table_1"><button>Go</button></form>'
    )
    assert "Plan a task list" not in tab.frames[1].content()
    with tab.expect_response(lambda answer: answer.request.method == "POST") as sent:
        tab.get_by_role("button").click()
    assert sent.value.status == 403
    expect(tab.locator("body")).to_contain_text("only its own pages")


def test_another_name_for_this_computer_is_refused(browser, server):
    with browser.new_context() as context:  # Chromium takes any *.localhost for this computer
        answer = context.new_page().goto(server.address.replace("127.0.0.1", "site.localhost"))
        assert answer.status == 403
        assert "answers only as 127.0.0.1" in answer.text()


@pytest.mark.parametrize(
    "path",
    [
        "/../inspection/table_1/table_1.ipynb",
        "/%2e%2e/inspection/table_1/table_1.ipynb",
        "/notebooks/../../../../../../README.md",
        f"/{__file__}",
        "/book/index.html%00.html",
        "/notebooks/",
    ],
)
def test_only_the_built_book_can_be_reached(server, path):
    assert server.request(path).status in (403, 404)


def test_a_page_outside_the_book_cannot_be_reached(server, tmp_path):
    (page := tmp_path / "private.html").write_text("<p>Private")
    for path in (f"/{page}", "/.." * 20 + str(page)):
        assert server.request(path).status == 403


def test_only_the_shipped_notebooks_can_be_run(server, own_notebook):
    own = own_notebook("x = 1")
    for name in (own, own.with_suffix(""), "../notebooks/inspection/table_1", "table_1"):
        assert server.start(f"/live/chapters/{name}").status == 404


def test_a_file_over_the_limit_is_refused(tab, tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    tab.goto("/files")
    field(tab, "tasks").set_input_files(path)
    submit(tab)
    expect(alert(tab)).to_contain_text("over the limit of 100 MB")


def test_a_full_queue_says_so(tab, server):
    tab.goto(TABLE)
    jobs = [server.start_long_job() for _ in range(MOST_JOBS)]
    submit(tab, shape=2.6)
    for each in reversed(jobs):
        each.close()
    expect(alert(tab)).to_contain_text("takes no more")
    expect(field(tab, "shape")).to_have_value("2.6")
    eventually(lambda: not server.uploads())
