"""Answering many questions at once. Nothing here raises or warns: an outcome is data."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, islice

import numpy as np

from hfmodels.errors import Array, Mask
from hfmodels.inspection.model.assess import Figures, assess
from hfmodels.inspection.model.limits import LIMITED, ROUNDING
from hfmodels.inspection.model.policy import MAX_CYCLES, Policy
from hfmodels.inspection.solve.averaging import find_averaging, with_one_more_cycle
from hfmodels.inspection.solve.batch import Batch
from hfmodels.inspection.solve.families import best_policy
from hfmodels.inspection.solve.plausible import best_for_region
from hfmodels.inspection.solve.question import Outcome, Question, Status, rows_of, ruin
from hfmodels.inspection.solve.shortcuts import quick_policy
from hfmodels.process import PowerLaw

_QUESTIONS_AT_ONCE = 2000


def solve(questions: Sequence[Question]) -> list[Outcome]:
    """Return the outcome of each question. It does not depend on the others in the list."""
    outcomes = {i: _ruined(q) for i, q in enumerate(questions) if _is_endless_neglect(q)}

    def kind(i: int) -> tuple[str, bool]:
        return questions[i].method, questions[i].edge is None

    for _, alike in groupby(sorted(set(range(len(questions))) - outcomes.keys(), key=kind), kind):
        while places := list(islice(alike, _QUESTIONS_AT_ONCE)):
            with np.errstate(all="ignore"):  # a search passes through absurd candidates
                found = _solve_batch(Batch([questions[i] for i in places]))
            outcomes.update((places[row], outcome) for row, outcome in found.items())
    return [outcomes[i] for i in range(len(questions))]


def solve_each(lists: Sequence[Sequence[Question]]) -> list[list[Outcome]]:
    """Solve several lists of questions together, and return the outcomes of each list."""
    outcomes = iter(solve([question for questions in lists for question in questions]))
    return [list(islice(outcomes, len(questions))) for questions in lists]


def _is_endless_neglect(question: Question) -> bool:
    return question.strategy == "no task" and question.horizon is None


def _ruined(question: Question) -> Outcome:
    limits, certain = question.limits, dict.fromkeys(LIMITED, 1.0)
    status: Status = "out of reach" if limits else "found"
    return Outcome(question, status, None, None, ruin(question.item), limits, certain)


def _solve_batch(batch: Batch) -> dict[int, Outcome]:
    quick = _judge(batch, quick_policy(batch), set())
    outcomes = {row: outcome for row, outcome in quick.items() if outcome.status == "found"}
    rest = np.array([row for row in range(len(batch.questions)) if row not in outcomes])
    if not rest.size:
        return outcomes
    if batch.questions[0].edge is None:
        return outcomes | _judge(batch, best_policy(batch, rest), set())
    return _judge(batch, *best_for_region(batch))


def _judge(batch: Batch, policy: Policy, unsettled: set[int]) -> dict[int, Outcome]:
    """Return the outcome of each candidate, by the row of its question."""
    if not (own := np.arange(len(policy.task))).size:
        return {}
    both = assess(batch.model, with_one_more_cycle(policy), batch.method)
    _ = both.worst_mfdt  # computed for both halves in one pass
    figures, finer = both.take(own, batch.method), both.take(own + len(own), batch.rough)
    keeps = batch.usage(figures) <= 1 + (ROUNDING if batch.plausible.size else 0)
    rows = zip(
        policy.task.tolist(),
        _statuses(batch, figures, keeps),
        policy.interval.tolist(),
        policy.life.tolist(),
        rows_of(figures),
        _highest(batch, figures).T.tolist(),
        map(find_averaging(batch, finer, keeps).get, own.tolist()),
        strict=True,
    )
    outcomes = {}
    for row, status, interval, life, numbers, highest, averaging in rows:
        question = batch.questions[row]
        limits = question.limits
        if question.edge:
            laws = batch.plausible[:, row].T.tolist()
            processes = [PowerLaw(scale=scale, shape=shape) for scale, shape in laws if scale > 0]
            limits = replace(limits, plausible_processes=tuple(processes))
        outcomes[row] = Outcome(
            question,
            "too uncertain" if row in unsettled else status,
            interval if interval < np.inf else None,
            life if life < np.inf else None,
            numbers,
            limits,
            dict(zip(LIMITED, highest, strict=True)),
            averaging,
        )
    return outcomes


def _highest(batch: Batch, figures: Figures) -> Array:
    """Return the figure that each kind of limit is on, at its highest over the processes."""
    highest = np.zeros((len(LIMITED), len(figures.policy.task)))
    for rows, view in batch.views(figures):
        for values, limited in zip(highest, LIMITED.values(), strict=True):
            np.maximum.at(values, rows, getattr(view, limited.figure))
    return highest


def _statuses(batch: Batch, figures: Figures, keeps: Mask) -> list[Status]:
    policy, task = figures.policy, figures.policy.task
    sought, ends = np.isnan(batch.interval[task]), policy.horizon < np.inf
    past_cap = (figures.visits[0] > MAX_CYCLES) & (keeps | (ends & ~sought))
    if (rows := (sought & ~keeps).nonzero()[0]).size:
        # If inspecting without pause would do, then what is lacking is only room for more cycles.
        own = policy.take(rows)
        constant = own._replace(interval=np.minimum(own.life, own.period) / 1e12)
        would_do = batch.sure_usage(assess(batch.model, constant, batch.rough)) < 1
        sees_all = batch.model.units.coverage[own.task] == 1
        past_cap[rows] = would_do | sees_all | np.isnan(batch.life[own.task])
    in_vain = ~(ends | batch.limited[task]) & (figures.cost_rate >= batch.model.prices[task, 2])
    return [
        "not worthwhile" if vain else "past cap" if past else "found" if kept else "out of reach"
        for vain, past, kept in zip(
            in_vain.tolist(), past_cap.tolist(), keeps.tolist(), strict=True
        )
    ]
