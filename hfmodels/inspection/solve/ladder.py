"""The whole number with the least score, for many problems at once. It knows no model.

Scores need not have one minimum. So a ladder of counts is climbed first, and each dip in it that
may hold the least score is then filled in, until its neighbours are the next whole numbers.
"""

from collections.abc import Callable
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

_STAGES = (
    np.array([1.0, 2, 3, 4, 6, 8, 12, 16, 24]),
    np.array([36.0, 54, 80]),
    np.array([120.0, 180, 270, 400]),
    np.geomspace(600, 15_000, 9).round(),
    np.geomspace(22_500, SEARCHED, 16).round(),
)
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

    def rungs(problems: Index, stage: Array) -> tuple[Index, Array]:
        return problems.repeat(len(stage)), np.tile(stage, len(problems))

    tried = try_counts(score, *rungs(np.arange(len(rivals)), _STAGES[0]))
    for climbed, stage in pairwise(_STAGES):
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
        problem, count, scores, _ = tried
        before, after = neighbours(problem)
        least = least_among(tried, rivals)
        # Between two counts, the score can fall at most in proportion to them.
        hope = scores * np.minimum(count[before] / count, count / count[after])
        promising = dips(problem, scores) & ((hope <= MARGIN * least) | (scores >= BROKEN))
        promising = _first_few(problem, scores, promising)
        if ragged:
            promising |= (scores <= MARGIN * least) & (scores < BROKEN) & (count < _RAGGED_UP_TO)
        # Halve the gap on each side. Past the end of what was tried, step out twice as far.
        gap_before, gap_after = count - count[before], count[after] - count
        down = np.where(gap_before > 0, gap_before // 2, 2 * gap_after)
        up = np.where(gap_after > 0, gap_after // 2, 2 * gap_before)
        fresh = np.clip([count - down, count + up], 1, SEARCHED)
        side, at = np.nonzero(promising & (fresh != count))
        if not at.size:
            return tried
        tried = try_counts(score, problem[at], fresh[side, at], tried)


def least_among(tried: Tried, rivals: Index) -> Array:
    """Return, beside each count, the least score of its problem and of that problem's rivals."""
    group, least = rivals[tried.problem], np.full(rivals.max() + 1, np.inf)
    np.minimum.at(least, group, tried.score)
    return least[group]


def _first_few(problem: Index, scores: Array, marked: Mask) -> Mask:
    """Keep each problem's four lowest marks, since rounding makes false dips on a plateau."""
    at = np.flatnonzero(marked)
    at = at[np.lexsort((scores[at], problem[at]))]
    marked[at[4:][problem[at[4:]] == problem[at[:-4]]]] = False
    return marked
