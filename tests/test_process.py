import math

import numpy as np
import pytest

import hfmodels as hf

LAW = hf.PowerLaw(scale=100, shape=2)


def test_equations_1_to_3_by_hand():
    assert LAW.rate(50) == pytest.approx(0.01)
    assert LAW.expected_failures([0, 50, 200]) == pytest.approx([0, 0.25, 4])
    assert LAW.reliability(100, start_age=100) == pytest.approx(math.exp(-3))
    assert LAW.failure_probability(100, start_age=100) == pytest.approx(1 - math.exp(-3))
    assert hf.PowerLaw.constant(rate=0.25).rate([0, 7]) == pytest.approx([0.25, 0.25])


def test_a_short_time_at_a_great_age_keeps_its_digits():
    # (a + t)² - a² = 2at + t²
    assert LAW.failure_probability(1e-15, start_age=1e3) == pytest.approx(2e-16, rel=1e-12, abs=0)


@pytest.mark.parametrize("bad", [0, -1, np.nan, np.inf, "3", None, True, [1, 2], 1j, 10**400])
def test_a_bad_shape_is_named(bad):
    with pytest.raises(hf.InputError, match="shape must be"):
        hf.PowerLaw(scale=1, shape=bad)
