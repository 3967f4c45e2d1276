"""How far a limit on the MFDT lets an interval, or a unit's life, be stretched."""

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import Array, broadcast, numbers
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.unavailability import Method, check_model, cycle_mfdt, worst_mfdt
from hfmodels.process import exposure


def longest_extension(
    item: HiddenFunction,
    age: ArrayLike,
    interval: ArrayLike,
    *,
    max_mfdt: ArrayLike,
    method: Method = "exact",
) -> Array:
    """Return the time, in whole cycles, by which restoration may wait.

    From `age`, where the unit has just been inspected, it is inspected every `interval` for as
    long as every cycle keeps within `max_mfdt`. The answer is 0 if the first cycle breaks the
    limit, and infinite if none does. From age 0 it is the longest life at that interval
    (Ahmadi and Kumar 2011, Eq. 15). The numbers broadcast.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(process=hf.PowerLaw(scale=10_000, shape=3))
    >>> print(longest_extension(valve, 6000, [250, 500, 1000], max_mfdt=0.05))
    [5750. 2500.    0.]
    """
    check_model(item, method)
    start, length, limit = broadcast(
        age=numbers("age", age, "non-negative"),
        interval=numbers("interval", interval, "positive"),
        max_mfdt=numbers("max_mfdt", max_mfdt, "fraction"),
    )

    def passes(cycle: Array) -> Array:
        return np.less_equal(cycle_mfdt(item, start + (cycle - 1) * length, length, method), limit)

    good, bad = np.zeros(start.shape), np.ones(start.shape)
    if item.process.shape <= 1:
        return np.where(passes(bad), np.inf, 0.0)[()]
    last = 1e300 / np.maximum(np.maximum(length, length / item.process.scale), 1)
    while (growing := np.logical_and(passes(bad), bad < last)).any():
        good, bad = np.where(growing, bad, good), np.where(growing, 16 * bad, bad)
    endless = passes(bad)
    while ((good < (middle := np.floor((good + bad) / 2))) & (middle < bad)).any():
        ok = passes(np.maximum(middle, 1))
        good, bad = np.where(ok, middle, good), np.where(ok, bad, np.maximum(middle, 1))
    return np.where(endless, np.inf, good * length)[()]


def longest_intervals(item: HiddenFunction, counts: Array, limit: float, method: Method) -> Array:
    """Return the longest interval at which each count of cycles from new keeps the limit.

    The unit must age, so that the last cycle is the worst. Its MFDT grows with the interval, and
    lies below its exposure and above (1 - x) times its unavailability at the share x of its
    length, which brackets the root.
    """
    from scipy.optimize.elementwise import find_root

    scale, shape = item.process.scale, item.process.shape

    def log_interval(share: float, failures: float) -> Array:
        """Find where the last cycle has this exposure, by scaling from a life of one `scale`."""
        unit = scale / counts
        reference = exposure(item.process, (counts - 1) * unit, share * unit)
        return np.log(unit) + np.log(failures / np.maximum(reference, 1e-300)) / shape

    def excess(logarithm: Array, count: Array) -> Array:
        worst = worst_mfdt(item, np.exp(logarithm), count, 0.0, method)
        return np.log(np.maximum(worst, 1e-300) / limit)

    low = log_interval(1, limit / 2)
    high = log_interval((1 - limit) / 2, -2 * np.log1p(-2 * limit / (1 + limit)))
    root = find_root(excess, (low, high), args=(counts,), tolerances={"xatol": 1e-14})
    longest: Array = np.exp(root.x) * (1 - 1e-11)  # rounding must fall on the safe side
    return longest
