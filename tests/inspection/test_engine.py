"""What the searches take for granted about `assess`, and what `solve` promises."""

from dataclasses import replace

import numpy as np
import pytest

import hfmodels as hf
from hfmodels.inspection.model.assess import assess
from hfmodels.inspection.model.limits import Limits
from hfmodels.inspection.model.policy import Policy
from hfmodels.inspection.model.quadrature import ROUGH_ERROR
from hfmodels.inspection.model.unavailability import model_of
from hfmodels.inspection.solve import search
from hfmodels.inspection.solve.question import Question

import slow
from cases import VALVE, random_item, real_item, valve

pytestmark = pytest.mark.filterwarnings("ignore::hfmodels.PlanWarning")


@pytest.fixture(scope="module")
def mixed():
    """Return the figures of 1500 candidates of every kind, of up to 20,000 cycles each."""
    items = [real_item(s)[0] if s % 3 else random_item(s, (0.3, 10))[0] for s in range(300)]
    rng, model, size = np.random.default_rng(0), model_of(items), 1500
    task = rng.integers(0, len(items), size)
    life = model.units.scale[task] * np.exp(rng.uniform(-3, 1.5, size))
    cycles = np.exp(rng.uniform(0, 6, size))
    interval = life / np.where(rng.random(size) < 0.7, cycles.round(), cycles)
    horizon = np.where(rng.random(size) < 0.4, life * np.exp(rng.uniform(0, 4, size)), np.inf)
    return assess(model, Policy(task, interval, life, horizon, np.zeros(size)))


def test_a_few_terms_give_the_sum_over_every_cycle_of_every_life(mixed):
    owner, length = mixed.cycles.owner, mixed.cycles.length
    means = np.bincount(owner, mixed.cycles.mfdt("exact") * length) / np.bincount(owner, length)
    assert mixed.mean_mfdt == pytest.approx(means, rel=1e-10, abs=0)
    assert mixed.visits[0].tolist() == np.bincount(owner).tolist()


def test_the_worst_cycle_is_the_first_or_the_last(mixed):
    highest = np.zeros((2, len(mixed.policy.task)))
    for figures in (mixed, assess(mixed.model, mixed.policy.first_life())):
        np.maximum.at(highest[0], figures.cycles.owner, figures.cycles.mfdt("exact"))
        np.maximum.at(highest[1], figures.cycles.owner, figures.cycles.peak())
    assert mixed.highest("max_mfdt") == pytest.approx(highest[0], rel=1e-12, abs=0)
    assert mixed.highest("max_peak") == pytest.approx(highest[1], rel=1e-12, abs=0)


@pytest.mark.parametrize("figure", ["cost_rate", "mean_mfdt", "worst_mfdt"])
def test_rough_figures_keep_within_their_stated_error(mixed, figure):
    rough = getattr(assess(mixed.model, mixed.policy, "rough"), figure)
    assert rough == pytest.approx(getattr(mixed, figure), rel=ROUGH_ERROR, abs=0)


def questions(seed):
    item, limits = real_item(seed)
    scale, limits = item.process.scale, Limits(**limits, max_peak=0.1 if seed % 5 == 0 else None)
    for strategy in ("no task", "inspect", "inspect and restore"):
        yield Question(item, strategy, limits, 2 * scale, scale / 17 if seed % 4 == 0 else None)
    yield Question(item, "inspect and restore", limits, None, scale / 17 if seed % 4 == 1 else None)
    yield Question(random_item(seed)[0], "inspect and restore", Limits(0.03))


def test_an_outcome_does_not_depend_on_the_other_questions():
    asked = [question for seed in range(20) for question in questions(seed)]
    for together, question in zip(search.solve(asked), asked, strict=True):
        (alone,) = search.solve([question])
        assert (alone.status, alone.averaging) == (together.status, together.averaging)
        assert alone.cost_rate == pytest.approx(together.cost_rate, rel=1e-13)
        assert (alone.interval or 0) == pytest.approx(together.interval or 0, rel=1e-9)


def test_the_shortcuts_agree_with_the_general_search(monkeypatch):
    cases = [random_item(seed, shapes=(1.2, 6)) for seed in range(1, 400, 2)]
    asked = [Question(item, "inspect and restore", Limits(limit)) for item, limit in cases]
    steady = [random_item(seed, shapes=(1, 1)) for seed in range(100)]
    asked += [Question(item, "inspect", Limits(limit)) for item, limit in steady]
    quick_policy, taken = search.quick_policy, []

    def counted(batch):
        taken.extend((policy := quick_policy(batch)).task)
        return policy

    monkeypatch.setattr(search, "quick_policy", counted)
    quick = search.solve(asked)
    assert 40 < sum(row < 200 for row in taken) < 200 < 50 + len(taken)
    monkeypatch.setattr(search, "quick_policy", lambda batch: quick_policy(batch).take(slice(0)))
    for one, other in zip(quick, search.solve(asked), strict=True):
        assert one.status == other.status
        if one.status == "found":
            assert one.interval == pytest.approx(other.interval, rel=1e-6)
            assert one.cost_rate == pytest.approx(other.cost_rate, rel=1e-9)


def test_a_shortcut_that_breaks_the_limit_is_not_believed(monkeypatch):
    quick_policy = search.quick_policy

    def too_long(batch):
        policy = quick_policy(batch)
        return policy._replace(interval=1.001 * policy.interval, life=1.001 * policy.life)

    monkeypatch.setattr(search, "quick_policy", too_long)
    assert hf.optimize_restoration(VALVE, max_mfdt=0.05).interval == pytest.approx(
        645.186, abs=5e-4
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_limit_within_rounding_of_a_plan_is_judged_exactly(seed):
    item = replace(real_item(seed)[0], inspection_cost=1e9, coverage=1)
    horizon = item.process.scale
    mean = slow.judge(item, horizon / 40, horizon=horizon).mean
    for factor, count in ((1 + 1e-8, 40), (1 - 1e-8, 41)):
        assert (
            hf.optimize_inspection(item, horizon, max_mean_mfdt=factor * mean).inspections == count
        )


def test_the_count_that_would_also_do_comes_after_the_last_that_breaks():
    item, horizon = valve(shape=6, inspection_cost=1e6), 6000
    worst = [slow.judge(item, horizon / k, horizon=horizon).worst for k in range(1, 30)]
    limit = worst[1] * 1.001  # two cycles keep it, and three break it
    safe_from = 2 + max(i for i, value in enumerate(worst) if value > limit)
    with pytest.warns(hf.PlanWarning, match=f"into {safe_from} cycles would also keep it"):
        assert hf.optimize_inspection(item, horizon, max_mfdt=limit).inspections == 1
    assert safe_from > 3
