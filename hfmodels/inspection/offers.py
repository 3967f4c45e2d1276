"""One strategy at each of the offered intervals: the questions, the best outcome, or why none."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hfmodels.errors import InputError, NoOptimumError
from hfmodels.inspection.item import RULES, HiddenFunction, known_prices, missing_costs
from hfmodels.inspection.model.limits import LIMITED, ROUNDING, Limits
from hfmodels.inspection.model.policy import MAX_CYCLES, SLIVER
from hfmodels.inspection.solve.question import Outcome, Question, question_about
from hfmodels.inspection.solve.search import solve


def at_each_interval(question: Question, offered: Sequence[float]) -> list[Question]:
    """Return the question at each offered interval that fits, or as it is if none is offered."""
    if not offered:
        return [question]
    span = question.life or question.horizon
    if fitting := [each for each in offered if not span or each * (1 - SLIVER) <= span]:
        return [question._replace(interval=interval) for interval in fitting]
    if question.life:
        raise NoOptimumError(
            f"Every check is longer than today's restoration age of {span:g}. Offer a shorter one."
        )
    raise NoOptimumError(
        f"Every offered interval is longer than the horizon of {span:g}: the shortest is "
        f"{offered[0]:g}. Offer a shorter one, or allow any interval."
    )


def fewest_questions(
    item: HiddenFunction,
    limits: Limits,
    horizon: float | None,
    life: float | None,
    offered: Sequence[float],
) -> list[Question]:
    """Return the questions of the fewest inspections that keep the limits, with no need of costs.

    The unit is restored only if a `life` is given, which must be shorter than any horizon.
    """
    if missing_costs(vars(item)):
        no_costs: dict[str, Any] = {
            name: None for name in RULES if name.endswith(("_cost", "_time"))
        }
        item = replace(item, **no_costs)
    question = question_about(item, limits, horizon)._replace(fewest=True)
    if not limits:
        raise InputError(
            "The longest interval needs a limit. Give max_mfdt, max_mean_mfdt or max_peak."
        )
    if life:
        question = question._replace(strategy="inspect and restore", life=life)
    elif not (horizon or question.is_steady):
        raise InputError(
            "This item's cycles are not all alike, since its shape or its coverage is not 1. Give "
            "the horizon over which the limit must hold."
        )
    return at_each_interval(question, offered)


def best_of(outcomes: Sequence[Outcome]) -> Outcome:
    """Return the best outcome that keeps the limits, or else the one that comes nearest."""

    def rank(outcome: Outcome) -> tuple[int, float]:
        if outcome.status == "too uncertain":
            return 0, 0
        if outcome.status == "out of reach" or outcome.usage > 1 + ROUNDING:
            return 2 if outcome.status == "out of reach" else 3, outcome.usage
        return 1, -(outcome.interval or 0) if outcome.question.fewest else outcome.figures.cost_rate

    return min(outcomes, key=rank)


def refusal(outcome: Outcome) -> NoOptimumError:
    """Return the error that says why an outcome is no answer, and what to do."""
    question = outcome.question
    if outcome.status == "out of reach":
        return NoOptimumError(_out_of_reach(outcome))
    if outcome.status == "not worthwhile":
        which = "Every plan at the offered intervals" if question.interval else "Every plan"
        return NoOptimumError(
            f"{which} costs more than leaving the function failed, which costs "
            f"{known_prices(question.item).dead_time:g} per unit of time (accident_cost times "
            "demand_rate). Do no task, or give max_mfdt."
        )
    if outcome.status == "past cap":
        return NoOptimumError(
            f"The best plan would need more than {MAX_CYCLES:,} cycles, the most that a plan "
            "holds. Look for a shape barely above 1, nearly free inspections, a very strict limit, "
            "a very long horizon, or records too few for the confidence that is asked."
        )
    return NoOptimumError(
        "The records are too weak to plan at this confidence. Lower it, or hold the shape fixed."
    )


def _out_of_reach(nearest: Outcome) -> str:
    question, limits = nearest.question, nearest.limits
    broken = next(figure for figure in nearest.standings if figure.value > figure.limit)
    noun = LIMITED[broken.kind].noun
    if question.interval is None:
        return (
            f"No interval meets {limits}. With coverage {question.item.coverage:g}, the faults "
            f"that inspections miss pile up, and the lowest possible {noun} is {broken.value:.3g}. "
            "Raise the coverage, shorten the horizon, or restore."
        )
    shorter_would_do = bool(nearest.life) or question.item.coverage == 1
    if not shorter_would_do:
        (constant,) = solve([question._replace(interval=(question.horizon or 0) / 1e12)])
        shorter_would_do = constant.usage < 1
    figure = f"{'an' if noun == 'MFDT' else 'a'} {noun} of {broken.value:.3g}"
    advice = " Offer a shorter interval." if shorter_would_do else ""
    return (
        f"Every offered interval breaks {limits}: the best, {nearest.interval:g}, gives "
        f"{figure}.{advice}"
    )
