"""One view of a part's lifetime, whether it is a PowerLaw or a SciPy distribution."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hfmodels.errors import Array, InputError
from hfmodels.process import PowerLaw


class Lifetime:
    """The time from a part's renewal to its first failure. A PowerLaw gives Weibull's."""

    def __init__(self, law: Any) -> None:
        self._law = law
        if isinstance(law, PowerLaw):
            return
        # SciPy's frozen distributions and its newer random variables name these differently.
        self._log_survival: Callable[[Array], Array] = _method(law, "logsf", "logccdf")
        self._quantile: Callable[[Array], Array] = _method(law, "ppf", "icdf")
        self._density: Callable[[Array], Array] = _method(law, "pdf")
        try:
            with np.errstate(all="ignore"):
                at_zero = -np.expm1(self._log_survival(np.array(0.0)))
        except TypeError:
            at_zero = np.array(np.nan)
        if np.ndim(at_zero) or np.isnan(at_zero):
            raise InputError(
                "lifetime must have one valid value for each parameter, as in "
                "scipy.stats.weibull_min(2, scale=1000)."
            )
        if at_zero > 1e-9:
            raise InputError(
                f"lifetime gives a chance of {at_zero:.3g} to ages of 0 or less. Use a "
                "distribution of positive times, or truncate this one at 0."
            )

    def log_survival(self, age: Array) -> Array:
        """Return the logarithm of the chance of lasting to an age."""
        with np.errstate(all="ignore"):
            if isinstance(self._law, PowerLaw):
                return -((age / self._law.scale) ** self._law.shape)
            logs = self._log_survival(age)  # some distributions give NaN far out in the tail
            return np.where(age > 0, np.where(np.isnan(logs), -np.inf, logs), 0.0)

    def density(self, age: Array) -> Array:
        """Return the density of the age at failure."""
        with np.errstate(all="ignore"):
            if isinstance(self._law, PowerLaw):
                survival = np.exp(self.log_survival(age))
                return np.where(survival > 0, self._law.rate(age) * survival, 0.0)
            return np.where(np.exp(self.log_survival(age)) > 0, self._density(age), 0.0)

    def quantile(self, chance: Array) -> Array:
        """Return the age by which the part has failed with this chance."""
        if isinstance(self._law, PowerLaw):
            return self._law.scale * (-np.log1p(-chance)) ** (1 / self._law.shape)
        return np.maximum(self._quantile(chance), 0)


def _method(law: object, *names: str) -> Any:
    for name in names:
        if hasattr(law, name):
            return getattr(law, name)
    raise InputError(
        f"lifetime must be a PowerLaw or a continuous SciPy distribution, not {law!r}. For a "
        "constant failure rate, use PowerLaw.constant(rate=...)."
    )
