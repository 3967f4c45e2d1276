"""The processes that a log cannot rule out: a region of high likelihood, and its extremes."""

from collections.abc import Callable
from functools import cached_property
from statistics import NormalDist

import numpy as np

from hfmodels.errors import Array
from hfmodels.estimation.likelihood import HIGHEST, LOG_SHAPES, LOWEST, Likelihood
from hfmodels.estimation.solving import chebyshev_series, falling_root
from hfmodels.process import Edge


def profile_deviance(confidence: float) -> float:
    """Return the deviance that bounds one parameter on both sides, which is 3.84 at 0.95."""
    return NormalDist().inv_cdf((1 + confidence) / 2) ** 2


def planning_deviance(confidence: float, failures: float, held: bool) -> float:
    """Return the deviance within which a plan must keep its limit, to do so with this confidence.

    A plan is chosen from the same records, and leans on whatever they got wrong in either
    parameter. So it takes the joint region of both, which is 5.99 at 0.95. With the shape held,
    one parameter's bound is enough, unless failures are so few that it falls short of the exact
    one-sided bound on the mean of a Poisson count.
    """
    if not held:
        return float(-2 * np.log1p(-confidence))
    from scipy.special import gammaincinv

    mean = max(gammaincinv(failures + 1, confidence), failures)
    exact = 2 * (mean - failures - failures * np.log(mean / failures))
    return max(profile_deviance(confidence), float(exact))


class Region:
    """All shapes and scales within a deviance, which is twice the loss of log-likelihood."""

    def __init__(self, log: Likelihood, shape: float, held: bool, deviance: float) -> None:
        self.log, self.shape, self.held = log, shape, held
        self._middle = log.at(shape)
        self.top = float(self._middle.profile)
        self.floor = self.top - deviance / 2
        self._points: dict[tuple[float, int], tuple[float, float]] = {}

    @cached_property
    def shapes(self) -> tuple[float, float]:
        """The lowest and the highest shape, which may be 0 and infinite."""
        if self.held:
            return self.shape, self.shape
        # The root of the loss is nearly straight in the logarithm of the shape, on either side.
        allowed = np.sqrt(self.top - self.floor)
        roots = np.sqrt(np.maximum(self.top - self.log.survey, 0))
        surveyed = sorted(
            [*zip(LOG_SHAPES.tolist(), roots.tolist(), strict=True), (np.log(self.shape), 0.0)]
        )
        inside = [i for i, (_, root) in enumerate(surveyed) if root <= allowed]
        bounds = np.array([0, np.inf])
        bounded = np.array([inside[0] > 0, inside[-1] < len(surveyed) - 1])
        if bounded.any():
            side, last = np.array([-1, 1])[bounded], np.array([inside[0], inside[-1]])[bounded]
            (inner, within), (outer, beyond) = np.array(surveyed)[[last, last + side]].swapaxes(
                1, 2
            )

            def spare(distance: Array) -> tuple[Array, Array]:
                section = self.log.at(np.exp(inner + side * distance))
                root = np.sqrt(np.maximum(self.top - section.profile, 0))
                return allowed - root, side * section.profile_slope / (2 * root)

            width = abs(outer - inner)
            distance = falling_root(spare, width * (allowed - within) / (beyond - within), 0, width)
            bounds[bounded] = np.exp(inner + side * distance)
        return float(bounds[0]), float(bounds[1])

    @cached_property
    def scales(self) -> tuple[float, float]:
        """The lowest and the highest scale, which may be 0 and infinite."""
        bounds = []
        for side in (1, -1):
            turn = self._highest(lambda turn, side=side: -side * self._point(turn, side)[1])  # type: ignore[misc]
            log_scale = self._point(turn, side)[1]
            # As the shape goes to 0, the scale goes to 0 or to infinity.
            runs_off = (self.shapes[0] == 0 and turn < 1e-3) or abs(log_scale) > 700
            bounds.append((0.0 if side > 0 else np.inf) if runs_off else float(np.exp(log_scale)))
        return bounds[0], bounds[1]

    @cached_property
    def edge(self) -> Edge:
        """The shortest scale at each shape. The shapes must be bounded."""
        low, high = self.shapes
        if self.held:
            level = self._middle.level_at(self.floor, 1)
            return Edge(low, high, self.log.oldest, np.array([level]))

        def levels(positions: Array) -> Array:
            shapes = low * (high / low) ** ((1 + np.sin(np.pi / 2 * positions)) / 2)
            # The ends have one level each, which a root would give to only half its digits.
            floors = np.where(abs(positions) < 1, self.floor, 1e300)
            return self.log.at(shapes).level_at(floors, 1)

        return Edge(low, high, self.log.oldest, chebyshev_series(levels))

    def _point(self, turn: float, side: int) -> tuple[float, float]:
        """Return the shape and log scale on the edge, for a turn from 0 to pi along one side."""
        if (turn, side) not in self._points:
            low, high = np.log(np.clip(self.shapes, LOWEST, HIGHEST))
            shape = (
                self.shape
                if self.held
                else float(np.exp((low + high - (high - low) * np.cos(turn)) / 2))
            )
            level = self.log.at(shape).level_at(self.floor, side)
            self._points[turn, side] = shape, float(np.log(self.log.oldest) - level / shape)
        return self._points[turn, side]

    def _highest(self, value: Callable[[float], float]) -> float:
        """Return the turn at which a value is highest. It may have a peak near each end."""
        from scipy.optimize import minimize_scalar

        if self.held:
            return 0.0
        turns = np.linspace(0, np.pi, 9).tolist()
        values = [-np.inf, *map(value, turns), -np.inf]
        found = list(zip(values[1:-1], turns, strict=True))
        for i in range(len(turns)):
            if values[i] < values[i + 1] >= values[i + 2]:
                bounds = (turns[max(i - 1, 0)], turns[min(i + 1, len(turns) - 1)])
                peak = minimize_scalar(
                    lambda turn: -value(float(turn)), bounds=bounds, options={"xatol": 2e-5}
                )
                found.append((-float(peak.fun), float(peak.x)))
        return float(max(found)[1])
