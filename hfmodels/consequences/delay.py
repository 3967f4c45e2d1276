"""The cost of a delay, from a tariff or from experts' shares (Ahmadi 2007, Papers II and III)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.display import Summary
from hfmodels.errors import Array, broadcast, instance, number, numbers, one_of

BANDS = ("negligible", "very low", "low", "moderate", "high", "very high")


def delay_cost(
    minutes: ArrayLike, *, short_rate: ArrayLike, long_rate: ArrayLike, long_from: float = 30
) -> Array:
    """Return the cost of a delay, by two rates per minute (Paper II, Table 1).

    A long delay is charged at the long rate from its first minute. The paper does not say which
    rate holds at exactly `long_from` minutes, and we take the long one.

    Returns
    -------
    ndarray
        The cost of each delay, in the currency of the rates.

    References
    ----------
    Ahmadi (2007). *An Assessment of Operational Consequences of Failures to Support Aircraft
    Scheduled Maintenance Program Development.* Thesis, Luleå University of Technology. Paper II,
    Table 1.

    Examples
    --------
    >>> import hfmodels as hf
    >>> print(hf.delay_cost([29, 30, 60], short_rate=30, long_rate=70))
    [ 870. 2100. 4200.]
    """
    length, short, long = broadcast(
        minutes=numbers("minutes", minutes, "non-negative"),
        short_rate=numbers("short_rate", short_rate, "non-negative"),
        long_rate=numbers("long_rate", long_rate, "non-negative"),
    )
    return length * np.where(length < number("long_from", long_from, "non-negative"), short, long)


@dataclass(frozen=True, kw_only=True)
class DelayEstimate(Summary):
    """The cost of a minute's delay, scaled up from the one heading whose cost is known.

    These are the six steps of Paper III, Section 5.1. The result holds only for the kind and the
    length of delay that the experts were asked about.

    Parameters
    ----------
    shares
        Each heading's share of the cost of a delay, as from :func:`pairwise_weights`.
    known, known_cost
        The heading whose cost is known, and that cost for an *hour* of delay.
    operating_cost
        The planned cost of a flight hour.
    max_profit, max_loss
        The profit of a flight hour with no disruption, and its loss with the worst.

    References
    ----------
    Ahmadi (2007). *An Assessment of Operational Consequences of Failures to Support Aircraft
    Scheduled Maintenance Program Development.* Thesis, Luleå University of Technology. Paper III,
    Section 5.1.

    Examples
    --------
    >>> import hfmodels as hf
    >>> hf.DelayEstimate(shares={"crew": 0.25, "rest": 0.75}, known="crew", known_cost=600,
    ...               operating_cost=3500, max_profit=525, max_loss=7000).per_minute
    40.0
    """

    shares: Mapping[str, float]
    known: str
    known_cost: float
    operating_cost: float
    max_profit: float
    max_loss: float

    def __post_init__(self) -> None:
        instance("shares", self.shares, Mapping)
        one_of("known", self.known, self.shares)
        shares = {k: number(f"shares[{k!r}]", v, "positive") for k, v in self.shares.items()}
        object.__setattr__(self, "shares", shares)
        for name in ("known_cost", "operating_cost", "max_loss"):
            number(name, getattr(self, name), "positive")
        number("max_profit", self.max_profit, "non-negative")

    @property
    def by_heading(self) -> dict[str, float]:
        """Each heading's cost per minute."""
        per_share = self.known_cost / 60 / self.shares[self.known]
        return {heading: share * per_share for heading, share in self.shares.items()}

    @property
    def per_minute(self) -> float:
        """The whole cost of a minute's delay."""
        return sum(self.by_heading.values())

    @property
    def share_of_operation(self) -> float:
        """The cost of an hour's delay, over the planned cost of a flight hour."""
        return 60 * self.per_minute / self.operating_cost

    @property
    def band_edges(self) -> Array:
        """The seven edges of the six bands, as shares of the planned cost.

        They run from no impact to that which turns the maximum profit into the maximum loss. The
        paper gives no edges: making the bands equally wide is our choice.
        """
        return np.linspace(0, (self.max_profit + self.max_loss) / self.operating_cost, 7)

    @property
    def band(self) -> str:
        """The word for the impact, from "negligible" to "very high" and anything beyond."""
        return BANDS[int(np.searchsorted(self.band_edges[1:-1], self.share_of_operation, "right"))]

    def _summary(self) -> dict[str, object]:
        names = ("per_minute", "share_of_operation", "band")
        parts = {f"for {heading}": cost for heading, cost in self.by_heading.items()}
        return {**parts, **{name: getattr(self, name) for name in names}}
