"""The likelihoods of the two kinds of log.

Ages are divided by the oldest, so that no power overflows and the unit of time does not matter.
The process is then H(x) = exp(level) * x ** shape.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hfmodels.errors import Array, Mask

LOWEST, HIGHEST = 1e-3, 1e3
"""Shapes beyond these stand for 0 and for infinity."""


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Return where a function changes sign between two ends."""
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=1e-13))


def root_from(function: Callable[[float], float], start: float, step: float) -> float:
    """Return the first change of sign on going from `start` in ever longer steps."""
    sign = function(start) > 0
    while (function(start + step) > 0) == sign:
        start, step = start + step, 2 * step
    return root(function, *sorted((start, start + step)))


class Stretches:
    """Stretches of relative age, from `start` to `end`."""

    def __init__(self, start: Array, end: Array) -> None:
        self.start, self.end = start, end
        with np.errstate(divide="ignore"):
            self.log_end, self.log_ratio = np.log(end), np.log(start / end)

    def growth(self, shape: float) -> Array:
        """Return end ** shape - start ** shape, with its digits."""
        return np.exp(shape * self.log_end) * -np.expm1(shape * self.log_ratio)

    def log_growth(self, shape: float) -> Array:
        """Return the logarithm of `growth`, which does not underflow."""
        return shape * self.log_end + np.log(-np.expm1(shape * self.log_ratio))


@dataclass(frozen=True, eq=False)
class Likelihood(ABC):
    """A log, as a function of shape and level."""

    oldest: float
    units: float
    failures: float

    @abstractmethod
    def at(self, shape: float) -> Callable[[float], float]:
        """Return the log-likelihood as a function of the level, in which it is concave."""

    @abstractmethod
    def best_level(self, shape: float) -> float:
        """Return the level at which the likelihood is highest for a shape."""

    @abstractmethod
    def best_shape(self) -> float:
        """Return the shape at which `profile` is highest: LOWEST or HIGHEST if it runs off."""

    def profile(self, shape: float) -> float:
        """Return the highest log-likelihood that a shape can have."""
        return self.at(shape)(self.best_level(shape))


@dataclass(frozen=True, eq=False)
class Failures(Likelihood):
    """Failure `ages`, each with the index of its unit's window of observation as its `owner`."""

    windows: Stretches
    ages: Array
    owner: NDArray[np.intp]

    @cached_property
    def _log_ages(self) -> float:
        return float(np.log(self.ages).sum())

    def at(self, shape: float) -> Callable[[float], float]:  # noqa: D102
        fixed = self.failures * np.log(shape / self.oldest) + (shape - 1) * self._log_ages
        exposed = self.windows.growth(shape).sum()
        return lambda level: float(
            fixed + self.failures * level - np.exp(min(level, 700)) * exposed
        )

    def best_level(self, shape: float) -> float:  # noqa: D102
        return float(np.log(self.failures / self.windows.growth(shape).sum()))

    def best_shape(self) -> float:  # noqa: D102
        windows, late = self.windows, self.windows.start > 0
        log_starts = np.log(windows.start[late])

        def slope(log_shape: float) -> float:
            """Return the profile's slope, which falls throughout."""
            shape = float(np.exp(log_shape))
            moment = (
                np.exp(shape * windows.log_end) @ windows.log_end
                - np.exp(shape * log_starts) @ log_starts
            )
            return float(
                1 / shape + self._log_ages / self.failures - moment / windows.growth(shape).sum()
            )

        low, high = np.log([0.2, 8])
        if slope(low) <= 0 or slope(high) >= 0:
            low, high = np.log([LOWEST, HIGHEST])
            if slope(low) <= 0 or slope(high) >= 0:
                return LOWEST if slope(low) <= 0 else HIGHEST
        return float(np.exp(root(slope, low, high)))


@dataclass(frozen=True, eq=False)
class Inspections(Likelihood):
    """Cycles, each standing for `count` like ones, that ended with the unit `failed` or not."""

    cycles: Stretches
    failed: Mask
    count: Array
    coverage: float

    def _terms(self, shape: float) -> tuple[Array, Array, float]:
        """Return the failed cycles' log exposures and counts, and the passes' log exposure."""
        logs = self.cycles.log_growth(shape) + np.log(self.coverage)
        passed = np.logaddexp.reduce(logs[~self.failed] + np.log(self.count[~self.failed]))
        return logs[self.failed], self.count[self.failed], float(passed)

    def at(self, shape: float) -> Callable[[float], float]:  # noqa: D102
        logs, counts, passed = self._terms(shape)

        def log_likelihood(level: float) -> float:
            x = logs + level
            failed = np.where(x < -30, x, np.log(-np.expm1(-np.exp(np.clip(x, -30, 10)))))
            return float(counts @ failed - np.exp(min(passed + level, 700)))

        return log_likelihood

    def best_level(self, shape: float) -> float:  # noqa: D102
        logs, counts, passed = self._terms(shape)

        def slope(level: float) -> float:
            x = np.exp(np.clip(logs + level, -40, 6))
            return float(counts @ (x / np.expm1(x)) - np.exp(passed + level))

        # The failed cycles' term is at most their number, which bounds the level from above.
        return root_from(slope, float(np.log(self.failures)) - passed + 1e-6, -0.5)

    def best_shape(self) -> float:  # noqa: D102
        from scipy.optimize import minimize_scalar

        grid = np.log(np.geomspace(LOWEST, HIGHEST, 29))
        heights = np.array([self.profile(shape) for shape in np.exp(grid)])
        top = int(heights.argmax())
        found = minimize_scalar(
            lambda x: -self.profile(float(np.exp(x))),
            bounds=(grid[max(top - 1, 0)], grid[min(top + 1, len(grid) - 1)]),
            options={"xatol": 1e-10},
        )
        if -found.fun <= max(heights[0], heights[-1]) + 1e-8:
            return LOWEST if heights[0] >= heights[-1] else HIGHEST
        return float(np.exp(found.x))
