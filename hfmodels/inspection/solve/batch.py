"""Many questions as arrays, and how well candidates answer them."""

from collections.abc import Sequence

import numpy as np

from hfmodels.errors import Array
from hfmodels.inspection.model.assess import Figures, assess, limit_usage
from hfmodels.inspection.model.limits import LIMITED
from hfmodels.inspection.model.policy import Policy
from hfmodels.inspection.model.quadrature import ROUGH_ERROR, Index
from hfmodels.inspection.model.unavailability import Accuracy, model_of
from hfmodels.inspection.solve.ladder import BROKEN, MARGIN, SEARCHED
from hfmodels.inspection.solve.question import Question


class Batch:
    """Questions that share one method, with a row for each in the model and in each array.

    What a question leaves open is NaN in `interval` and `life`. `least` is the lowest score that
    each has reached so far, which lets a search skip what cannot come near it.
    """

    def __init__(self, questions: Sequence[Question]) -> None:
        self.questions = questions
        self.method: Accuracy = questions[0].method
        self.rough: Accuracy = "rough" if self.method == "exact" else self.method
        self.model = model_of(question.item for question in questions)
        table = np.array([_numbers(question) for question in questions]).T
        self.interval, self.life, self.horizon, self.start_age = table[:4]
        self.fewest = table[4] > 0
        self.limits = {
            name: values
            for name, values in zip(LIMITED, table[5:], strict=True)
            if values.min() < np.inf
        }
        self.limited = table[5:].min(axis=0) < np.inf
        self.least = np.full(len(questions), np.inf)
        self.plausible = np.empty((2, len(questions), 0))
        """The scales and the shapes of each question's plausible processes, padded with NaN."""

    def policy(self, task: Index, interval: Array, life: Array) -> Policy:
        """Return candidates for these questions."""
        return Policy(task, interval, life, self.horizon[task], self.start_age[task])

    def add_plausible(self, task: Index, scale: Array, shape: Array) -> None:
        """Hold each of these questions to its limits under one more process."""
        more = np.full((2, len(self.questions), 1), np.nan)
        more[:, task, 0] = scale, shape
        self.plausible = np.append(self.plausible, more, axis=2)

    def views(self, figures: Figures) -> list[tuple[Index, Figures]]:
        """Return the figures at the estimate and at the plausible processes, with their rows."""
        policy = figures.policy
        views = [(np.arange(len(policy.task)), figures)]
        if self.plausible.size:
            scale, shape = self.plausible[:, policy.task]
            rows, _ = where = np.nonzero(scale > 0)
            if rows.size:
                views.append((rows, figures.under(rows, scale[where], shape[where])))
        return views

    def usage(self, figures: Figures, without: str = "") -> Array:
        """Return the highest share of a limit that each candidate uses, under any process.

        The limit named `without` is left out.
        """
        task, usage = figures.policy.task, np.zeros(len(figures.policy.task))
        limits = {n: own for n, limit in self.limits.items() if (own := limit[task]).min() < np.inf}
        limits.pop(without, None)
        for rows, view in self.views(figures) if limits else ():
            np.maximum.at(usage, rows, limit_usage(view, {n: v[rows] for n, v in limits.items()}))
        return usage

    def sure_usage(self, figures: Figures, without: str = "") -> Array:
        """Return `usage`, made exact wherever a rough one may be on the wrong side of 1."""
        usage = self.usage(figures, without)
        if figures.method == "rough":
            close = np.flatnonzero(np.abs(usage - 1) < ROUGH_ERROR)
            if close.size:
                usage[close] = self.usage(figures.take(close, "exact"), without)
        return usage

    def score(self, policy: Policy, method: Accuracy) -> Array:
        """Return each candidate's cost rate, or its count of cycles if the fewest are sought.

        A candidate that breaks a limit scores BROKEN times its usage. One whose visits alone cost
        far more than the best so far is not assessed, and scores infinity. Only those so near the
        best that a rough score could mislead are scored by `method`.
        """
        everyone = assess(self.model, policy, self.rough)
        floor = np.where(self.fewest[policy.task], everyone.visits[0], everyone.fixed_cost_rate)
        # Lives and cycles that are both sought are bounded together, and not only each by itself.
        both_sought = (np.isnan(self.interval) & np.isnan(self.life))[policy.task]
        too_many = both_sought & (everyone.visits[0] > 2 * SEARCHED)
        scores = np.full(len(policy.task), np.inf)
        hopeful = (floor <= MARGIN * self.least[policy.task]) & ~too_many
        rows = np.flatnonzero(hopeful)
        scores[rows] = self._scores(everyone.take(rows, self.rough), floor[rows])
        np.minimum.at(self.least, policy.task, scores)
        if method != self.rough:
            near = np.minimum((1 + ROUGH_ERROR) * self.least[policy.task], BROKEN)
            rows = np.flatnonzero(scores <= near)
            scores[rows] = self._scores(everyone.take(rows, method), floor[rows])
        return scores

    def _scores(self, figures: Figures, floor: Array) -> Array:
        if not floor.size:
            return floor
        usage = self.sure_usage(figures)
        scores = np.where(usage <= 1, floor, BROKEN * np.fmin(usage, 1e50))
        costed = np.flatnonzero((usage <= 1) & ~self.fewest[figures.policy.task])
        scores[costed] = np.fmin(figures.take(costed, figures.method).cost_rate, BROKEN / 2)
        return scores


def _numbers(question: Question) -> tuple[float, ...]:
    idle, restores = question.strategy == "no task", question.strategy == "inspect and restore"
    return (
        np.inf if idle else question.interval or np.nan,
        question.life or (np.nan if restores else np.inf),
        question.horizon or np.inf,
        question.start_age,
        question.fewest,
        *[question.limits.given.get(name, np.inf) for name in LIMITED],
    )
