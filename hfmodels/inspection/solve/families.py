"""The families of plans among which a search chooses, and the search of each.

Every family is searched roughly first. The few candidates that may then be best, and the counts
around them, are searched again by the question's own method.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from hfmodels.errors import Array
from hfmodels.inspection.model.policy import MAX_CYCLES, SLIVER, Policy
from hfmodels.inspection.model.quadrature import ROUGH_ERROR, Index, every_term
from hfmodels.inspection.model.unavailability import Accuracy
from hfmodels.inspection.solve import ladder
from hfmodels.inspection.solve.batch import Batch
from hfmodels.inspection.solve.intervals import Intervals
from hfmodels.inspection.solve.ladder import Tried
from hfmodels.inspection.solve.numerics import dips, lowest

Best = tuple[Array, Array]
"""The interval and the life that are best for each question."""

_MOST_COUNTS = 1000


def best_policy(batch: Batch, task: Index) -> Policy:
    """Return the best candidate for each of these questions, or if none is safe, the safest."""
    interval, life = batch.interval[task], batch.life[task]
    open_interval, open_life, ends = (
        np.isnan(interval),
        np.isnan(life),
        batch.horizon[task] < np.inf,
    )
    endless = ~ends & (life == np.inf)
    batch.least[task] = np.inf
    for members, search in (
        (open_interval & endless, _like_cycles),
        (open_interval & ~open_life & ~endless, _equal_cycles),
        (open_interval & open_life & ~ends, _interval_and_count),
        (open_interval & open_life & ends, _equal_lives),
        (~open_interval & open_life & ~ends, _count_at_interval),
        (~open_interval & open_life & ends, _lives_at_interval),
    ):
        if members.any():
            interval[members], life[members] = search(batch, task[members])
    return batch.policy(task, interval, life)


def _like_cycles(batch: Batch, task: Index) -> Best:
    """Search the interval of endless inspections, for a unit whose cycles are all alike."""
    never, fewest = np.full(len(task), np.inf), batch.fewest[task]
    interval = np.exp(Intervals(batch, task, never).longest(batch.method))
    if not fewest.all():
        interval[~fewest] = Intervals(batch, task[~fewest], never[~fewest]).cheapest(batch.method)[
            1
        ]
    return interval, never


def _interval_and_count(batch: Batch, task: Index) -> Best:
    """Search the count of cycles before each restoration, with the best interval for each count."""

    def score(method: Accuracy, problem: Index, count: Array) -> tuple[Array, Array]:
        return Intervals(batch, task[problem], count).cheapest(method)

    best = _best_count(batch, score, len(task), bounded=False)
    return best.detail, best.detail * best.count


def _count_at_interval(batch: Batch, task: Index) -> Best:
    """Search the count of cycles before each restoration, in the long run at a given interval."""
    interval = batch.interval[task]
    best = _best_count(batch, partial(_score_counts, batch, task), len(task), bounded=False)
    return interval, interval * best.count


def _equal_cycles(batch: Batch, task: Index) -> Best:
    """Search the count of equal cycles into which to divide a given life, or else the horizon."""
    life = batch.life[task]
    score = partial(_score_divisions, batch, task, life)
    best = _best_count(batch, score, len(task), bounded=True)
    # If nothing keeps the limits in a given life, the safest candidate must fit into a plan.
    finest = life / (MAX_CYCLES // np.ceil(batch.policy(task, life, life).period / life))
    too_fine = (best.score >= ladder.BROKEN) & (best.detail < finest) & (finest < np.inf)
    return np.where(too_fine, finest, best.detail), life


def _equal_lives(batch: Batch, task: Index) -> Best:
    """Search the count of equal lives that cover the horizon, with the best cycles for each."""
    horizon, questions = batch.horizon[task], np.arange(len(task))

    def score(problem: Index, restorations: Array) -> tuple[Array, Array]:
        own, life = task[problem], horizon[problem] / (restorations + 1)
        rough = partial(_score_divisions, batch, own, life, batch.rough)
        tried = ladder.climb(rough, problem, bounded=True)
        best = lowest(tried.problem, tried.score)
        return tried.score[best], tried.count[best]

    # Whole numbers of cycles meet a limit more or less narrowly, which makes the scores ragged.
    tried = ladder.climb(score, questions, bounded=True, ragged=True)
    near = tried.take(_finalists(tried, questions, ragged=True))
    life = horizon[near.problem] / (near.count + 1)
    exact = partial(_score_divisions, batch, task[near.problem], life, batch.method)
    best = ladder.descend(
        exact, np.arange(len(life)), near.detail, np.zeros(len(life), bool), near.problem
    )
    return best.detail, life[best.problem]


def _lives_at_interval(batch: Batch, task: Index) -> Best:
    """Search the count of cycles in each life, over a horizon at a given interval.

    The last life may be cut short, which makes the scores jump. So every count is tried, or of
    very many, those that divide the horizon most evenly.
    """
    interval, questions = batch.interval[task], np.arange(len(task))
    cycles = np.ceil(batch.horizon[task] / interval * (1 - SLIVER))
    problem, place, _ = every_term(np.minimum(cycles - 1, _MOST_COUNTS))
    even = np.ceil(cycles[problem] / (place + 2))
    large = np.flatnonzero(even > _MOST_COUNTS)
    problem = np.concatenate((problem, problem[large], questions))
    count = np.minimum(np.concatenate((place + 1, even[large], cycles - 1)), ladder.SEARCHED)
    rough = partial(_score_counts, batch, task, batch.rough)
    rough(questions.repeat(4), np.ceil(cycles[:, None] / [2, 4, 8, 16]).ravel())  # a score to beat
    tried = ladder.try_counts(rough, problem, count)
    near = tried.take(_finalists(tried, questions, ragged=True))
    scores, _ = _score_counts(batch, task, batch.method, near.problem, near.count)
    return interval, interval * near.count[lowest(near.problem, scores)]


def _score_counts(
    batch: Batch, task: Index, method: Accuracy, problem: Index, count: Array
) -> tuple[Array, Array]:
    """Score lives of so many cycles, at each question's own interval."""
    interval = batch.interval[task[problem]]
    return batch.score(batch.policy(task[problem], interval, interval * count), method), interval


def _score_divisions(
    batch: Batch, task: Index, life: Array, method: Accuracy, problem: Index, count: Array
) -> tuple[Array, Array]:
    """Score each life, or the horizon if that is shorter, divided into so many equal cycles."""
    own = task[problem]
    interval = np.minimum(life[problem], batch.horizon[own]) / count
    return batch.score(batch.policy(own, interval, life[problem]), method), interval


def _best_count(
    batch: Batch,
    score: Callable[[Accuracy, Index, Array], tuple[Array, Array]],
    size: int,
    *,
    bounded: bool,
) -> Tried:
    """Return the best count of each of so many problems."""
    problems = np.arange(size)
    tried = ladder.climb(partial(score, batch.rough), problems, bounded=bounded)
    near = _finalists(tried, problems, ragged=False)
    start = tried.problem[near], tried.count[near], tried.at_limit[near]
    return ladder.descend(partial(score, batch.method), *start, problems)


def _finalists(tried: Tried, rivals: Index, *, ragged: bool) -> Index:
    """Return the counts that may be the best, given that their scores are rough."""
    near = tried.score <= (1 + ROUGH_ERROR) * ladder.least_among(tried, rivals)
    near &= (tried.score < ladder.BROKEN) & (ragged | dips(tried.problem, tried.score))
    return np.union1d(np.flatnonzero(near), lowest(tried.problem, tried.score))
