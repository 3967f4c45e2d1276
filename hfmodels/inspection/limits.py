"""Limits on the MFDT, and how near equal cycles come to them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from hfmodels.errors import Array, number
from hfmodels.inspection.cost import settled_age, summed_losses
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.unavailability import Method, cycle_mfdt
from hfmodels.process import PowerLaw

SAFE_SIDE = 1 - 1e-11
"""An interval that is solved for is shortened by this factor, so that rounding cannot breach."""


@dataclass(frozen=True)
class Limits:
    """Limits on the MFDT of every cycle and on its mean, and other processes to hold to them."""

    max_mfdt: float | None = None
    max_mean_mfdt: float | None = None
    doubts: tuple[PowerLaw, ...] = ()
    confidence: float | None = None

    def __post_init__(self) -> None:
        for name in ("max_mfdt", "max_mean_mfdt"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, number(name, value, "fraction"))

    def __bool__(self) -> bool:
        return bool(self.max_mfdt or self.max_mean_mfdt)

    def __str__(self) -> str:
        given = {"max_mfdt": self.max_mfdt, "max_mean_mfdt": self.max_mean_mfdt}
        return " and ".join(f"{name}={value:g}" for name, value in given.items() if value)

    def items(self, item: HiddenFunction) -> Iterator[HiddenFunction]:
        """Yield the item as it is estimated, and then with each doubted process."""
        yield item
        for process in self.doubts:
            yield replace(item, process=process)

    def load(self, worst: Callable[[], Array | float], mean: Callable[[], Array | float]) -> Array:
        """Return the highest share of a limit that is used. At most 1 is within the limits."""
        return np.maximum(
            worst() / self.max_mfdt if self.max_mfdt else 0.0,
            mean() / self.max_mean_mfdt if self.max_mean_mfdt else 0.0,
        )

    def load_of_cycles(
        self,
        item: HiddenFunction,
        interval: Array,
        count: Array,
        start_age: float,
        restore: bool,
        method: Method,
    ) -> Array:
        """Return the load of equal cycles. With restoration, the first life counts too."""
        renewals: list[Array | float] = [0.0]
        if restore and item.restoration_effect < 1:
            settled = settled_age(item, interval * count)
            renewals = [settled] if item.process.shape >= 1 and not self.doubts else [settled, 0.0]
        lives = [(each, start_age + v, v) for each in self.items(item) for v in renewals]
        simple: Method = "exact" if method == "exact" else "midpoint"
        return self.load(
            lambda: np.max(
                [worst_mfdt(it, interval, count, a, v, method) for it, a, v in lives], axis=0
            ),
            lambda: (
                np.max(
                    [summed_losses(it, interval, count, a, v, simple)[1] for it, a, v in lives],
                    axis=0,
                )
                / count
            ),
        )

    def met_by_constant_inspection(
        self, item: HiddenFunction, span: float, start_age: float, method: Method
    ) -> bool:
        """Say whether inspecting often enough keeps the limits over a span with no restoration.

        However often one inspects, the faults that inspections miss stay.
        """
        endless = (np.array(span / 1e15), np.array(1e15))
        return item.coverage == 1 or bool(
            self.load_of_cycles(item, *endless, start_age, False, method) < 1
        )

    def longest_intervals(
        self, item: HiddenFunction, counts: Array, restore: bool, method: Method
    ) -> Array:
        """Return the longest interval at which each count of cycles from new keeps the limits.

        At a fixed count the load grows with the interval, and its logarithm is nearly a straight
        line in the interval's. So secant steps, kept within a bracket, settle in a few rounds.
        """
        slope = np.full(counts.shape, item.process.shape)
        limit = min(self.max_mfdt or 1, self.max_mean_mfdt or 1)
        x = np.log(item.process.scale / counts) + np.log(limit * counts) / slope
        low, high = np.full((2, len(counts)), [[-np.inf], [np.inf]])
        before = None
        for _ in range(200):
            load = self.load_of_cycles(item, np.exp(x), counts, 0.0, restore, method)
            y = np.log(np.maximum(load, 1e-300))
            low, high = np.where(y <= 0, x, low), np.where(y > 0, x, high)
            if (
                (np.abs(y) < 1e-12 * min(item.process.shape, 1))
                | (high - low < 1e-13 * np.maximum(np.abs(x), 1))
            ).all():
                break
            with np.errstate(divide="ignore", invalid="ignore"):
                secant = slope if before is None else (y - before[1]) / (x - before[0])
                slope = np.where((secant > 0) & np.isfinite(secant), secant, slope / 4)
                stepped = x - np.clip(y / slope, -8, 8)
                inside = ((low < stepped) & (stepped < high)) | (stepped == x)
                before, x = (x, y), np.where(inside, stepped, (low + high) / 2)
        return np.asarray(np.exp(x) * SAFE_SIDE)


def worst_mfdt(
    item: HiddenFunction,
    interval: Array,
    count: Array,
    age: Array | float,
    renewed: Array | float,
    method: Method,
) -> Array:
    """Return the highest MFDT of equal cycles. It is that of the first or of the last."""
    last = cycle_mfdt(item, age + (count - 1) * interval, interval, renewed, method)
    if item.process.shape >= 1:
        return last
    return np.maximum(last, cycle_mfdt(item, age + 0 * last, interval, renewed, method))
