"""Sections through a likelihood: how it depends on the level, at each of some shapes."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from hfmodels.errors import Array
from hfmodels.estimation.solving import Reals, falling_root
from hfmodels.estimation.stretches import Stretches


class Section(ABC):
    """The log-likelihood as a function of the level, which peaks at `best_level`.

    It is what the failures give, which is concave, less exp(level + `log_exposure`) for the time
    that passed without one.
    """

    log_exposure: Array
    best_level: Array

    @abstractmethod
    def _from_failures(self, level: Reals) -> tuple[Reals, Reals]:
        """Return the failures' part of the log-likelihood, and its derivative in the level."""

    @property
    @abstractmethod
    def profile_slope(self) -> Array:
        """The derivative of `profile` in the logarithm of the shape."""

    @cached_property
    def profile(self) -> Array:
        """The highest log-likelihood that each shape can have."""
        return self.height(self.best_level)

    def height(self, level: Reals) -> Array:
        """Return the log-likelihood."""
        return self._from_failures(level)[0] - self._expected(level)

    def level_slope(self, level: Reals) -> Array:
        """Return the derivative of the log-likelihood in the level."""
        return self._from_failures(level)[1] - self._expected(level)

    def level_at(self, floor: Reals, side: int) -> Array:
        """Return the level above the best (side 1) or below it (-1) where the height is `floor`.

        It is the best level for a shape that does not reach the floor.
        """
        best, drop = self.best_level, np.maximum(self.profile - floor, 0)

        def excess(distance: Array) -> tuple[Array, Array]:
            level = best + side * distance
            (height, slope), expected = self._from_failures(level), self._expected(level)
            return height - expected - floor, np.where(drop, side * (slope - expected), -np.inf)

        # A move of u from the best level loses at least (exp(u) - 1 - u) times the expected count.
        share = drop / self._expected(best)
        reach = share + np.sqrt(2 * share)
        furthest = np.log1p(reach) if side > 0 else reach
        return best + side * falling_root(excess, furthest, 0, furthest)

    def _expected(self, level: Reals) -> Array:
        return np.exp(np.minimum(level + self.log_exposure, 700))


class FailureSection(Section):
    """Of a number of `failures` in some windows, whose relative ages have the sum `log_ages`."""

    def __init__(
        self, shape: Reals, windows: Stretches, failures: float, log_ages: float, oldest: float
    ) -> None:
        self._shape, self._failures, self._log_ages = shape, failures, log_ages
        self._fixed = failures * np.log(shape / oldest) + (shape - 1) * log_ages
        self.log_exposure, self._exposure_slope = windows.log_total(shape)
        self.best_level = np.log(failures) - self.log_exposure

    def _from_failures(self, level: Reals) -> tuple[Reals, Reals]:
        return self._fixed + self._failures * level, self._failures

    @property
    def profile_slope(self) -> Array:  # noqa: D102
        return self._failures * (1 - self._exposure_slope) + self._shape * self._log_ages


class InspectionSection(Section):
    """Of cycles that passed, and of cycles that failed, each with the chance 1 - exp(-x)."""

    def __init__(self, shape: Reals, failed: Stretches, passed: Stretches, coverage: float) -> None:
        self._shape, self._failed, count = shape, failed, failed.weight
        log_passed, self._exposure_slope = passed.log_total(shape)
        self.log_exposure = log_passed + np.log(coverage)
        self._log_growth = failed.log_growth(shape) + np.log(coverage)

        def balance(level: Array) -> tuple[Array, Array]:
            """Compare the two parts' slopes by their logarithms, which are nearly straight."""
            x, slope = self._exposures(level)
            total = slope @ count
            bend = (slope * (slope + x)) @ count
            return np.log(total) - self.log_exposure - level, -bend / total

        # Each failed cycle's slope lies between 1 - x / 2 and 1, which brackets the best level.
        log_count = np.log(count.sum())
        with np.errstate(divide="ignore"):
            log_half = np.log(np.exp(self._log_growth) @ count / 2)
        low = log_count - np.logaddexp(self.log_exposure, log_half)
        self.best_level = falling_root(balance, low, low, log_count - self.log_exposure + 1e-6)

    def _exposures(self, level: Reals) -> tuple[Array, Array]:
        """Return each failed cycle's x, and the derivative of ln(1 - exp(-x)) in the level."""
        x = np.exp(np.minimum(np.maximum(self._log_growth + np.asarray(level)[..., None], -40), 6))
        return x, x / np.expm1(x)

    def _from_failures(self, level: Reals) -> tuple[Reals, Reals]:
        x, slope = self._exposures(level)
        # Where x is tiny the chance is x itself, so the part that was cut off is added back.
        cut_off = np.minimum(self._log_growth + np.asarray(level + 40)[..., None], 0)
        return (np.log(-np.expm1(-x)) + cut_off) @ self._failed.weight, slope @ self._failed.weight

    @property
    def profile_slope(self) -> Array:  # noqa: D102
        slopes = self._exposures(self.best_level)[1] * self._failed.log_growth_slope(self._shape)
        from_failures: Array = slopes @ self._failed.weight
        return from_failures - self._expected(self.best_level) * self._exposure_slope
