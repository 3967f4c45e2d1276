"""Stretches of relative age, and the growth of x ** shape over them."""

import numpy as np

from hfmodels.errors import Array
from hfmodels.estimation.solving import Reals


class Stretches:
    """Stretches from `start` to `end`, each of which counts `weight` times in a total.

    The methods take one shape or an array of them, and give each a row or a total of its own.
    Slopes are derivatives in the logarithm of the shape.
    """

    def __init__(self, start: Array, end: Array, weight: Reals = 1.0) -> None:
        self.start, self.end, self.weight = start, end, np.full(len(end), weight)
        with np.errstate(divide="ignore"):
            self._log_end = np.log(end)
            self._log_ratio = np.maximum(np.log(start / end), -1e9)  # finite, for the slopes
        self._log_oldest = float(self._log_end.max())

    def log_growth(self, shape: Reals) -> Array:
        """Return ln(end ** shape - start ** shape), which keeps its digits and cannot underflow."""
        column: Array = np.asarray(shape)[..., None]
        return column * self._log_end + np.log(-np.expm1(column * self._log_ratio))

    def log_growth_slope(self, shape: Reals) -> Array:
        """Return the slope of `log_growth`."""
        column: Array = np.asarray(shape)[..., None]
        log_ratio = column * self._log_ratio
        return column * self._log_end + (log_ratio + log_ratio / np.expm1(log_ratio))

    def log_total(self, shape: Reals) -> tuple[Array, Array]:
        """Return the logarithm of the total growth, and its slope."""
        column: Array = np.asarray(shape)[..., None]
        log_end, log_ratio = column * (self._log_end - self._log_oldest), column * self._log_ratio
        end, new_share = np.exp(log_end), -np.expm1(log_ratio)
        total = (end * new_share) @ self.weight
        moment = (end * (log_end * new_share - log_ratio * (1 - new_share))) @ self.weight
        oldest = shape * self._log_oldest
        return oldest + np.log(total), oldest + moment / total
