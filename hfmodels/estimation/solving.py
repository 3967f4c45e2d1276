"""Roots and Chebyshev series, found for many points at once and without SciPy."""

from collections.abc import Callable
from functools import cache

import numpy as np

from hfmodels.errors import Array

Reals = Array | float
"""One number, or one for each of several problems that are solved together."""

_DEGREES = (32, 64, 128, 256, 512)


def falling_root(
    function: Callable[[Array], tuple[Array, Array]], start: Reals, low: Reals, high: Reals
) -> Array:
    """Return where a function falls through 0, between `low` and `high`.

    The function returns its value and its slope. Newton's steps are taken while they stay inside
    the bracket. Otherwise, and at every other step once they have proved slow, it is halved.
    """
    x: Array = np.asarray(start)[()]
    taken = 0
    with np.errstate(all="ignore"):
        while True:
            value, slope = function(x)
            step = value / slope
            settled = abs(step) < 1e-7  # this last step leaves an error of about its square
            if np.count_nonzero(settled) == settled.size:
                return x - step
            before = value > 0
            low, high = np.where(before, x, low), np.where(before, high, x)
            x, taken = x - step, taken + 1
            trusted = settled | ((low < x) & (x < high))
            if taken > 8:
                if (settled | ~(high - low > 1e-14 * (1 + abs(low)))).all():
                    return np.where(settled, x, low)[()]
                trusted = settled if taken % 2 else trusted
            if np.count_nonzero(trusted) < trusted.size:
                x = np.where(trusted, x, (low + high) / 2)[()]


def chebyshev_series(function: Callable[[Array], Array]) -> Array:
    """Return the coefficients of a smooth function from -1 to 1, to about 1e-10 of its size.

    They stop short of that if the function's own rounding is coarser.
    """
    previous, previous_tail = np.empty(0), np.inf
    for degree in _DEGREES:
        positions, transform = _chebyshev_nodes(degree)
        series = transform @ function(positions)
        sizes = abs(series) / max(abs(series[0]), 1)
        tail = sizes[-3:].max()
        if tail < 1e-11:
            return series[: np.flatnonzero(sizes > 1e-11).max(initial=0) + 1]
        if previous_tail < 1e-7 and tail > previous_tail / 2:
            break
        previous, previous_tail = series, tail
    return previous


@cache
def _chebyshev_nodes(degree: int) -> tuple[Array, Array]:
    """Return the positions, and the matrix that turns the values there into coefficients."""
    angles = np.linspace(np.pi, 0, degree + 1)
    transform = np.cos(np.outer(np.arange(degree + 1), angles)) * 2 / degree
    transform[[0, -1]] /= 2
    transform[:, [0, -1]] /= 2
    return np.cos(angles), transform
