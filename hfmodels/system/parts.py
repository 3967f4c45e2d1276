"""A system of parts with lifetimes and costs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.display import Summary
from hfmodels.errors import Array, InputError, instance, number, numbers
from hfmodels.system.importance import Importance
from hfmodels.system.integrate import integrate
from hfmodels.system.lifetime import Lifetime
from hfmodels.system.model import Model
from hfmodels.system.structure import Structure, logic_of


@dataclass(frozen=True, kw_only=True)
class Component(Summary):
    """A part that can be replaced by a new one.

    Parameters
    ----------
    lifetime
        A :class:`PowerLaw`, whose first failure has a Weibull distribution, or a continuous SciPy
        distribution with its parameters set.
    scheduled_cost
        :math:`CS_i`, the cost of a planned replacement.
    unscheduled_cost
        :math:`CU_i`, the cost of a replacement after the system has failed.
    """

    lifetime: Any
    scheduled_cost: float
    unscheduled_cost: float

    def __post_init__(self) -> None:
        Lifetime(self.lifetime)
        for name in ("scheduled_cost", "unscheduled_cost"):
            object.__setattr__(self, name, number(name, getattr(self, name), "non-negative"))

    def _summary(self) -> dict[str, object]:
        return {**vars(self), "lifetime": repr(self.lifetime)}


@dataclass(frozen=True, kw_only=True)
class System(Summary):
    """A structure with a :class:`Component` for each of its parts, all new at time 0.

    Its methods describe the system with no maintenance, and broadcast over times. The equations
    are those of Bozoudis, Lappas and Kottas (2018).

    References
    ----------
    Bozoudis, Lappas and Kottas (2018). Use of cost-adjusted importance measures for aircraft system
    maintenance optimization. *Aerospace* 5(3), 68. Eqs. 1 and 3.

    Examples
    --------
    >>> import hfmodels as hf
    >>> part = hf.Component(
    ...     lifetime=hf.PowerLaw.constant(rate=0.001), scheduled_cost=1, unscheduled_cost=2)
    >>> pair = hf.System(structure=hf.parallel("a", "b"), components={"a": part, "b": part})
    >>> round(pair.mean_time_to_failure())
    1500
    """

    structure: Structure
    components: Mapping[str, Component]

    def __post_init__(self) -> None:
        instance("structure", self.structure, Structure)
        instance("components", self.components, Mapping)
        if odd := sorted(map(str, set(self.components) ^ set(self.structure.parts))):
            raise InputError(
                f"components and structure must name the same parts, but only one of them has "
                f"{', '.join(odd[:10])}."
            )
        for name, component in self.components.items():
            instance(f"components[{name!r}]", component, Component)
        object.__setattr__(self, "components", dict(self.components))

    def reliability(self, time: ArrayLike) -> Array:
        """Return :math:`R(t)`, the chance that the system still works (Eq. 1)."""
        ages, shape = self._ages(time)
        return self._model.state(ages).reliability.reshape(shape)[()]

    def unreliability(self, time: ArrayLike) -> Array:
        """Return :math:`Q(t)`, the chance that it has failed. Tiny ones keep their digits."""
        ages, shape = self._ages(time)
        return self._model.state(ages).unreliability.reshape(shape)[()]

    def failure_rate(self, time: ArrayLike) -> Array:
        """Return :math:`-R'(t)/R(t)`, which is NaN where R is 0."""
        ages, shape = self._ages(time)
        return self._model.failure_rate(ages).reshape(shape)[()]

    def importance(self, time: ArrayLike) -> Importance:
        """Return each part's :class:`Importance` at these times.

        Returns
        -------
        Importance
            Every measure, as a mapping from a part's name to its value at each time.
        """
        ages, shape = self._ages(time)
        return Importance(self._model.state(ages), shape)

    def mean_reliability(self, horizon: float) -> float:
        """Return the mean of R from 0 to the horizon."""
        span = number("horizon", horizon, "positive")
        edges = self._model.edges
        return self._area(np.append(edges[edges < span], span)) / span

    def mean_time_to_failure(self) -> float:
        """Return the integral of R over all time (Eq. 3), which a heavy tail makes infinite."""
        edges = self._model.edges
        return np.inf if edges[-1] > 1e290 else self._area(edges)

    def barlow_proschan(self) -> dict[str, float]:
        """Return each part's chance of being the one whose failure fails the system."""
        model = self._model
        shares = integrate(lambda times: model.causes(self._ages(times)[0])[0], model.edges)
        return {name: float(shares[model.logic.rows[name]]) for name in self.structure.parts}

    @cached_property
    def _model(self) -> Model:
        logic = logic_of(self.structure)
        parts = [self.components[name] for name in logic.names]
        costs = np.array([(part.scheduled_cost, part.unscheduled_cost) for part in parts]).T
        return Model(logic, [Lifetime(part.lifetime) for part in parts], costs[0], costs[1])

    def _ages(self, time: ArrayLike) -> tuple[Array, tuple[int, ...]]:
        times = numbers("time", time, "non-negative")
        return self._model.ages_from_new(times.ravel()), times.shape

    def _area(self, edges: Array) -> float:
        return float(integrate(lambda times: self.reliability(times)[None], edges)[0])

    def _summary(self) -> dict[str, object]:
        parts = {
            name: f"{part.lifetime!r}, costs {part.scheduled_cost:g} and {part.unscheduled_cost:g}"
            for name, part in self.components.items()
        }
        return {"structure": repr(self.structure), **{f"part {k}": v for k, v in parts.items()}}


def model_of(system: System) -> Model:
    """Return the form in which a system is calculated. It is made once, on first use."""
    return system._model
