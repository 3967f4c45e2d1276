"""The failure process of a repairable unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.display import Summary
from hfmodels.errors import Array, Index, InputError, broadcast, number, numbers


class Edge(NamedTuple):
    """The harmful edge of the region of power laws that some records cannot rule out.

    At each shape the edge has the shortest plausible scale. It is traced by a position from -1, at
    the lowest shape, to 1, at the highest. The two shapes are equal if the shape was held fixed.
    The fields may also be arrays with one edge in each column.
    """

    lowest_shape: float | Array
    highest_shape: float | Array
    oldest_age: float | Array
    levels: Array
    """The Chebyshev series, in the position, of the logarithm of H(`oldest_age`)."""

    @staticmethod
    def side_by_side(edges: Sequence["Edge"]) -> "Edge":
        """Return several edges as one, with a column for each."""
        levels = np.zeros((max(len(edge.levels) for edge in edges), len(edges)))
        for column, edge in zip(levels.T, edges, strict=True):
            column[: len(edge.levels)] = edge.levels
        return Edge._make([*np.array([edge[:3] for edge in edges]).T, levels])

    def take(self, columns: Index) -> "Edge":
        """Return these columns."""
        return Edge._make(np.asarray(field)[..., columns] for field in self)

    def at(self, position: Array) -> tuple[Array, Array]:
        """Return the scale and the shape at each position."""
        # The sine slows the shape down at both ends, where the edge turns back.
        share = (1 + np.sin(np.pi / 2 * position)) / 2
        shape = self.lowest_shape * (self.highest_shape / self.lowest_shape) ** share
        level = np.polynomial.chebyshev.chebval(position, self.levels, tensor=False)
        log_scale = np.log(self.oldest_age) - level / shape
        return np.exp(np.clip(log_scale, -600, 600)), shape


@dataclass(frozen=True, kw_only=True)
class PowerLaw(Summary):
    r"""Failures of a unit that each repair leaves as old as it was.

    This is the non-homogeneous Poisson process of Ahmadi and Kumar (2011), Eq. 1, with
    :math:`H(t) = (t/\alpha)^\beta` failures expected by age :math:`t`. The methods broadcast.

    Parameters
    ----------
    scale
        :math:`\alpha`, the age by which one failure is expected.
    shape
        :math:`\beta`. Above 1 the unit wears out, at 1 its rate is constant, and below 1 it
        improves.

    References
    ----------
    Ahmadi and Kumar (2011). Cost based risk analysis to identify inspection and restoration
    intervals of hidden failures subject to aging. *IEEE Transactions on Reliability* 60(1),
    197–209. Eq. 1 to 3.

    Examples
    --------
    >>> import hfmodels as hf
    >>> process = hf.PowerLaw(scale=10_000, shape=3)
    >>> print(process.expected_failures(20_000))
    8.0
    """

    scale: float
    shape: float

    def __post_init__(self) -> None:
        for name in ("scale", "shape"):
            object.__setattr__(self, name, number(name, getattr(self, name), "positive"))

    @staticmethod
    def constant(*, rate: float) -> "PowerLaw":
        """Return the process of a unit that fails at this rate at every age.

        Returns
        -------
        PowerLaw
            A power law with the shape 1 and the scale 1 / `rate`.
        """
        return PowerLaw(scale=1 / number("rate", rate, "positive"), shape=1)

    def rate(self, age: ArrayLike) -> Array:
        r"""Return the failures per unit of time, :math:`(\beta/\alpha)(t/\alpha)^{\beta-1}`.

        Returns
        -------
        ndarray
            The rate of occurrence of failures (ROCOF) at each age.
        """
        relative = numbers("age", age, "non-negative") / self.scale
        with np.errstate(divide="ignore", over="ignore"):
            return self.shape / self.scale * relative ** (self.shape - 1)

    def expected_failures(self, time: ArrayLike, *, start_age: ArrayLike = 0) -> Array:
        """Return :math:`H(a + t) - H(a)`, for a `time` :math:`t` from `start_age` (Eq. 1).

        Returns
        -------
        ndarray
            The mean number of failures under minimal repair, in the shape to which the arguments
            broadcast.
        """
        length, age = broadcast(
            time=numbers("time", time, "non-negative"),
            start_age=numbers("start_age", start_age, "non-negative"),
        )
        return exposure(self, age, length)[()]

    def reliability(self, time: ArrayLike, *, start_age: ArrayLike = 0) -> Array:
        """Return the chance that a unit which works at `start_age` lasts `time` more (Eq. 3).

        Returns
        -------
        ndarray
            The probability of no failure, in the shape to which the arguments broadcast.
        """
        return np.exp(-self.expected_failures(time, start_age=start_age))

    def failure_probability(self, time: ArrayLike, *, start_age: ArrayLike = 0) -> Array:
        """Return the chance that a unit which works at `start_age` fails within `time` (Eq. 2).

        Returns
        -------
        ndarray
            The probability of at least one failure, in the shape to which the arguments broadcast.

        Examples
        --------
        >>> import hfmodels as hf
        >>> process = hf.PowerLaw(scale=10_000, shape=3)
        >>> print(process.failure_probability(1000, start_age=9000).round(4))
        0.2374
        """
        return -np.expm1(-self.expected_failures(time, start_age=start_age))

    def _edge(self, confidence: float) -> Edge:
        """Answer `plausible_edge`. A process that comes from records overrides this."""
        raise InputError(
            "confidence needs a process that was fitted to records. Use fit_failures or "
            "fit_inspections, or leave out confidence."
        )

    @property
    def _caution(self) -> str | None:
        """Answer `caution_about`. A process that comes from records overrides this."""
        return None


def plausible_edge(process: PowerLaw, confidence: float) -> Edge:
    """Return the most harmful processes that the records behind this one cannot rule out."""
    return process._edge(confidence)


def caution_about(process: PowerLaw) -> str | None:
    """Return what a user must know of a process that rests on very few failures."""
    return process._caution


class Law(Protocol):
    """A power law, or many of them as arrays."""

    @property
    def scale(self) -> float | Array: ...  # noqa: D102

    @property
    def shape(self) -> float | Array: ...  # noqa: D102


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def exposure(process: Law, age: Array, time: Array) -> Array:
    """Return H(age + time) - H(age) for checked arguments.

    It is written as a product, since the difference loses its digits for a short time at a
    great age.
    """
    new = age == 0  # set apart, since a logarithm of infinity is slow
    new_share = new - np.expm1(-process.shape * np.log1p(time / np.where(new, np.inf, age)))
    return np.asarray(np.fmax(((age + time) / process.scale) ** process.shape * new_share, 0))


def time_to_exposure(process: Law, age: Array, failures: Array | float) -> Array:
    """Return the time from `age` in which this many failures are expected."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        so_far = (age / process.scale) ** process.shape
        young = process.scale * (so_far + failures) ** (1 / process.shape) - age
        old = age * np.expm1(np.log1p(failures / so_far) / process.shape)
    return np.where(so_far > failures, old, young)
