import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebval

from hfmodels.estimation.solving import chebyshev_series, falling_root


def test_known_roots_where_newton_alone_would_fly_off_or_crawl():
    roots = np.array([0.0, 3, -40])
    found = falling_root(
        lambda x: (np.arctan(roots - x), -1 / (1 + (roots - x) ** 2)), np.zeros(3), -99, 99
    )
    assert found == pytest.approx(roots, abs=1e-13)
    assert falling_root(lambda x: (2 - np.exp(x), -np.exp(x)), 600, -9, 600) == pytest.approx(
        np.log(2), abs=1e-13
    )


def test_a_series_grows_until_it_matches_its_function_or_meets_its_rounding():
    x = np.linspace(-1, 1, 201)
    series = chebyshev_series(lambda x: 1 / (1 + 25 * x**2))
    assert chebval(x, series) == pytest.approx(1 / (1 + 25 * x**2), abs=1e-10)
    rough = chebyshev_series(lambda x: np.exp(x).round(8))
    assert chebval(x, rough) == pytest.approx(np.exp(x), abs=2e-8)
    assert len(rough) < 100
