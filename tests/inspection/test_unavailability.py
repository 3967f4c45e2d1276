import mpmath
import numpy as np
import pytest

import hfmodels as hf

from cases import VALVE, valve


def by_incomplete_gamma(shape, age, length):
    """Eq. 5 at scale 1 in closed form, with 80 digits."""
    with mpmath.workdps(80):
        low, high, s = (
            mpmath.mpf(age) ** shape,
            (mpmath.mpf(age) + length) ** shape,
            1 / mpmath.mpf(shape),
        )
        up = mpmath.exp(low) * s * (mpmath.gammainc(s, low) - mpmath.gammainc(s, high))
        return float(1 - up / length)


@pytest.mark.parametrize("shape", [0.3, 0.5, 0.95, 1, 1.5, 3, 6.5, 10])
def test_nine_digits_from_tiny_to_certain(shape):
    item = valve(scale=1, shape=shape)
    for cycle in (1, 1 + 1e-9, 1.01, 2, 3, 6, 7, 100, 100_000):
        for failures in (1e-15, 1e-7, 0.01, 0.99, 1.5, 10, 31, 33, 1e4):
            length = (failures / (cycle**shape - (cycle - 1) ** shape)) ** (1 / shape)
            age = (cycle - 1) * length
            expected = by_incomplete_gamma(shape, age, length)
            assert hf.mfdt(item, length, 1, start_age=age) == pytest.approx(
                expected, rel=1e-9, abs=0
            )


def test_midpoint_rule_is_equation_6():
    expected = 1 - np.exp(-(0.095**3) * (11.5**3 - 11**3))
    for method in ("midpoint", "closed_form"):
        assert hf.mfdt(VALVE, 950, 12, method=method) == pytest.approx(expected, rel=1e-12)


def test_broadcasts_like_numpy():
    grid = hf.mfdt(VALVE, [[500], [1000]], [1, 2, 3])
    assert grid.shape == (2, 3)
    assert grid[1, 2] == pytest.approx(hf.mfdt(VALVE, 1000, 1, start_age=2000), rel=1e-14)
    assert isinstance(hf.mfdt(VALVE, 500, 1), float)


def test_extremes_are_0_or_1_and_never_nan():
    assert hf.mfdt(VALVE, [1e-200, 1e200], 3).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cycle": 0}, "cycle must be a whole number, 1 or more, not 0"),
        ({"cycle": 1.5}, "not 1.5"),
        ({"interval": [1, -2]}, "interval must be a finite number above 0, not -2"),
        ({"method": "midpiont"}, "Did you mean midpoint"),
        ({"interval": [1, 2], "cycle": [1, 2, 3]}, "do not broadcast"),
        ({"item": VALVE.process}, "item must be a HiddenFunction"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(hf.InputError, match=message):
        hf.mfdt(**{"item": VALVE, "interval": 1, "cycle": 1, **arguments})
