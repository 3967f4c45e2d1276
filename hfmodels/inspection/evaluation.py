"""The plan of inspections whose times are already chosen."""

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import InputError, number, numbers
from hfmodels.inspection.checks import check_inspections, check_start
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.model.unavailability import Method
from hfmodels.inspection.plan import Plan


def evaluate(
    item: HiddenFunction,
    interval: float,
    inspections: int,
    *,
    restore: bool,
    start_age: float = 0,
    method: Method = "exact",
) -> Plan:
    """Return the :class:`Plan` of equally spaced inspections.

    The arguments are those of :func:`cost_rate`, as single numbers. An item with no costs at all
    gives a plan whose `cost_rate` is None.

    Returns
    -------
    Plan
        The plan as it was given, with its cost rate and the MFDT of each cycle.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(process=hf.PowerLaw(scale=10_000, shape=3))
    >>> hf.evaluate(valve, 850, 8, restore=True)
    <Plan: inspect and restore, 8 cycles of 850, worst MFDT 0.047954 (exact)>
    """
    length = number("interval", interval, "positive")
    count = number("inspections", check_inspections(inspections), "count")
    return _plan(item, tuple(length * np.arange(1, count + 1)), length, restore, start_age, method)


def evaluate_schedule(
    item: HiddenFunction, times: ArrayLike, *, restore: bool, start_age: float = 0
) -> Plan:
    """Return the :class:`Plan` of inspections at any increasing `times`, counted from `start_age`.

    With ``restore=True`` the unit is restored at the last of them.

    Returns
    -------
    Plan
        The schedule as it was given, with its cost rate and the MFDT of each cycle.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(process=hf.PowerLaw(scale=10_000, shape=3))
    >>> print(hf.evaluate_schedule(valve, [4000, 5500, 6500], restore=True).mfdt_by_cycle.round(3))
    [0.016 0.044 0.049]
    """
    ends = numbers("times", times, "positive")
    if ends.ndim != 1 or not ends.size:
        raise InputError(f"times must be a list of one or more numbers, not {times!r}.")
    even = np.allclose(np.diff(ends), ends[0], rtol=1e-10, atol=0)
    return _plan(item, tuple(ends), float(ends[0]) if even else None, restore, start_age, "exact")


def _plan(
    item: HiddenFunction,
    times: tuple[float, ...],
    interval: float | None,
    restore: bool,
    start_age: float,
    method: Method,
) -> Plan:
    age = number("start_age", check_start(start_age, restore), "non-negative")
    return Plan(
        item=item,
        strategy="inspect and restore" if restore else "inspect",
        start_age=age,
        times=times,
        interval=interval,
        horizon=None if restore else times[-1],
        method=method,
    )
