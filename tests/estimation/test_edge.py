import numpy as np
import pytest
from scipy import optimize, stats

import hfmodels as hf
from hfmodels.estimation.clean import NoFailuresError
from hfmodels.process import plausible_edge

from cases import VALVE, simulated_failures, simulated_inspections

pytestmark = pytest.mark.filterwarnings("ignore::hfmodels.PlanWarning")


def failure_log(age, failed, unit="a", start_age=0.0):
    age, failed = np.array(age, dtype=float), np.array(failed, dtype=bool)
    start = np.broadcast_to(start_age, age.shape)

    def height(scale, shape):
        exposed = (age[~failed] / scale) ** shape - (start[~failed] / scale) ** shape
        return np.log(shape / scale * (age[failed] / scale) ** (shape - 1)).sum() - exposed.sum()

    return lambda **held: hf.fit_failures(unit, age, failed, start_age=start, **held), height


def inspection_log(unit, age, failed):
    """Each unit is inspected every 1000."""
    age = np.array(age, dtype=float)

    def height(scale, shape):
        exposed = (age / scale) ** shape - ((age - 1000) / scale) ** shape
        return np.where(failed, np.log(-np.expm1(-exposed)), -exposed).sum()

    return lambda **held: hf.fit_inspections(unit, age, failed, **held), height


LOGS = {
    "failures": failure_log(
        **simulated_failures(np.random.default_rng(3), VALVE.process, 8, late=True)
    ),
    "three failures": failure_log([600, 900, 990, 1000], [1, 1, 1, 0]),
    "one failure": failure_log([600, 1000], [1, 0]),
    "inspections": inspection_log(
        **simulated_inspections(np.random.default_rng(3), VALVE.process, 30)
    ),
    "three findings": inspection_log(
        np.repeat([0, 1], 8), np.tile(np.arange(1, 9) * 1000, 2), np.isin(range(16), [3, 7, 14])
    ),
}


@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.995])
@pytest.mark.parametrize("name", LOGS)
def test_the_edge_against_the_plain_likelihood(name, confidence):
    fitted, height = LOGS[name]
    fit = fitted()
    edge = plausible_edge(fit, confidence)
    floor = height(fit.scale, fit.shape) - stats.chi2.ppf(confidence, 2) / 2
    for position in np.linspace(-1, 1, 41):
        scale, shape = edge.at(position)
        assert height(scale, shape) == pytest.approx(floor, abs=2e-9)
        # A longer scale leads into the region, and at its two ends runs along it.
        nudge = np.exp(1e-5 / shape)
        slope = (height(scale * nudge, shape) - height(scale / nudge, shape)) / 2e-5
        assert slope == pytest.approx(0, abs=1e-6) if abs(position) == 1 else slope > 0
    assert edge.lowest_shape < fit.shape < edge.highest_shape
    assert plausible_edge(fit, confidence) is edge


@pytest.mark.parametrize("name", LOGS)
def test_a_held_shape_has_one_point_by_the_plain_likelihood(name):
    fitted, height = LOGS[name]
    fit = fitted(shape=2)
    mean, seen = stats.gamma.ppf(0.95, fit.failures + 1), fit.failures
    drop = max(stats.chi2.ppf(0.95, 1) / 2, mean - seen - seen * np.log(mean / seen))
    floor = height(fit.scale, 2) - drop
    scale = optimize.brentq(lambda scale: height(scale, 2) - floor, fit.scale / 10, fit.scale)
    edge = plausible_edge(fit, 0.95)
    assert (edge.lowest_shape, edge.highest_shape, len(edge.levels)) == (2, 2, 1)
    assert edge.at(0.3) == pytest.approx((scale, 2), rel=1e-10)


def test_a_clean_record_has_its_bound_in_closed_form():
    with pytest.raises(NoFailuresError) as error:
        hf.fit_failures(["a", "b"], [300, 400], [0, 0], shape=2)
    edge = plausible_edge(error.value.bound(0.9), 0.9)
    assert edge.at(-1.0) == pytest.approx((500 / np.sqrt(np.log(10)), 2), rel=1e-12)


def test_an_unbounded_shape_has_no_edge():
    fit = hf.fit_failures("a", [950, 1000], [1, 0], start_age=800)
    with pytest.raises(hf.InputError, match="no bound on the shape: it may be from 0 to"):
        plausible_edge(fit, 0.95)
