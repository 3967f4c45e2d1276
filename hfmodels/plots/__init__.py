"""Figures. Each function draws on the `ax` that it is given, or on a new figure, and returns it."""

from hfmodels.plots.inspection import cycle_diagram, sawtooth
from hfmodels.plots.style import curves, level, log_scale, mark, panels

__all__ = ["curves", "cycle_diagram", "level", "log_scale", "mark", "panels", "sawtooth"]
