"""The whole number with the least score, for many problems at once. It knows no model.

Scores need not have one minimum. So a ladder of counts is climbed first, and each dip in it that
may hold the least score is then filled in, until its neighbours are the next whole numbers.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hfmodels.errors import Array, Index, Mask
from hfmodels.inspection.solve.numerics import dips, lowest, neighbours

MARGIN = 1.05
"""A count is followed up if it comes within this factor of the best: one beside it may win."""

BROKEN = 1e250
"""A candidate that breaks a limit scores this times its usage, so that the safest comes next."""

SEARCHED = 1e7
"""Counts are searched past a plan's cap, so that an optimum beyond it is reported, not missed."""

_STAGES = ([1.0, 2, 3], [5.0, 8, 14], [25.0, 45], [80.0, 160], [400.0, 1000], [SEARCHED])
_SMALL = 14
"""Up to this count, a score may rise and fall again."""
_RAGGED_UP_TO = 5000
_STEP = 0.02
"""The share of a count to which rough scores can locate a smooth minimum."""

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

    @property
    def at_limit(self) -> Mask:
        """Whether a neighbour of each count breaks a limit."""
        broken = (self.score >= BROKEN) & (self.score < np.inf)
        before, after = neighbours(self.problem)
        return np.asarray(broken[before] | broken[after])


def try_counts(score: Score, problem: Index, count: Array, *known: Tried) -> Tried:
    """Return these counts with their scores, together with those that are already `known`."""
    index, count = np.divmod(np.unique(problem * (2 * SEARCHED) + count), 2 * SEARCHED)  # each once
    problem = index.astype(np.intp)
    return _merged(*known, Tried(problem, count, *score(problem, count)))


def climb(score: Score, rivals: Index, *, bounded: bool, ragged: bool = False) -> Tried:
    """Search all the counts of each problem. Problems with the same entry in `rivals` compete.

    A `bounded` score turns infinite once the count is too high to win, and the ladder is climbed
    until then. Otherwise it is climbed while its top is near the least score, or still falling. A
    minimum is located to within _STEP, unless a limit sets it or the scores are `ragged`.
    """
    stages = _STAGES if bounded else (_STAGES[0] + _STAGES[1] + _STAGES[2], *_STAGES[3:])
    known: list[Tried] = []
    climbing = np.arange(len(rivals))
    for stage in stages:
        rungs = climbing.repeat(len(stage)), np.tile(stage, len(climbing))
        tried = try_counts(score, *rungs, *known)
        top = np.flatnonzero((tried.count == stage[-1]) & (tried.score < np.inf))
        near = tried.score[top] <= MARGIN * _least_among(tried, rivals)[top]
        hopeful = top[bounded | near | (tried.score[top] < tried.score[top - 1])]
        climbing, known = tried.problem[hopeful], [tried]
        if not climbing.size:
            break
    return _fill_in(score, tried, rivals, "ragged" if ragged else "roughly")


def finalists(tried: Tried, error: float) -> Index:
    """Return the counts that may be their problem's best, if scores may be wrong by this share."""
    least = _least_among(tried, np.arange(tried.problem.max() + 1))
    near = (tried.score <= (1 + error) * least) & (tried.score < BROKEN)
    return np.union1d(np.flatnonzero(near), lowest(tried.problem, tried.score))


def descend(score: Score, problem: Index, count: Array, at_limit: Mask, rivals: Index) -> Tried:
    """Go downhill from counts that `climb` found, and return the best of each set of rivals."""
    steps = np.outer((-1, 0, 1), np.where(at_limit, 1, np.ceil(_STEP * count)))
    tried = try_counts(score, np.tile(problem, 3), np.clip(count + steps, 1, SEARCHED).ravel())
    tried = _fill_in(score, tried, rivals, "exactly")
    return tried.take(lowest(rivals[tried.problem], tried.score))


