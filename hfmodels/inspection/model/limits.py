"""The kinds of limit on unavailability, and how a plan stands against each."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hfmodels.errors import number
from hfmodels.process import PowerLaw

ROUNDING = 1e-9
"""The share by which a figure may pass its limit through rounding alone."""


class Limited(NamedTuple):
    """What one kind of limit is on: a `figure` of `Figures`, and three ways to name it."""

    figure: str
    smooth: str
    """The figure, or those of each cycle, of which it is the highest. An optimizer needs them."""
    word: str
    """One word, for a table's cell."""
    noun: str
    """What goes before "of 0.05"."""
    phrase: str
    """What goes after "the"."""


LIMITED = {
    "max_mfdt": Limited("worst_mfdt", "mfdt_by_cycle", "worst", "MFDT", "worst cycle's MFDT"),
    "max_mean_mfdt": Limited("highest_mean_mfdt", "mean_mfdt", "mean", "mean MFDT", "mean MFDT"),
    "max_peak": Limited(
        "peak_unavailability", "peak_by_cycle", "peak", "peak unavailability", "peak unavailability"
    ),
}
"""Each kind of limit, by the name of its argument and its column."""


@dataclass(frozen=True)
class Limits:
    """The limits that a plan must keep, and with a `confidence`, how surely.

    They must hold for the item's own process and for each of `plausible_processes`. A search
    fills those in: they are the processes in the records' region that do its plan most harm.
    """

    max_mfdt: float | None = None
    max_mean_mfdt: float | None = None
    max_peak: float | None = None
    confidence: float | None = None
    plausible_processes: tuple[PowerLaw, ...] = ()

    def __post_init__(self) -> None:
        for name in (*LIMITED, "confidence"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, number(name, value, "fraction"))

    @cached_property
    def given(self) -> dict[str, float]:
        """Each limit that is given, by its name."""
        return {name: value for name in LIMITED if (value := getattr(self, name))}

    def __bool__(self) -> bool:
        return bool(self.given)

    def __str__(self) -> str:
        return " and ".join(f"{name}={value:g}" for name, value in self.given.items())


class Standing(NamedTuple):
    """The `value` of the figure that a limit is on, beside that `limit`, whose name is `kind`.

    With a `confidence`, the value is the highest in that region of the records.
    """

    kind: str
    value: float
    limit: float
    confidence: float | None

    @property
    def broken(self) -> bool:
        """Whether the figure is over its limit."""
        return self.value > self.limit * (1 + ROUNDING)

    def text(self, fewest: int = 4) -> str:
        """Write the figure, with enough digits to show on which side of its limit it lies."""
        for digits in range(fewest, 12):
            text = f"{self.value:.{digits}g}"
            if (float(text) > self.limit) == self.broken:
                return text
        return f"{self.limit:g}"
