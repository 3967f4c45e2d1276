"""What a clean record shows. With no failures there is no estimate, but there is a bound."""

from dataclasses import dataclass

import numpy as np

from hfmodels.display import rounded_down
from hfmodels.errors import Array, InputError
from hfmodels.estimation.stretches import Stretches
from hfmodels.process import Edge, PowerLaw


@dataclass(frozen=True, kw_only=True)
class Bound(PowerLaw):
    """The worst process of a given shape that records with no failures cannot rule out."""

    oldest_age: float

    def _edge(self, confidence: float) -> Edge:
        level = self.shape * (np.log(self.oldest_age) - np.log(self.scale))
        return Edge(self.shape, self.shape, self.oldest_age, np.array([level]))


class NoFailuresError(InputError):
    """The records hold no failures, in stretches of age that each count `weights` times."""

    def __init__(self, start: Array, end: Array, weights: Array | float, shape: float | None):
        self._stretches, self._shape = (start, end, weights), shape
        message = "There is no finite estimate: the records hold no failures."
        if bound := self.bound(0.95):
            message += (
                f" At shape {shape:g}, the scale is above {rounded_down(bound.scale)} with 95% "
                "confidence."
            )
        elif end.size:
            rate = -np.log(0.05) / (weights * (end - start)).sum()
            message += (
                " They give a bound if you hold the shape fixed with shape=, at a value that you "
                f"can defend. At shape 1, for example, the rate is below {rate:.3g} with 95% "
                "confidence, but that shape is unsafe for a part that wears out."
            )
        super().__init__(message)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (*self._stretches, self._shape)

    def bound(self, confidence: float) -> Bound | None:
        """Return the process that leaves a clean record only with the chance 1 - confidence.

        It is the one by which the records expect -ln(1 - confidence) failures in all. There is
        none unless the shape is held and some time was watched.
        """
        start, end, weights = self._stretches
        if self._shape is None or not end.size:
            return None
        oldest = float(end.max())
        log_exposure = Stretches(start / oldest, end / oldest, weights).log_total(self._shape)[0]
        log_scale = np.log(oldest) + (log_exposure - np.log(-np.log1p(-confidence))) / self._shape
        scale = float(np.exp(np.clip(log_scale, -600, 600)))
        return Bound(scale=scale, shape=self._shape, oldest_age=oldest)
