"""The likelihoods of the two kinds of log.

Ages are divided by the oldest, so that no power overflows and the unit of time does not matter.
The process is then H(x) = exp(level) * x ** shape.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hfmodels.errors import Array
from hfmodels.estimation.sections import FailureSection, InspectionSection, Section
from hfmodels.estimation.solving import Reals, falling_root
from hfmodels.estimation.stretches import Stretches

LOWEST, HIGHEST = 1e-3, 1e3
"""Shapes beyond these stand for 0 and for infinity."""
LOG_SHAPES = np.linspace(np.log(LOWEST), np.log(HIGHEST), 29)
"""Where the profile is surveyed, so as to bracket its peak and its bounds."""


@dataclass(frozen=True, eq=False)
class Likelihood(ABC):
    """A log, as a function of shape and level."""

    oldest: float
    units: float
    failures: float

    @abstractmethod
    def at(self, shape: Reals) -> Section:
        """Return the log-likelihood as a function of the level, for each shape."""

    @abstractmethod
    def best_shape(self) -> float:
        """Return the shape at which the profile is highest: LOWEST or HIGHEST if it runs off."""

    @cached_property
    def survey(self) -> Array:
        """The profile at each of LOG_SHAPES."""
        return self.at(np.exp(LOG_SHAPES)).profile

    def _peak(self, start: float, low: float, high: float) -> float:
        """Return the shape at which the profile is level, from the logarithms of three shapes."""
        pair = np.array([0, 1e-5])

        def slope_and_bend(log_shape: Array) -> tuple[Array, Array]:
            here, beside = self.at(np.exp(log_shape + pair)).profile_slope
            return here, -abs(beside - here) / pair[1]  # a step never leads downhill

        return float(np.exp(falling_root(slope_and_bend, start, low, high)))


@dataclass(frozen=True, eq=False)
class Failures(Likelihood):
    """Failure `ages`, each with the index of its unit's window of observation as its `owner`."""

    windows: Stretches
    ages: Array
    owner: NDArray[np.intp]

    @cached_property
    def _log_ages(self) -> float:
        return float(np.log(self.ages).sum())

    def at(self, shape: Reals) -> Section:  # noqa: D102
        return FailureSection(shape, self.windows, self.failures, self._log_ages, self.oldest)

    def best_shape(self) -> float:  # noqa: D102
        # The profile is concave in the shape, so its slopes at the two ends tell if it has a peak.
        first, last = self.at(np.array([LOWEST, HIGHEST])).profile_slope
        if first <= 0 or last >= 0:
            return LOWEST if first <= 0 else HIGHEST
        low, high = LOG_SHAPES[0], LOG_SHAPES[-1]
        if_watched_alike = np.log(-self.failures / self._log_ages)
        return self._peak(min(max(if_watched_alike, low), high), low, high)


@dataclass(frozen=True, eq=False)
class Inspections(Likelihood):
    """The cycles that ended with the unit `failed`, and those that it `passed`."""

    failed: Stretches
    passed: Stretches
    coverage: float

    def at(self, shape: Reals) -> Section:  # noqa: D102
        return InspectionSection(shape, self.failed, self.passed, self.coverage)

    def best_shape(self) -> float:  # noqa: D102
        heights = self.survey
        top = int(heights.argmax())
        start = LOG_SHAPES[top]
        low, high = LOG_SHAPES[max(top - 1, 0)], LOG_SHAPES[min(top + 1, len(heights) - 1)]
        if low < start < high:  # go to the top of the parabola through the three
            left, right = heights[top] - heights[top - 1], heights[top] - heights[top + 1]
            start += (high - low) / 4 * (left - right) / (left + right)
        shape, ends = self._peak(start, low, high), max(heights[0], heights[-1]) + 1e-8
        if heights[top] > ends or self.at(shape).profile > ends:
            return shape
        return LOWEST if heights[0] >= heights[-1] else HIGHEST
