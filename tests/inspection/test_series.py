import pytest

import hfmodels as hf
from hfmodels.inspection import series

from cases import random_item


def test_the_series_agrees_with_the_general_search(monkeypatch):
    cases = [random_item(seed, shapes=(1.2, 6)) for seed in range(1, 400, 2)]
    quick = series.solve([item for item, _ in cases], [limit for _, limit in cases])
    solved = [(case, found) for case, found in zip(cases, quick, strict=True) if found]
    assert 40 < len(solved) < len(cases)
    monkeypatch.setattr(series, "applies", lambda *_: False)
    for (item, limit), (interval, count) in solved:
        plan = hf.optimize_restoration(item, max_mfdt=limit)
        assert (count, interval) == (plan.inspections, pytest.approx(plan.interval, rel=1e-6))
        assert hf.cost_rate(item, interval, count, restore=True) == pytest.approx(
            plan.cost_rate, rel=1e-9
        )
