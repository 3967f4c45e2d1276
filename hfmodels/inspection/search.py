"""Global searches over a count and over an interval. They know nothing of the model."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hfmodels.errors import Array, Mask

MARGIN = 1.05
"""A count is followed up if it comes within this factor of the best: one beside it may win."""

_STAGES = (
    np.append(np.arange(1.0, 24), np.geomspace(24, 115, 8).round()),
    np.geomspace(144, 3200, 15).round(),
    np.geomspace(4000, 1e7, 36).round(),
)
"""Every small count, since there the cost is ragged, and then a ladder in steps of a quarter."""

SEARCHED = int(_STAGES[-1][-1])
"""Counts are searched past a plan's cap, so that an optimum beyond it is reported, not missed."""


def best_count(cost: Callable[[Array], Array], *, floor: float | None = None) -> tuple[int, float]:
    """Return the count that costs least, and its cost, which is infinite if all are ruled out."""
    counts, costs = best_counts(
        lambda _, tried: cost(tried), 1, floor=None if floor is None else np.array([floor])
    )
    return int(counts[0]), float(costs[0])


def best_counts(
    cost: Callable[[NDArray[np.intp], Array], Array], problems: int, *, floor: Array | None
) -> tuple[Array, Array]:
    """Return the count that costs least in each of several problems, and its cost.

    `cost` maps a problem's index and a count to a cost, which is infinite if it is ruled out. The
    ladder is climbed for as long as its top may hold the least cost: while `floor` times the count
    is below it, or with no such bound, while the top is near it. Each dip in the ladder is then
    filled in until its neighbours are the next whole numbers.
    """
    tried: list[dict[float, float]] = [{} for _ in range(problems)]

    def attempt(wanted: list[tuple[int, float]]) -> None:
        rows, counts = np.array(wanted).T
        for (row, count), value in zip(
            wanted, cost(rows.astype(np.intp), counts).tolist(), strict=True
        ):
            tried[row][count] = value

    climbing = list(range(problems))
    for stage in _STAGES:
        if climbing:
            attempt([(row, count) for row in climbing for count in stage.tolist()])
        near = MARGIN * min(min(each.values()) for each in tried)
        top = float(stage[-1])
        climbing = [
            i for i in climbing if (tried[i][top] if floor is None else floor[i] * top) <= near
        ]
    while wanted := [(row, count) for row in range(problems) for count in _fill(tried[row], near)]:
        attempt(wanted)
    best = [min(each.items(), key=lambda pair: (pair[1], pair[0])) for each in tried]
    return np.array([count for count, _ in best]), np.array([value for _, value in best])


def _fill(tried: dict[float, float], near: float) -> list[float]:
    """Return new counts to try on both sides of each dip that may hold the least cost."""
    counts = sorted(tried)
    costs = [np.inf, *(tried[count] for count in counts), np.inf]
    # At the edge of what is allowed, the cost may fall by a whole rung between two counts.
    dips = [
        i
        for i in range(len(counts))
        if costs[i] > costs[i + 1] <= costs[i + 2]
        and costs[i + 1] <= near * (1.25 if costs[i] == np.inf else 1)
    ]
    fresh: set[float] = set()
    for i in sorted(dips, key=lambda i: costs[i + 1])[:4]:  # rounding makes false dips on a plateau
        for low, high in pairwise(counts[max(i - 1, 0) : i + 2]):
            fresh.update(float(round(low + (high - low) * step / 6)) for step in range(1, 6))
    return sorted(fresh.difference(tried))


def best_intervals(
    terms: Callable[[Array, Array], tuple[Array, Array]],
    counts: Array,
    shortest: Array,
    longest: Array,
    step: float,
    to_beat: float,
) -> tuple[Array, Array]:
    """Return each count's cheapest interval between its bounds, and the cost there.

    `terms(interval, count)` gives an outlay and a risk that both grow with the interval, and the
    cost is outlay / interval + risk. It may have several minima. So a grid, with about `step`
    between the logarithms of its points, is searched first, and every dip in it is then polished.
    A count that cannot come within MARGIN of the best, or near `to_beat`, may be given an
    infinite cost.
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
    alive = _promising(terms, counts, np.exp(np.delete(grid, cells, axis=1)), to_beat)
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
    terms: Callable[[Array, Array], tuple[Array, Array]], counts: Array, grid: Array, to_beat: float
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
        near_least = outlay / end + risk <= MARGIN * least
        alive[row, cell] = near_least & (outlay / (MARGIN * end) + risk < to_beat)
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
