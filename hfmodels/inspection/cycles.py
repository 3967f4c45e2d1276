"""Laying a plan out as single cycles, life after life."""

from typing import NamedTuple

import numpy as np

from hfmodels.errors import Array
from hfmodels.inspection.item import HiddenFunction

SLIVER = 1e-12
"""A share of a span that is only rounding, and so not a cycle of its own."""


class Cycles(NamedTuple):
    """Each cycle's starting age, its length, and the age just after the last restoration."""

    age: Array
    length: Array
    renewed: Array


def covering(interval: float, span: float) -> tuple[float, ...]:
    """Return inspection times at this interval that cover the span, the last cycle cut to fit."""
    return (*(interval * np.arange(1, np.ceil(span / interval * (1 - SLIVER)))).tolist(), span)


def one_life(times: Array, interval: float | None, age: float, renewed: float) -> Cycles:
    """Return the cycles that end at these times, counted from an age."""
    starts = np.append(0.0, times[:-1])
    lengths = times - starts
    if interval is not None:  # the same arithmetic as for equal cycles
        lengths[np.abs(lengths - interval) <= 1e-10 * interval] = interval
    return Cycles(age + starts, lengths, np.full(times.shape, renewed))


def age_after(item: HiddenFunction, life: Array | float, restorations: Array) -> Array:
    """Return the age of a unit that was new, just after so many restorations."""
    effect = item.restoration_effect
    if effect == 1:
        return np.zeros(np.broadcast(life, restorations).shape)
    return np.asarray(life * (1 - effect) / effect * -np.expm1(restorations * np.log1p(-effect)))


def lives_over(
    item: HiddenFunction, times: Array, interval: float | None, horizon: float
) -> tuple[Cycles, int]:
    """Return the cycles of life after life from new up to a horizon, and the restorations."""
    life = float(times[-1])
    restorations = max(int(np.ceil(horizon / life * (1 - SLIVER))) - 1, 0)
    renewed = age_after(item, life, np.arange(restorations + 1.0))
    rest = horizon - restorations * life
    first = one_life(times, interval, 0, 0)
    last = one_life(
        np.append(times[times < rest - SLIVER * horizon], rest), interval, renewed[-1], renewed[-1]
    )
    return Cycles(
        np.append(renewed[:-1, None] + first.age, last.age),
        np.append(np.tile(first.length, restorations), last.length),
        np.append(np.repeat(renewed[:-1], len(times)), last.renewed),
    ), restorations
