"""The share of time for which a hidden function is failed."""

from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import Array, Mask, broadcast, instance, numbers, one_of
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.quadrature import SMOOTH, STEEP
from hfmodels.process import PowerLaw, exposure, time_to_exposure

Method = Literal["exact", "midpoint", "closed_form"]

CERTAIN = 32.0
"""With this many failures expected, the unit is failed to within 1e-13."""

_BATCH = 4096


def mfdt(
    item: HiddenFunction,
    interval: ArrayLike,
    cycle: ArrayLike,
    *,
    start_age: ArrayLike = 0,
    method: Method = "exact",
) -> Array:
    r"""Return the mean fractional dead time: the mean unavailability in one cycle.

    For a cycle of length :math:`T` that starts at age :math:`a` (Ahmadi and Kumar 2011, Eq. 5),

    .. math:: \mathrm{MFDT} = \frac{1}{T} \int_0^T 1 - e^{H(a) - H(a+t)} \, dt.

    Parameters
    ----------
    item
        The hidden function. Only its `process` is used.
    interval
        :math:`T`, the time between inspections.
    cycle
        :math:`N`, counted from 1.
    start_age
        The unit's age when cycle 1 starts.
    method
        ``"exact"`` has a relative error under 1e-9 for shapes from 0.3 to 10. ``"midpoint"``
        takes the value halfway through the cycle (Eq. 6), which can be far too low.
        ``"closed_form"`` gives the same as ``"midpoint"`` here (Eq. 15).

    Examples
    --------
    >>> valve = HiddenFunction(process=PowerLaw(scale=10_000, shape=3))
    >>> print(mfdt(valve, 950, [1, 5, 10]).round(5))
    [0.00021 0.02382 0.10404]
    """
    check_model(item, method)
    length, cycles, age = broadcast(
        interval=numbers("interval", interval, "positive"),
        cycle=numbers("cycle", cycle, "count"),
        start_age=numbers("start_age", start_age, "non-negative"),
    )
    return cycle_mfdt(item, age + (cycles - 1) * length, length, method)[()]


def check_model(item: HiddenFunction, method: Method) -> None:
    """Refuse anything but a hidden function and a known method."""
    instance("item", item, HiddenFunction)
    one_of("method", method, get_args(Method))


def point_unavailability(item: HiddenFunction, age: Array, time: Array) -> Array:
    """Return the chance of being failed at `time` into a cycle that starts at `age` (Eq. 2)."""
    return -np.expm1(-exposure(item.process, age, time))


def cycle_mfdt(item: HiddenFunction, age: Array, length: Array, method: Method) -> Array:
    """Return the MFDT of cycles, given their starting ages and lengths."""
    if method != "exact":
        return point_unavailability(item, age, length / 2)
    age, length = np.broadcast_arrays(age, length)
    ages, lengths = age.ravel(), length.ravel()
    means = np.empty(ages.shape)
    for start in range(0, len(ages), _BATCH):
        batch = slice(start, start + _BATCH)
        means[batch] = _exact(item, ages[batch], lengths[batch])
    return means.reshape(age.shape)


def worst_mfdt(
    item: HiddenFunction, interval: Array, count: Array, start_age: float, method: Method
) -> Array:
    """Return the highest MFDT of equal cycles: the last if the unit ages, else the first."""
    before = (count - 1) * interval if item.process.shape > 1 else np.zeros_like(count)
    return cycle_mfdt(item, start_age + before, interval, method)


def _exact(item: HiddenFunction, age: Array, length: Array) -> Array:
    """Integrate up to the time when failure is certain, and count the rest as dead."""
    span = np.minimum(length, time_to_exposure(item.process, age, CERTAIN))
    smooth = _is_smooth(item.process, age, span)
    mean = np.empty(age.shape)
    for rows, (nodes, weights) in ((smooth, SMOOTH), (~smooth, STEEP)):
        mean[rows] = point_unavailability(item, age[rows, None], span[rows, None] * nodes) @ weights
    share = span / length
    return share * mean + (1 - share)


def _is_smooth(process: PowerLaw, age: Array, span: Array) -> Mask:
    """Pick the cycles that are far from the kink at age 0, and far from certain failure."""
    far_from_new = span * max(process.shape / 2, 1) <= age
    return np.logical_and(far_from_new, exposure(process, age, span) <= 1)
