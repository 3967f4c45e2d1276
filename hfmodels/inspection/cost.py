"""The cost per unit of time of inspecting, with or without restoration."""

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import Array, InputError, broadcast, flag, numbers
from hfmodels.inspection.item import HiddenFunction, prices
from hfmodels.inspection.quadrature import cycle_rule
from hfmodels.inspection.unavailability import Method, check_model, cycle_mfdt
from hfmodels.process import exposure

MAX_CYCLES = 100_000
_BATCH = 4096


def cost_rate(
    item: HiddenFunction,
    interval: ArrayLike,
    inspections: ArrayLike,
    *,
    restore: bool,
    start_age: ArrayLike = 0,
    method: Method = "exact",
) -> Array:
    r"""Return the expected cost per unit of time of equally spaced inspections.

    This is Eq. 8 of Ahmadi and Kumar (2011):

    .. math::
        \frac{C_{Res} + \sum_{N=1}^K \left[ C_i + C_{oc} T_i + (C_r + C_{oc} T_r) F_N(T)
        + C_A \phi \, T \, \mathrm{MFDT}_N \right]}{K T}

    Parameters
    ----------
    item
        The hidden function, with its costs.
    interval
        :math:`T`, the time between inspections.
    inspections
        :math:`K`, at most 100,000. The last cycle too ends with an inspection.
    restore
        Whether the unit is made as good as new at the last inspection.
    start_age
        The unit's age at the start. It cannot go with ``restore=True``.
    method
        ``"exact"``, ``"midpoint"`` (Eq. 6 for the MFDT) or ``"closed_form"`` (Eq. 12).

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(
    ...     process=hf.PowerLaw(scale=10_000, shape=3), inspection_cost=30, repair_cost=170,
    ...     restoration_cost=1000, demand_rate=1e-5, accident_cost=100_000)
    >>> print(cost_rate(valve, [500, 950], 10, restore=True).round(4))
    [0.2701 0.1898]
    """
    check_model(item, method)
    length, count, age = broadcast(
        interval=numbers("interval", interval, "positive"),
        inspections=check_inspections(inspections),
        start_age=check_start(start_age, restore),
    )
    outlay, risk = cost_terms(item, length, count, age, restore, method)
    return outlay / length + risk


def check_inspections(inspections: ArrayLike) -> Array:
    """Return counts of inspections as floats, or refuse them."""
    count = numbers("inspections", inspections, "count")
    if (count > MAX_CYCLES).any():
        raise InputError(
            f"inspections is {count.max():,.0f}, but a plan holds at most {MAX_CYCLES:,} cycles. "
            "Use a longer interval or a shorter span."
        )
    return count


def check_start(start_age: ArrayLike, restore: bool) -> Array:
    """Return starting ages as floats, or refuse them together with restoration."""
    age = numbers("start_age", start_age, "non-negative")
    if flag("restore", restore) and age.any():
        raise InputError(
            f"start_age is {age.max():g}, but with restore=True every life starts from new. "
            "Leave out start_age, or pass restore=False."
        )
    return age


def cycle_losses(
    item: HiddenFunction, age: Array, length: Array, method: Method
) -> tuple[Array, Array]:
    """Return each cycle's expected repairs, and the share of it that is costed as dead time."""
    failures = exposure(item.process, age, length)
    if method == "closed_form":
        return failures, failures / 2
    return -np.expm1(-failures), cycle_mfdt(item, age, length, method)


def cost_terms(
    item: HiddenFunction,
    interval: Array,
    count: Array,
    start_age: Array | float,
    restore: bool,
    method: Method,
) -> tuple[Array, Array]:
    """Return the mean outlay per cycle and the accident cost per unit of time.

    The cost rate is outlay / interval + risk. At a fixed count both grow with the interval,
    which is what lets a search rule out whole ranges of intervals.
    """
    price = prices(item, restore=restore)
    interval, count, age = np.broadcast_arrays(interval, count, start_age)
    intervals, counts, ages = interval.ravel(), count.ravel(), age.ravel()
    sums = np.empty((2, len(counts)))
    for start in range(0, len(counts), _BATCH):
        batch = slice(start, start + _BATCH)
        owner, offset, weight = cycle_rule(counts[batch], item.process.shape)
        length = intervals[batch][owner]
        losses = cycle_losses(item, ages[batch][owner] + offset * length, length, method)
        sums[:, batch] = [np.bincount(owner, weight * loss) for loss in losses]
    repairs, dead = sums.reshape(2, *count.shape)
    outlay = price.inspection + (price.restoration + price.repair * repairs) / count
    return outlay, price.dead_time * dead / count
