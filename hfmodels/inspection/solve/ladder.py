"""The whole number with the least score, for many problems at once. It knows no model.

Scores need not have one minimum. So a ladder of counts is climbed first, and each dip in it that
may hold the least score is then filled in, until its neighbours are the next whole numbers.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hfmodels.errors import Array, Mask
from hfmodels.inspection.model.quadrature import Index
from hfmodels.inspection.solve.numerics import dips, neighbours

MARGIN = 1.05
"""A count is followed up if it comes within this factor of the best: one beside it may win."""

BROKEN = 1e250
"""A candidate that breaks a limit scores this times its usage, so that the safest comes next."""

SEARCHED = 1e7
"""Counts are searched past a plan's cap, so that an optimum beyond it is reported, not missed."""

_STAGES: tuple[list[float], ...] = (
    [1, 2, 3],
    [5, 8, 14],
    [25, 45],
    [80, 160],
    [400, 1000],
    [SEARCHED],
)
_SMALL = 14
"""Up to this count, a score may rise and fall again."""
_RAGGED_UP_TO = 300

Score = Callable[[Index, Array], tuple[Array, Array]]
"""Maps problems and counts to their scores, and to a detail that is to be kept with each."""


class Tried(NamedTuple):
    """The counts that were tried, in the order of `problem` and then of `count`."""

    problem: Index
    count: Array  # type: ignore[assignment]
    score: Array
    detail: Array

    def take(self, rows: Index | Mask) -> "Tried":
        """Return these rows."""
        return Tried._make(column[rows] for column in self)


def try_counts(score: Score, problem: Index, count: Array, known: Tried | None = None) -> Tried:
    """Return the counts that are already `known`, together with these."""
    pairs = np.unique(problem * (2 * SEARCHED) + count)  # each only once
    index, count = np.divmod(pairs, 2 * SEARCHED)
    problem = index.astype(np.intp)
    tried = Tried(problem, count, *score(problem, count))
    if known is not None:
        tried = Tried._make(map(np.concatenate, zip(known, tried, strict=True)))
    return tried.take(np.argsort(tried.problem * (2 * SEARCHED) + tried.count, kind="stable"))


def climb(score: Score, rivals: Index, *, bounded: bool, ragged: bool = False) -> Tried:
    """Search all the counts of each problem. Problems with the same entry in `rivals` compete.

    A `bounded` score turns infinite once the count is too high to win, and the ladder is climbed
    until then. Otherwise it is climbed while its top is near the least score, or still falling.
    """

    def rungs(problems: Index, stage: Sequence[float]) -> tuple[Index, Array]:
        return problems.repeat(len(stage)), np.tile(np.array(stage, dtype=float), len(problems))

    stages = _STAGES if bounded else ([*_STAGES[0], *_STAGES[1]], *_STAGES[2:])
    tried = try_counts(score, *rungs(np.arange(len(rivals)), stages[0]))
    for climbed, stage in pairwise(stages):
        top = np.flatnonzero((tried.count == climbed[-1]) & (tried.score < np.inf))
        near = tried.score[top] <= MARGIN * least_among(tried, rivals)[top]
        hopeful = top[bounded | near | (tried.score[top] < tried.score[top - 1])]
        if not hopeful.size:
            break
        tried = try_counts(score, *rungs(tried.problem[hopeful], stage), tried)
    return fill_in(score, tried, rivals, ragged=ragged)


def fill_in(score: Score, tried: Tried, rivals: Index, *, ragged: bool = False) -> Tried:
    """Try more counts around each promising dip, or with `ragged` scores, each low count."""
    while True:
        problem, count = tried.problem, tried.count
        before, after = neighbours(problem)
        promising = _promising(tried, least_among(tried, rivals), ragged)
        # Split the gap on each side by ratio. Past the end of what was tried, step twice as far.
        lower = np.where(count[before] < count, count[before], count**5 / count[after] ** 4)
        upper = np.where(count[after] > count, count[after], count**5 / count[before] ** 4)
        fresh = np.clip(np.rint(np.sqrt([count * lower, count * upper])), 1, SEARCHED)
        new = (fresh != count) & (fresh != [count[before], count[after]])
        side, at = np.nonzero(promising & new)
        if not at.size:
            return tried
        tried = try_counts(score, problem[at], fresh[side, at], tried)


def least_among(tried: Tried, rivals: Index) -> Array:
    """Return, beside each count, the least score of its problem and of that problem's rivals."""
    group, least = rivals[tried.problem], np.full(rivals.max() + 1, np.inf)
    np.minimum.at(least, group, tried.score)
    return least[group]


def _promising(tried: Tried, least: Array, ragged: bool) -> Mask:
    """Mark the counts beside which a lower score may lie."""
    problem, count, scores, _ = tried
    before, after = neighbours(problem)
    # Between two counts, a cost can fall at most in proportion to them.
    cheap = scores * np.minimum(count[before] / count, count / count[after]) <= MARGIN * least
    # A usage can fall by about as much as it rises to the neighbours. If nothing keeps the limits,
    # the safest count is still wanted, to three digits.
    finite = np.where(scores < np.inf, scores, 0)
    rise = np.maximum(finite[before], finite[after]) / scores
    may_keep = (scores <= BROKEN * rise**3) | (count < _SMALL)
    may_be_safest = (scores == least) & (rise > 1.001) & (count < SEARCHED)
    marked = dips(problem, scores) & np.where(scores < BROKEN, cheap, may_keep | may_be_safest)
    # Rounding makes false dips on a plateau, so only each problem's four lowest count.
    at = np.flatnonzero(marked)
    at = at[np.lexsort((scores[at], problem[at]))]
    marked[at[4:][problem[at[4:]] == problem[at[:-4]]]] = False
    if ragged:
        marked |= (scores <= MARGIN * least) & (scores < BROKEN) & (count < _RAGGED_UP_TO)
    return marked
