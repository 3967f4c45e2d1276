"""Time each chapter in the live book against `hfmodels run`, with one parameter changed.

`make bench-live` runs this. It prints Markdown. Given names of notebooks, it times only those.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from urllib.parse import urlencode, urlsplit
from urllib.request import ProxyHandler, build_opener

import psutil

from hfmodels.study.catalog import Notebook, notebooks

COMMAND = [sys.executable, "-m", "hfmodels"]


def nudged(notebook: Notebook) -> dict[str, str]:
    """Return the first parameter that may be any positive number, made 1% larger."""
    for name, parameter in notebook.parameters().items():
        if isinstance(parameter.default, int | float) and parameter.range in ("> 0", "0 to 1"):
            return {name: f"{1.01 * parameter.default:g}"}
    return {}


def by_command(name: str, values: dict[str, str]) -> float:
    """Return the seconds that `hfmodels run` takes."""
    options = [word for pair in values.items() for word in ("-p", *pair)]
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run(
            [*COMMAND, "run", name, *options, "--output", folder], check=True, capture_output=True
        )
        return time.perf_counter() - start


def by_server(address: str, name: str, values: dict[str, str]) -> float:
    """Return the seconds until the server has sent a chapter's new results."""
    url = urlsplit(address)._replace(path=f"/live/chapters/{name}").geturl()
    start = time.perf_counter()
    with build_opener(ProxyHandler({})).open(url, urlencode(values).encode()) as answer:
        seconds = [time.perf_counter() - start for line in answer if "result" in json.loads(line)]
    assert seconds, f"{name} gave no result."
    return seconds[0]


def wait_until_idle() -> None:
    """Let the server replace the kernel that it has used, as it does while a reader reads."""
    while psutil.cpu_percent(interval=0.7) > 10:
        pass


def main() -> None:
    """Print the median and the range of the ratios, for chapters and for tables."""
    ratios: dict[str, list[float]] = {"Chapter": [], "Table": []}
    serve = [*COMMAND, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            for name, notebook in notebooks().items():
                is_graded = notebook.read().metadata.get("hfmodels", {}).get("graded")
                if is_graded or (sys.argv[1:] and name not in sys.argv[1:]):
                    continue  # the live book leaves out their solutions, so the work differs
                wait_until_idle()
                slow = by_command(name, nudged(notebook))
                quick = by_server(address, name, nudged(notebook))
                ratios["Table" if "/table_" in name else "Chapter"].append(quick / slow)
                print(f"{name}: {quick:.2f} s against {slow:.2f} s", file=sys.stderr)
        finally:
            server.terminate()
    print("| Notebooks | Median share of the time | Least | Most | Under a third |")
    print("|:--|--:|--:|--:|--:|")
    for kind, each in ratios.items():
        if each:
            figures = (f"{of(each):.0%}" for of in (statistics.median, min, max))
            under = sum(ratio < 1 / 3 for ratio in each)
            print(f"| {kind}s ({len(each)}) | {' | '.join(figures)} | {under} |")


if __name__ == "__main__":
    main()
