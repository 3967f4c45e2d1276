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
from hfmodels.estimation.solving import Reals, falling_root

LOWEST, HIGHEST = 1e-3, 1e3
"""Shapes beyond these stand for 0 and for infinity."""


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Return where a function changes sign between two ends."""
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=1e-13))


class Stretches:
    """Stretches of relative age, from `start` to `end`."""

    def __init__(self, start: Array, end: Array) -> None:
        self.start, self.end = start, end
        with np.errstate(divide="ignore"):
            self.log_end, self.log_ratio = np.log(end), np.log(start / end)

    def growth(self, shape: Reals) -> Array:
        """Return end ** shape - start ** shape, with its digits. Each shape has a row."""
        column: Array = np.asarray(shape)[..., None]
        return np.exp(column * self.log_end) * -np.expm1(column * self.log_ratio)

    def log_growth(self, shape: Reals) -> Array:
        """Return the logarithm of `growth`, which does not underflow."""
        column: Array = np.asarray(shape)[..., None]
        return column * self.log_end + np.log(-np.expm1(column * self.log_ratio))


@dataclass(frozen=True, eq=False)
class Section:
    """The log-likelihood at one or more shapes, as a function of the level.

    It is what the failures give, which is concave, less exp(level + `log_exposure`) for the time
    that passed without one. `from_failures` returns the first part and its slope.
    """

    from_failures: Callable[[Reals], tuple[Array, Reals]]
    log_exposure: Array
    best_level: Array

    def height_and_slope(self, level: Reals) -> tuple[Array, Array]:
        """Return the log-likelihood, and its derivative in the level."""
        height, slope = self.from_failures(level)
        expected = np.exp(np.minimum(level + self.log_exposure, 700))
        return height - expected, slope - expected

    def height(self, level: Reals) -> Array:
        """Return the log-likelihood."""
        return self.height_and_slope(level)[0]

    @cached_property
    def top(self) -> Array:
        """The highest log-likelihood that each shape can have, which is its profile."""
        return self.height(self.best_level)

    def level_at(self, floor: Reals, side: int) -> Array:
        """Return the level above the best (side 1) or below it (-1) where the height is `floor`.

        It is the best level for a shape that does not reach the floor.
        """
        best, drop = self.best_level, np.maximum(self.top - floor, 0)

        def excess(distance: Array) -> tuple[Array, Array]:
            height, slope = self.height_and_slope(best + side * distance)
            return (height - floor) * (drop > 0), side * slope - (drop == 0)

        # A move of u from the best level loses at least (exp(u) - 1 - u) times the expected count.
        share = drop / np.exp(best + self.log_exposure)
        reach = share + np.sqrt(2 * share)
        furthest = np.log1p(reach) if side > 0 else reach
        return best + side * falling_root(excess, furthest, 0, furthest)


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
        """Return the shape at which `profile` is highest: LOWEST or HIGHEST if it runs off."""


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
        fixed = self.failures * np.log(shape / self.oldest) + (shape - 1) * self._log_ages
        exposed = np.log(self.windows.growth(shape).sum(axis=-1))
        return Section(
            lambda level: (fixed + self.failures * level, self.failures),
            exposed,
            np.log(self.failures) - exposed,
        )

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

    def at(self, shape: Reals) -> Section:  # noqa: D102
        every = self.cycles.log_growth(shape) + np.log(self.coverage)
        logs, counts = every[..., self.failed], self.count[self.failed]
        passed = _log_sum(every[..., ~self.failed], self.count[~self.failed])

        def from_failures(level: Reals) -> tuple[Array, Array]:
            log_x = logs + np.asarray(level)[..., None]
            x = np.exp(np.clip(log_x, -40, 6))
            share = x / np.expm1(x)
            return (np.log(-np.expm1(-x)) + np.minimum(log_x + 40, 0)) @ counts, share @ counts

        def balance(level: Array) -> tuple[Array, Array]:
            x = np.exp(np.clip(logs + level[..., None], -40, 6))
            share = x / np.expm1(x)
            total = share @ counts
            return np.log(total) - passed - level, -((share * (share + x)) @ counts) / total

        # A failed cycle's slope is from 1 - x / 2 to 1, which bounds the level on both sides.
        low = np.log(self.failures) - np.logaddexp(passed, _log_sum(logs, counts / 2))
        high = np.log(self.failures) - passed
        return Section(from_failures, passed, falling_root(balance, high, low - 1, high))

    def best_shape(self) -> float:  # noqa: D102
        from scipy.optimize import minimize_scalar

        grid = np.log(np.geomspace(LOWEST, HIGHEST, 29))
        heights = self.at(np.exp(grid)).top
        top = int(heights.argmax())
        found = minimize_scalar(
            lambda x: -float(self.at(np.exp(x)).top),
            bounds=(grid[max(top - 1, 0)], grid[min(top + 1, len(grid) - 1)]),
            options={"xatol": 1e-10},
        )
        if -found.fun <= max(heights[0], heights[-1]) + 1e-8:
            return LOWEST if heights[0] >= heights[-1] else HIGHEST
        return float(np.exp(found.x))


def _log_sum(logs: Array, weights: Array) -> Array:
    """Return the logarithm of the weighted sum of exp(logs), for each row."""
    largest = logs.max(axis=-1)
    return np.asarray(largest + np.log(np.exp(logs - largest[..., None]) @ weights))
