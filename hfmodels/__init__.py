"""Models of hidden failures: how often to inspect, when to restore, and whether that may wait."""

from hfmodels.errors import ApproximationWarning, InputError, NoOptimumError
from hfmodels.inspection.closed_form import (
    closed_form_cost_rate,
    closed_form_interval,
    closed_form_mfdt_sum,
    closed_form_repairs,
    limiting_cost_rate,
)
from hfmodels.inspection.cost import cost_rate
from hfmodels.inspection.horizon import optimize_inspection
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.limits import longest_extension
from hfmodels.inspection.plan import Plan, evaluate
from hfmodels.inspection.restoration import optimize_restoration
from hfmodels.inspection.unavailability import mfdt
from hfmodels.process import PowerLaw

__version__ = "0.1.0"

__all__ = [
    "ApproximationWarning",
    "HiddenFunction",
    "InputError",
    "NoOptimumError",
    "Plan",
    "PowerLaw",
    "closed_form_cost_rate",
    "closed_form_interval",
    "closed_form_mfdt_sum",
    "closed_form_repairs",
    "cost_rate",
    "evaluate",
    "limiting_cost_rate",
    "longest_extension",
    "mfdt",
    "optimize_inspection",
    "optimize_restoration",
]