def _fill_in(score: Score, tried: Tried, rivals: Index, how: str) -> Tried:
    """Try more counts around each promising one, until there are none.

    That is done "roughly", "exactly", or for scores that are "ragged".
    """
    finished: list[Tried] = []
    least = np.full(rivals.max() + 1, np.inf)
    while True:
        problem, count = tried.problem, tried.count
        np.minimum.at(least, rivals[problem], tried.score)
        before, after = neighbours(problem)
        wanted = _promising(tried, least[rivals[problem]], ragged=how == "ragged")
        if how == "roughly":
            wanted &= tried.at_limit | (count[after] - count[before] > 2 * _STEP * count)
        at = np.flatnonzero(wanted)
        own, beside = count[at], count[[before[at], after[at]]]
        # Split the gap on each side by ratio. Past the end of what was tried, step twice as far.
        towards = np.where(beside != own, beside, own * (own / beside[::-1]) ** 4)
        fresh = np.clip(np.rint(np.sqrt(own * towards)), 1, SEARCHED)
        side, new = np.nonzero((fresh != own) & (fresh != beside))
        if not new.size:
            return _merged(*finished, tried)
        unfinished = np.bincount(problem[at[new]], minlength=len(rivals))[problem] > 0
        finished.append(tried.take(~unfinished))
        tried = try_counts(score, problem[at[new]], fresh[side, new], tried.take(unfinished))


def _merged(*parts: Tried) -> Tried:
    tried = Tried._make(map(np.concatenate, zip(*parts, strict=True)))
    return tried.take(np.argsort(tried.problem * (2 * SEARCHED) + tried.count, kind="stable"))


def _least_among(tried: Tried, rivals: Index) -> Array:
    """Return, beside each count, the least score of its problem and of that problem's rivals."""
    group, least = rivals[tried.problem], np.full(rivals.max() + 1, np.inf)
    np.minimum.at(least, group, tried.score)
    return least[group]


def _promising(tried: Tried, least: Array, *, ragged: bool) -> Mask:
    """Mark the counts beside which a lower score may lie."""
    problem, count, scores, _ = tried
    before, after = neighbours(problem)
    gaps = np.log([count / count[before], count[after] / count])
    # Between two counts, a cost can fall at most in proportion to them.
    cheap = scores * np.exp(-gaps.max(axis=0)) <= MARGIN * least
    # A usage is allowed to fall twice as steeply as it rises to a neighbour. If nothing keeps the
    # limits, the safest count is still wanted, to three digits.
    finite = np.where(scores < np.inf, scores, 0)
    rise = np.maximum(finite[before], finite[after]) / scores
    fall = rise ** (2 * gaps.max(axis=0) / np.where(gaps > 0, gaps, np.inf).min(axis=0))
    may_keep = (scores <= BROKEN * fall) | (count < _SMALL)
    may_be_safest = (scores == least) & (rise > 1.001) & (count < SEARCHED)
    marked = dips(problem, scores) & np.where(scores < BROKEN, cheap, may_keep | may_be_safest)
    # Rounding makes false dips on a plateau, so only each problem's four lowest count.
    at = np.flatnonzero(marked)
    at = at[np.lexsort((scores[at], problem[at]))]
    marked[at[4:][problem[at[4:]] == problem[at[:-4]]]] = False
    if ragged:
        # Such scores climb in proportion to the count, and drop in steps. A step could hide beside
        # any low score, or in a wide gap among the unknown ones, up to about double the best count.
        low = scores * np.minimum((count[before] + 1) / count, 1 / MARGIN) <= least
        best = count[lowest(problem, scores)].repeat(np.unique(problem, return_counts=True)[1])
        around_best = (count > _SMALL) & (count[before] < 2.2 * best) & (2.2 * count > best)
        unknown = (scores >= BROKEN) & around_best & (count > MARGIN * count[before])
        marked |= (low | unknown) & (least < BROKEN) & (count < _RAGGED_UP_TO)
    return np.asarray(marked)
