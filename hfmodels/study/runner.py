"""Running notebooks with papermill, several at a time."""

import logging
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from papermill.parameterize import parameterize_notebook

from hfmodels.errors import InputError, RunError
from hfmodels.study.catalog import Notebook
from hfmodels.study.show import OUTPUT_VARIABLE


def execute(
    notebook: Notebook,
    folder: Path,
    values: Mapping[str, object] | None = None,
    *,
    stop: threading.Event | None = None,
) -> nbformat.NotebookNode:
    """Run a notebook, and put the executed copy, its figures and its tables in `folder`.

    Setting `stop` ends the run before its next cell.
    """
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    folder.mkdir(parents=True, exist_ok=True)
    node = notebook.read()
    node.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    node.metadata.papermill = {}
    for cell in node.cells:
        cell.metadata.setdefault("tags", [])
    if values:
        node = parameterize_notebook(node, dict(values), kernel_name="python3", language="python")

    def before_cell(**_: object) -> None:
        if stop is not None and stop.is_set():
            raise RunError(f"{notebook.name} was stopped.")

    with tempfile.TemporaryDirectory(prefix="hf") as sockets:
        try:
            executed: nbformat.NotebookNode = papermill.execute_notebook(
                node,
                None,
                progress_bar=False,
                request_save_on_cell_execute=False,
                kernel_manager_class=_kernel_manager(folder.resolve(), Path(sockets)),
                resources={"metadata": {"path": str(notebook.path.parent)}},
                extra_arguments=["--log-level=CRITICAL", "--HistoryManager.enabled=False"],
                on_cell_execute=before_cell,
                record_timing=False,
                shutdown_kernel="immediate",
            )
        except papermill.PapermillExecutionError as error:
            if error.ename in ("InputError", "NoOptimumError"):
                raise InputError(f"{notebook.name} cannot be run: {error.evalue}") from None
            raise RunError(
                f"{notebook.name} failed in cell {error.cell_index + 1}. {error.ename}: "
                f"{error.evalue}"
            ) from None
        except DeadKernelError:
            raise RunError(f"{notebook.name} failed: its kernel died. Is memory short?") from None
    _strip(executed)
    text = nbformat.writes(executed) + "\n"
    (folder / f"{notebook.path.stem}.ipynb").write_text(text, encoding="utf-8", newline="\n")
    return executed


def execute_all(
    notebooks: Sequence[Notebook], folder: Path, on_done: Callable[[Notebook], None]
) -> dict[str, nbformat.NotebookNode]:
    """Run notebooks on all cores, each into its own folder, and report all that fail."""
    stop = threading.Event()
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        # The longest go first, so that no core waits at the end.
        jobs = {
            pool.submit(execute, notebook, folder / notebook.name, stop=stop): notebook
            for notebook in sorted(notebooks, key=lambda each: -each.path.stat().st_size)
        }
        try:
            for job in as_completed(jobs):
                on_done(jobs[job])
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    errors = [job.exception() for job in jobs]
    if failures := [str(error) for error in errors if isinstance(error, RunError | InputError)]:
        raise RunError("\n".join(sorted(failures)))
    return {notebook.name: job.result() for job, notebook in jobs.items()}


def _kernel_manager(folder: Path, sockets: Path) -> type[AsyncKernelManager]:
    """Return a manager for this very interpreter, whatever kernels the user has installed."""

    class Manager(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            if sys.platform != "win32" and len(bytes(sockets)) < 90:  # a socket's path is short
                options |= {"transport": "ipc", "ip": str(sockets / "kernel")}
            super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            settings = {
                OUTPUT_VARIABLE: str(folder),
                "MPLBACKEND": "module://matplotlib_inline.backend_inline",
                "OPENBLAS_NUM_THREADS": "1",
            }
            await super().start_kernel(env=os.environ | settings, **options)

    return Manager


def _strip(node: nbformat.NotebookNode) -> None:
    """Remove what changes from run to run, so that equal results give equal files."""
    node.metadata.pop("papermill", None)
    node.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in node.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
        if "injected-parameters" in cell.metadata.get("tags", ()):
            cell.id = "injected-parameters"
        if not cell.metadata.get("tags"):
            cell.metadata.pop("tags", None)
