"""A real `hfmodels serve` for the tests, with a temporary folder of its own to watch."""

import base64
import http.client
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psutil

from hfmodels.study.sources import ROOT

PYTHON = os.environ.get("SERVER_PYTHON", sys.executable)  # .ci/run names that of the wheel
NO_EXTRA = "import sys; sys.modules['jupyter_book'] = None"
EXAMPLES = ROOT / "data" / "examples"
TASKS = "name,mtbf,max_mfdt\nSmoke detector,40000,0.01\n"
# It keeps a kernel busy for minutes, and writes no output meanwhile.
LONG_LIST = "name,scale,shape,coverage,horizon,max_mfdt\n" + "".join(
    f"task {i},{9000 + i},2.5,0.99,5000,0.05\n" for i in range(100_000)
)


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It did not happen."
        time.sleep(0.05)
    return found


def saved(download):
    return base64.b64decode(download["base64"])


class Server:
    def __init__(self, process, temporary):
        self.process, self.temporary = process, temporary
        self.address = process.stdout.readline().strip()
        assert self.address, process.stderr.read()
        parts = urlsplit(self.address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")
        self.root = f"http://{parts.netloc}"

    def request(self, path, body=None, headers=(), *, known=True):
        """Send a request as it is written, with the cookie if `known`, and return the response."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        cookie = {"Cookie": f"hfmodels-{self.port}={self.token}"} if known else {}
        sent = {"Connection": "close"} | cookie | dict(headers)
        connection.request("GET" if body is None else "POST", path, body, sent)
        return connection.getresponse()

    def start(self, path, typed=(), **files):
        """Send a form, where each file is a name and its text, and return the open response."""
        if not files:
            kind = {"Content-Type": "application/x-www-form-urlencoded"}
            return self.request(path, urlencode(typed), kind)
        parts = [(f'name="{name}"', text) for name, text in dict(typed).items()]
        parts += [(f'name="{key}"; filename="{name}"', text) for key, (name, text) in files.items()]
        body = b"".join(
            f"--part\r\nContent-Disposition: form-data; {about}\r\n\r\n".encode()
            + (text if isinstance(text, bytes) else text.encode())
            + b"\r\n"
            for about, text in parts
        )
        kind = {"Content-Type": "multipart/form-data; boundary=part"}
        return self.request(path, body + b"--part--\r\n", kind)

    def job(self, path, typed=(), **files):
        """Return all the messages of a job as one dict."""
        lines = self.start(path, typed, **files)
        return {key: value for line in lines for key, value in json.loads(line).items()}

    def plan(self, text=TASKS, typed=(), **files):
        return self.job("/live/commands/plan", typed, **{"tasks": ("tasks.csv", text)} | files)

    def start_long_job(self):
        return self.start("/live/commands/plan", tasks=("long.csv", LONG_LIST))

    def kernels(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def uploads(self):
        with suppress(FileNotFoundError):  # a folder may go while it is being searched
            return list(self.temporary.glob("*/uploads/*/*"))
        return self.uploads()


def launch(set_up, *options, **environment):
    code = f"{set_up}\nfrom hfmodels.cli import main; main()"
    return subprocess.Popen(
        [PYTHON, "-P", "-c", code, "serve", *map(str, options)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"XDG_CACHE_HOME": str(ROOT / "_build" / "cache")} | environment,
    )


@contextmanager
def serving(set_up="", port=0):
    """Yield a server that has first run some code. It must end with no traceback."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        process = launch(set_up, "--port", port, "--no-browser", TMPDIR=folder)
        try:
            yield Server(process, Path(folder))
        finally:
            if process.poll() is None:
                process.send_signal(signal.SIGTERM)
            more, messages = process.communicate(timeout=60)
        assert more == ""
        assert "Traceback" not in messages, messages
