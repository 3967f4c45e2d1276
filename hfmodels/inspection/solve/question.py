"""What a search is asked, and what it answers. Both are plain data."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from hfmodels.inspection.item import HiddenFunction, is_steady, known_prices, worsens
from hfmodels.inspection.model.assess import Figures
from hfmodels.inspection.model.limits import Limits, Standing
from hfmodels.inspection.model.unavailability import Method
from hfmodels.process import Edge, plausible_edge

Strategy = Literal["inspect", "inspect and restore", "no task", "redesign"]
Status = Literal["found", "out of reach", "not worthwhile", "past cap", "too uncertain"]


class Question(NamedTuple):
    """Asks for the cheapest plan of one strategy that keeps the limits, or for the `fewest` cycles.

    Whichever of `interval` and `life` is given is held, and the rest is sought. So a question that
    gives all that its strategy has only asks for that plan's figures. With no `horizon` it is
    about the long run. `edge` is that of the records' region, and comes with a confidence.
    """

    item: HiddenFunction
    strategy: Strategy
    limits: Limits
    horizon: float | None = None
    interval: float | None = None
    life: float | None = None
    start_age: float = 0.0
    method: Method = "exact"
    fewest: bool = False
    edge: Edge | None = None

    def holding(self, interval: float, life: float | None) -> "Question":
        """Return the question of one given plan. A life that outlasts the horizon is none."""
        restores = life is not None and life < (self.horizon or np.inf)
        strategy: Strategy = "inspect and restore" if restores else "inspect"
        return self._replace(strategy=strategy, interval=interval, life=life if restores else None)

    @property
    def is_steady(self) -> bool:
        """Whether all cycles of one length are alike, under every plausible process."""
        return is_steady(self.item) and not (self.edge and self.edge.highest_shape != 1)

    @property
    def may_worsen(self) -> bool:
        """Whether some plausible process ends up always failed, unless the unit is restored."""
        return worsens(self.item) or bool(self.edge and self.edge.highest_shape > 1)


def question_about(item: HiddenFunction, limits: Limits, horizon: float | None) -> Question:
    """Return the question of inspection alone, or refuse a confidence that has no region."""
    edge = plausible_edge(item.process, limits.confidence) if limits.confidence else None
    if edge and not limits:
        edge, limits = None, replace(limits, confidence=None)
    return Question(item, "inspect", limits, horizon, edge=edge)


class PlanFigures(NamedTuple):
    """One plan's figures. The first four are the parts of its cost rate."""

    inspection: float
    repair: float
    accident: float
    restoration: float
    worst_mfdt: float
    mean_mfdt: float
    peak_unavailability: float
    oldest_age: float

    @property
    def cost_rate(self) -> float:
        """The expected cost per unit of time."""
        return self.inspection + self.repair + self.accident + self.restoration


def rows_of(figures: Figures) -> list[PlanFigures]:
    """Return the figures of each candidate as plain numbers."""
    columns = [*figures.breakdown, *(getattr(figures, name) for name in PlanFigures._fields[4:])]
    return list(map(PlanFigures._make, np.array(columns).T.tolist()))


def ruin(item: HiddenFunction) -> PlanFigures:
    """Return the long run of having no task, in which the function ends up failed for good."""
    return PlanFigures(0.0, 0.0, known_prices(item).dead_time, 0.0, 1.0, 1.0, 1.0, 0.0)


class Averaging(NamedTuple):
    """What more cycles in each life would do to a plan that may keep its limits by averaging."""

    fragile: bool
    """Whether one more cycle would break a limit."""
    safe_from: float
    """The count from which on the limits are kept. It is infinite if none was found."""


class Outcome(NamedTuple):
    """The best candidate for a question, and whether it is an answer.

    The `status` is one of these:

    - ``"found"``: it keeps the limits.
    - ``"out of reach"``: nothing keeps them, and this candidate comes nearest.
    - ``"not worthwhile"``: there is no limit, and nothing costs less than having no task.
    - ``"past cap"``: the best candidate has more cycles than a plan can hold.
    - ``"too uncertain"``: the search for the most harmful plausible processes did not settle.

    `figures` are at the estimate. `limits` are the question's, with their plausible processes, and
    `highest` has the figure that each kind of limit is on, at its highest among those.
    """

    question: Question
    status: Status
    interval: float | None
    life: float | None
    figures: PlanFigures
    limits: Limits
    highest: dict[str, float]
    averaging: Averaging | None = None

    @property
    def standings(self) -> list[Standing]:
        """Each limit, beside the figure that it is on."""
        return [
            Standing(kind, self.highest[kind], limit, self.limits.confidence)
            for kind, limit in self.limits.given.items()
        ]

    @property
    def usage(self) -> float:
        """The highest share of a limit that the candidate uses."""
        return max((self.highest[k] / limit for k, limit in self.limits.given.items()), default=0)
