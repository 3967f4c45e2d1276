"""What a fresh kernel does while it waits, so that its one job starts at full speed."""

import gc
import importlib
import io

_MODULES = (
    *("pandas", "scipy.integrate", "scipy.optimize", "scipy.stats", "openpyxl"),
    *("hfmodels.plots", "hfmodels.study", "hfmodels.web.file_work"),
    "hfmodels.planning.report.plan_report",
)


def warm_up() -> None:
    """Load the libraries, the fonts and the schema of notebooks. No variable is left behind."""
    import matplotlib.pyplot as plt

    import hfmodels
    from hfmodels.study.catalog import notebooks

    for module in _MODULES:
        importlib.import_module(module)
    for name in hfmodels.__all__:
        getattr(hfmodels, name)
    next(iter(notebooks().values())).read()
    figure, ax = plt.subplots(layout="constrained")
    ax.plot([1, 2], label=r"$\alpha_1$")
    ax.legend()
    for kind in ("png", "svg"):
        figure.savefig(io.BytesIO(), format=kind)
    plt.close(figure)
    gc.collect()
    gc.freeze()  # or the job would spend its time searching the libraries for garbage
