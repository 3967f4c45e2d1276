"""A quick, exact route to the best restoration of the papers' kind of item, under a limit.

With s = H(T), the exposure at any point of any cycle is s times a number that depends only on the
shape. So the repairs and the dead time of K cycles are power series in s, and running sums give
them for every K at once. While the last cycle expects fewer than (shape - 1) / shape failures, the
cost has one minimum in s, which Newton's method finds. A limit usually keeps it there. Where it
does not, or the count is large, the answer is left to the general search.
"""

from collections.abc import Sequence
from math import factorial

import numpy as np

from hfmodels.errors import Array
from hfmodels.inspection.item import HiddenFunction, prices
from hfmodels.inspection.limits import SAFE_SIDE, Limits
from hfmodels.inspection.quadrature import SMOOTH
from hfmodels.inspection.search import MARGIN

Optimum = tuple[float, int]
"""An interval and a count."""

_TERMS = 14
_ORDERS = np.arange(1.0, _TERMS + 1)
_SIGNED = np.array([(-1) ** (n + 1) / factorial(n) for n in range(1, _TERMS + 1)])[:, None, None]
_POINTS = np.append(SMOOTH[0], 1.0)[:, None, None]
_CELLS = 4096


def applies(item: HiddenFunction, limits: Limits) -> bool:
    """Say whether an item, with its costs, is of the kind that the series can solve."""
    plain = item.coverage == item.restoration_effect == item.channels == 1
    one_limit = limits.max_mfdt is not None and not limits.max_mean_mfdt and not limits.doubts
    return plain and one_limit and 1 < item.process.shape <= 6 and item.restoration_cost is not None


def solve(items: Sequence[HiddenFunction], limits: Sequence[float]) -> list[Optimum | None]:
    """Return each item's optimum within its limit, or None if the series cannot vouch for it."""
    table = np.array(
        [
            (i.process.scale, i.process.shape, limit, *prices(i, restore=True))
            for i, limit in zip(items, limits, strict=True)
        ]
    )
    found: list[Optimum | None] = [None] * len(items)
    waiting = np.arange(len(items))
    for most in (32, 160):
        for start in range(0, len(waiting), _CELLS // most):
            rows = waiting[start : start + _CELLS // most]
            with np.errstate(all="ignore"):
                intervals, costs = _by_count(table[rows].T[..., None], most)
            # A NaN, which marks a doubt, is picked here and fails the next line.
            best = costs.argmin(axis=1)
            sure = costs[:, -1] > MARGIN * costs[np.arange(len(rows)), best]
            for i in np.flatnonzero(sure):
                found[rows[i]] = float(intervals[i, best[i]]), int(best[i]) + 1
        waiting = np.array([row for row in waiting if found[row] is None], dtype=int)
    return found


def _by_count(columns: Array, most: int) -> tuple[Array, Array]:
    """Return the best interval and its cost, for each item and each count up to `most`."""
    scale, shape, limit, inspection, repair, dead_time, restoration = columns
    before = np.arange(float(most))
    exposures = (before + _POINTS) ** shape - before**shape
    powers = _powers(exposures)
    last = np.einsum("p,npik->nik", SMOOTH[1], powers[:, :-1])
    last[:, :, 0] = 1 / (_ORDERS[:, None] * shape.T + 1)  # the first cycle, which has a kink at 0
    last *= _SIGNED
    dead, repairs = last.cumsum(axis=2), (powers[:, -1] * _SIGNED).cumsum(axis=2)

    # The MFDT is concave in s, so Newton's steps climb to the limit from below.
    s = -np.log1p(-limit) / last[0]
    for _ in range(4):
        value, slope, _ = _evaluate(last, s)
        s = s * (1 + (step := (limit - value) / slope))
    reach = s * exposures[-1]
    trusted = (reach < np.minimum((shape - 1) / shape, 0.75)) & (np.abs(step) < 1e-8)

    # At the minimum, what a longer interval adds (pull) equals the fixed cost that it spreads.
    fixed = (before + 1) * inspection + restoration
    both, longest = np.stack((repairs, dead), axis=1), s
    for _ in range(30):
        (mended, lost), (more_mended, more_lost), (bend_mended, bend_lost) = _evaluate(both, s)
        interval = scale * s ** (1 / shape)
        pull = repair * (shape * more_mended - mended) + dead_time * interval * shape * more_lost
        growth = repair * (shape * bend_mended - more_mended) + dead_time * interval * (
            more_lost + shape * bend_lost
        )
        moved = np.fmin(s * (fixed / pull) ** (pull / growth), longest)
        settled = np.abs(moved / s - 1) < 1e-9
        if (settled | ~trusted).all():
            break
        s = moved
    cost = ((fixed + repair * mended) / interval + dead_time * lost) / (before + 1)
    return interval * SAFE_SIDE, np.where(trusted & settled, cost, np.nan)


def _powers(base: Array) -> Array:
    """Return the powers of an array, from the first, along a new first axis."""
    powers = np.empty((_TERMS, *base.shape))
    powers[0] = base
    for known in (1, 2, 4, 8):
        more = min(known, _TERMS - known)
        np.multiply(powers[:more], powers[known - 1], out=powers[known : known + more])
    return powers


_DERIVATIVES = np.array([_ORDERS**0, _ORDERS, _ORDERS**2])


def _evaluate(coefficients: Array, s: Array) -> Array:
    """Return a series and its first two derivatives by ln s."""
    powers = _powers(s)
    terms = coefficients * (powers if coefficients.ndim == powers.ndim else powers[:, None])
    return np.reshape(_DERIVATIVES @ terms.reshape(_TERMS, -1), (3, *terms.shape[1:]))
