import matplotlib.pyplot as plt
import pytest

import hfmodels as hf
from hfmodels import plots

from cases import VALVE


def test_sawtooth_draws_the_plan_on_the_given_axes_and_changes_no_setting():
    plan = hf.optimize_restoration(VALVE, max_mfdt=0.05)
    _, ax = plt.subplots()
    settings = dict(plt.rcParams)
    assert plots.sawtooth(plan, time_unit="h", ax=ax) is ax
    teeth, limit = ax.lines
    assert teeth.get_ydata().max() == pytest.approx(plan.peak_unavailability)
    assert list(limit.get_ydata()) == [0.05, 0.05]
    assert ax.get_xlabel() == "Age (h)"
    assert dict(plt.rcParams) == settings
    plt.close("all")


@pytest.mark.parametrize(("count", "shown"), [(1, [1]), (3, [1, 2, 3]), (40, [1, 2, 40])])
def test_cycle_diagram_follows_the_plan(count, shown):
    ax = plots.cycle_diagram(hf.evaluate(VALVE, 500, count, restore=False))
    labels = [text.get_text() for text in ax.texts if text.get_text().startswith("Cycle")]
    assert labels == [f"Cycle {n}" for n in shown]
    plt.close("all")
