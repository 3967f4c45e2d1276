"""Figures. Each function draws on the `ax` that it is given, or on a new figure, and returns it."""

from hfmodels.plots.inspection import cycle_diagram, sawtooth
from hfmodels.plots.style import curves, level, log_scale, mark, panels, shares
from hfmodels.plots.system import block_diagram, plan_failure_rate, plan_reliability

__all__ = [
    "block_diagram",
    "curves",
    "cycle_diagram",
    "level",
    "log_scale",
    "mark",
    "panels",
    "plan_failure_rate",
    "plan_reliability",
    "sawtooth",
    "shares",
]
