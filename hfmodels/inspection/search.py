"""Global searches over a count and over an interval. They know nothing of the model."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from hfmodels.errors import Array, Mask

MARGIN = 1.05
"""A count is followed up if it comes within this factor of the best: one beside it may win."""

_EVERY_COUNT_TO = 24
_RUNG = 1.25


def best_count(cost: Callable[[Array], Array], most: int) -> tuple[int, float]:
    """Return the count from 1 to `most` that costs least, and its cost.

    `cost` maps counts to costs, infinite where a count is ruled out. Every small count is tried,
    since there the cost is ragged, and then a ladder of large ones. Each dip in the ladder is
    filled in until its neighbours are the next whole numbers.
    """
    rungs = int(np.log(most / _EVERY_COUNT_TO) / np.log(_RUNG)) + 2
    fresh = np.union1d(
        np.arange(1.0, _EVERY_COUNT_TO), np.geomspace(_EVERY_COUNT_TO, most, rungs).round()
    )
    counts, costs = np.empty(0), np.empty(0)
    while fresh.size:
        counts, costs = np.append(counts, fresh), np.append(costs, cost(fresh))
        order = np.argsort(counts)
        counts, costs = counts[order], costs[order]
        around = np.pad(costs, 1, constant_values=np.inf)
        dips = (costs < around[:-2]) & (costs <= around[2:]) & (costs <= MARGIN * costs.min())
        # Rounding makes false dips on a plateau, so only the lowest few are followed.
        lowest = np.flatnonzero(dips)[np.argsort(costs[dips])[:4]]
        gaps = [gap for i in lowest for gap in pairwise(counts[max(i - 1, 0) : i + 2])]
        fresh = np.setdiff1d([np.linspace(low, high, 7).round() for low, high in gaps], counts)
    best = costs.argmin()
    return int(counts[best]), float(costs[best])


def best_intervals(
    terms: Callable[[Array, Array], tuple[Array, Array]],
    counts: Array,
    shortest: Array,
    longest: Array,
    step: float,
) -> tuple[Array, Array]:
    """Return each count's cheapest interval between its bounds, and the cost there.

    `terms(interval, count)` gives an outlay and a risk that both grow with the interval, and the
    cost is outlay / interval + risk. It may have several minima. So a grid, with about `step`
    between the logarithms of its points, is searched first, and every dip in it is then polished.
    A count that cannot come within MARGIN of the best may be given an infinite cost.
    """
    from scipy.optimize.elementwise import find_minimum

    def cost(log_interval: Array, count: Array) -> Array:
        outlay, risk = terms(np.exp(log_interval), count)
        return outlay / np.exp(log_interval) + risk

    low, high = np.log(shortest), np.log(longest)
    cells = 2 ** int(np.clip(np.ceil(np.log2((high - low).max() / step + 1)), 3, 14))
    grid = np.linspace(low, high, cells + 1, axis=1)
    # A point just short of the end brackets a minimum that lies in the last cell.
    grid = np.insert(grid, cells, high - 1e-6 * (high - low) / cells, axis=1)
    alive = _promising(terms, counts, np.exp(np.delete(grid, cells, axis=1)))
    # A minimum in a cell is bracketed by the cell's own ends and the point beyond each.
    padded = np.pad(alive, ((0, 0), (2, 3)))
    wanted = padded[:, :-3] | padded[:, 1:-2] | padded[:, 2:-1] | padded[:, 3:]
    wanted[:, -1] = wanted[:, -2]
    values = np.full(grid.shape, np.inf)
    values[wanted] = cost(grid[wanted], counts[np.nonzero(wanted)[0]])

    left, middle, right = values[:, :-2], values[:, 1:-1], values[:, 2:]
    row, column = np.nonzero((middle < left) & (middle <= right) & np.isfinite(left + right))
    if row.size:
        bracket = (grid[row, column], grid[row, column + 1], grid[row, column + 2])
        found = find_minimum(
            cost, bracket, args=(counts[row],), tolerances={"xatol": 1e-8, "xrtol": 0.0}
        )
        good = found.f_x <= middle[row, column]
        at = (row[good], column[good] + 1)
        grid[at], values[at] = found.x[good], found.f_x[good]
    best = (np.arange(len(counts)), values.argmin(axis=1))
    return np.minimum(np.exp(grid[best]), longest), values[best]


def _promising(
    terms: Callable[[Array, Array], tuple[Array, Array]], counts: Array, grid: Array
) -> Mask:
    """Mark the grid's cells that may hold a cost near the least, by branch and bound."""
    width = grid.shape[1] - 1
    alive = np.ones((len(counts), 1), dtype=bool)
    least = np.inf
    while width > 1:
        width //= 2
        alive = np.repeat(alive, 2, axis=1)
        row, cell = np.nonzero(alive)
        start, end = grid[row, cell * width], grid[row, (cell + 1) * width]
        outlay, risk = terms(start, counts[row])
        least = (outlay / start + risk).min(initial=least)
        alive[row, cell] = outlay / end + risk <= MARGIN * least
    return alive


def edge(acceptable: Callable[[float], bool], direction: int) -> float:
    """Return the factor, below or above 1, up to which `acceptable` holds without a break."""
    inside, outside = 0.0, 0.01 * direction
    while acceptable(float(np.exp(outside))):
        if abs(outside) > 30:
            return np.inf if direction > 0 else 0.0
        inside, outside = outside, 1.3 * outside
    while abs(outside - inside) > 1e-9:
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if acceptable(np.exp(middle)) else (inside, middle)
    return float(np.exp(inside))
