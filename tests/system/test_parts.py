from math import gamma

import numpy as np
import pytest
from scipy import stats
from system import slow_pump

import hfmodels as hf

from cases import PUMP, system_of


@pytest.mark.parametrize(
    ("lifetime", "mean"),
    [
        *(
            (hf.PowerLaw(scale=a, shape=b), a * gamma(1 + 1 / b))
            for a, b in [(1e-6, 0.3), (1, 1), (1e9, 60)]
        ),
        (stats.lognorm(2, scale=50), 50 * np.exp(2)),
        (stats.uniform(100, 50), 125),
        (stats.Uniform(a=100, b=150), 125),
        (stats.norm(1000, 1), 1000),
        (stats.invgauss(0.5, scale=1000), 500),
        (stats.pareto(1.5), 3),
    ],
)
def test_any_lifetime_against_its_closed_form(lifetime, mean):
    assert system_of(hf.series("a"), lifetime).mean_time_to_failure() == pytest.approx(
        mean, rel=1e-9, abs=0
    )
    # With like lifetimes, the structure alone decides.
    shares = system_of(hf.series("c", hf.parallel("a", "b")), lifetime).barlow_proschan()
    assert shares == pytest.approx({"a": 1 / 6, "b": 1 / 6, "c": 2 / 3}, rel=1e-8)


def test_a_heavy_tail_has_no_mean():
    assert system_of(hf.series("a"), stats.pareto(0.9)).mean_time_to_failure() == np.inf


def test_the_pump_against_equation_15():
    terms = [(1, 0.003), (1, 0.004), (1, 0.0045), (-1, 0.006), (-1, 0.0055)]
    t = np.array([0, 40, 1000])
    reliability = sum(sign * np.exp(-rate * t) for sign, rate in terms)
    density = sum(sign * rate * np.exp(-rate * t) for sign, rate in terms)
    area = sum(sign * (1 - np.exp(-rate * 500)) / rate for sign, rate in terms)
    assert PUMP.reliability(t) == pytest.approx(reliability)
    assert PUMP.failure_rate(t) == pytest.approx(density / reliability)
    assert PUMP.mean_reliability(500) == pytest.approx(area / 500, rel=1e-10)
    assert PUMP.mean_time_to_failure() == pytest.approx(
        sum(s / rate for s, rate in terms), rel=1e-10
    )
    assert PUMP.unreliability(1e-9) == pytest.approx(1e-18 * (6e-6 + 4.5e-6), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("measure", "values"),
    [
        ("birnbaum", [0.108646, 0.156036, 0.034777, 0.108602, 0.100252]),
        ("fussell_vesely", [0.586946, 0.436069, 0.154160, 0.726491, 0.151167]),
        ("risk_reduction", [2.293216, 1.703735, 1.158382, 3.308252, 1.154761]),
        ("structural", [3 / 8, 1 / 2, 1 / 8, 1 / 4, 1 / 4]),
        ("barlow_proschan", [1 / 4, 1 / 3, 1 / 12, 1 / 6, 1 / 6]),
    ],
)
def test_the_pumps_importance_at_40_hours(measure, values):
    """The values come from `slow_pump.importance`, which lists every state."""
    slow = slow_pump.importance(40)[measure]
    assert slow == pytest.approx(values, abs=5e-7)
    found = getattr(PUMP.importance(40), measure)
    assert [found[part] for part in slow_pump.PARTS] == pytest.approx(slow, rel=1e-11)


def test_barlow_proschan_against_quadrature():
    """The values come from `slow_pump.last_blows`."""
    slow = slow_pump.last_blows()
    assert slow == pytest.approx([0.33333, 0.23485, 0.06061, 0.30934, 0.06187], abs=5e-6)
    found = PUMP.barlow_proschan()
    assert [found[part] for part in slow_pump.PARTS] == pytest.approx(slow, rel=1e-8)


def test_barlow_proschan_against_simulated_lives():
    rng = np.random.default_rng(0)
    a, b, c, d, e = lives = np.array(
        [rng.exponential(p.lifetime.scale, 200_000) for p in PUMP.components.values()]
    )
    end = np.max([np.minimum(a, b), np.min([np.maximum(b, c), d, e], axis=0)], axis=0)
    assert list(PUMP.barlow_proschan().values()) == pytest.approx(
        (lives == end).mean(axis=1), abs=0.004
    )


@pytest.mark.parametrize(
    ("lifetime", "message"),
    [
        (1000, "must be a PowerLaw or"),
        (stats.poisson(3), "continuous"),
        (stats.norm(10, 10), "ages of 0 or less"),
        (stats.weibull_min, "one valid value for each parameter"),
        (stats.weibull_min(-1), "one valid value for each parameter"),
    ],
)
def test_a_bad_lifetime(lifetime, message):
    with pytest.raises(hf.InputError, match=message):
        system_of(hf.series("a"), lifetime)


def test_components_must_match_the_structure():
    with pytest.raises(hf.InputError, match="only one of them has c, d, e, f"):
        hf.System(structure=hf.series("a", "b", "f"), components=PUMP.components)
