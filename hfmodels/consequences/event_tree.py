"""The event tree of operational consequences (Ahmadi 2007, Paper II)."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from hfmodels.display import Summary
from hfmodels.errors import InputError, instance, number, one_of

if TYPE_CHECKING:
    import pandas as pd

PHASES = ("before take-off", "take-off", "climb", "cruise", "approach and landing")
NO_FAILURE = "no failure"
_BOTH = "airborne and ground delay"
_ABNORMAL = dict(
    zip(PHASES[1:], ("aborted take-off", "turn-back", "diversion", "diversion"), strict=True)
)
CONSEQUENCES = (
    "none",
    "airborne delay",
    "ground delay",
    _BOTH,
    *dict.fromkeys(_ABNORMAL.values()),
    "touch-and-go",
)
_QUESTIONS = ("deferrable", "restricted_if_deferrable", "restricted_if_not_deferrable", "abnormal")

Branch = float | Mapping[str, float] | None


@dataclass(frozen=True, kw_only=True)
class Scenario(Summary):
    """One path through an :class:`EventTree`, with the paper's `number` for it.

    It has the `phase`, the answers `deferrable`, `restricted` and `abnormal` (None where the
    question is not asked), the `consequence`, and its `probability` for one failure. `inferred`
    says that the paper's text leaves its place or its consequence open, and the choice is ours.
    """

    number: int
    phase: str
    deferrable: bool | None
    restricted: bool | None
    abnormal: bool | None
    consequence: str
    inferred: bool
    probability: float


@dataclass(frozen=True, kw_only=True)
class EventTree(Summary):
    """The 25 scenarios that follow from when a failure shows and what it then demands.

    Each branch takes one probability for all phases, or a mapping by phase. It may be left out
    only where no failure can reach it.

    Parameters
    ----------
    phases
        The share of the failures that show in each phase: ``"before take-off"``,
        ``"take-off"``, ``"climb"``, ``"cruise"`` and ``"approach and landing"``. The shares must
        sum to 1. One for ``"no failure"`` goes to scenario 25.
    deferrable
        The chance that the repair may wait.
    restricted_if_deferrable, restricted_if_not_deferrable
        The chance that the flight is then restricted, as in height or speed.
    abnormal
        The chance of an abnormal procedure, for a failure in flight that cannot wait and
        restricts the flight.

    References
    ----------
    Ahmadi (2007). *An Assessment of Operational Consequences of Failures to Support Aircraft
    Scheduled Maintenance Program Development.* Thesis, Luleå University of Technology. Paper II,
    with the rates of its Eq. 1.

    Examples
    --------
    >>> import hfmodels as hf
    >>> tree = hf.EventTree(
    ...     phases={"before take-off": 1}, deferrable=0, restricted_if_not_deferrable=0)
    >>> cost = tree.annual_cost({"ground delay": 4200}, failure_rate=1.12e-5, utilization=3000)
    >>> round(cost, 2)
    141.12
    """

    phases: Mapping[str, float]
    deferrable: Branch = None
    restricted_if_deferrable: Branch = None
    restricted_if_not_deferrable: Branch = None
    abnormal: Branch = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "phases", _by_phase("phases", self.phases, (*PHASES, NO_FAILURE)))
        if abs((total := sum(self.phases.values())) - 1) > 1e-9:
            raise InputError(
                f"The shares in phases sum to {total:.10g}, and must sum to 1. Give what does not "
                f"show in any phase to {NO_FAILURE!r}."
            )
        for name in _QUESTIONS:
            given = getattr(self, name)
            if isinstance(given, Mapping):
                known = PHASES[1:] if name == "abnormal" else PHASES
                object.__setattr__(self, name, _by_phase(name, given, known))
            elif given is not None:
                object.__setattr__(self, name, number(name, given, "probability"))
        self.scenarios  # noqa: B018 - refuses now if a branch that is reached was left out

    @cached_property
    def scenarios(self) -> tuple[Scenario, ...]:
        """The 25 scenarios, in the paper's order."""
        paths = [(phase, *path) for phase in PHASES for path in self._paths(phase)]
        paths.append((NO_FAILURE, None, None, None, "none", self.phases.get(NO_FAILURE, 0.0)))
        return tuple(
            Scenario(
                number=n,
                phase=phase,
                deferrable=deferrable,
                restricted=restricted,
                abnormal=abnormal,
                consequence=consequence,
                inferred=n in (3, 8, 9, 12, 13, 14, 18, 19, 23, 24),
                probability=chance,
            )
            for n, (phase, deferrable, restricted, abnormal, consequence, chance) in enumerate(
                paths, 1
            )
        )

    def rates(self, failure_rate: float) -> dict[int, float]:
        """Return each scenario's rate, by its number (Eq. 1).

        Returns
        -------
        dict
            The occurrences of each scenario, in the unit of the failure rate.
        """
        rate = number("failure_rate", failure_rate, "non-negative")
        return {each.number: rate * each.probability for each in self.scenarios}

    def consequence_rates(self, failure_rate: float) -> dict[str, float]:
        """Return each consequence's rate, summed over its scenarios.

        Returns
        -------
        dict
            The occurrences of each consequence by its name, in the unit of the failure rate.
        """
        rates = self.rates(failure_rate)
        return {
            name: sum(rates[each.number] for each in self.scenarios if each.consequence == name)
            for name in CONSEQUENCES
        }

    def cost_per_failure(self, costs: Mapping[str, float]) -> float:
        """Return the expected cost of one failure, from the cost of each consequence.

        The consequences are ``"airborne delay"``, ``"ground delay"``, ``"airborne and ground
        delay"``, ``"aborted take-off"``, ``"turn-back"``, ``"diversion"``, ``"touch-and-go"`` and
        ``"none"``. Each that can occur needs a cost, but for ``"none"``. The cost of a procedure
        should include the delay that follows it.

        Returns
        -------
        float
            The mean of the costs, weighted by the scenarios' probabilities.
        """
        instance("costs", costs, Mapping)
        for name in costs:
            one_of("A consequence in costs", name, CONSEQUENCES)
        prices = {"none": 0.0} | {
            k: number(f"costs[{k!r}]", v, "non-negative") for k, v in costs.items()
        }
        chances = {name: chance for name, chance in self.consequence_rates(1).items() if chance}
        if missing := [name for name in chances if name not in prices]:
            raise InputError(
                f"costs lacks {', '.join(missing)}, which this tree can lead to. Give a cost for "
                "each, as 0 if it has none."
            )
        return sum(chance * prices[name] for name, chance in chances.items())

    def annual_cost(
        self,
        costs: Mapping[str, float],
        *,
        failure_rate: float,
        utilization: float,
        quantity: int = 1,
    ) -> float:
        """Return the cost for one aircraft in a year.

        `failure_rate` is for one unit and one flight hour, `utilization` is the flight hours in a
        year, and `quantity` is the number of such units on the aircraft.

        Returns
        -------
        float
            The expected cost in a year, in the currency of the costs.
        """
        return (
            self.cost_per_failure(costs)
            * number("failure_rate", failure_rate, "non-negative")
            * number("utilization", utilization, "non-negative")
            * number("quantity", quantity, "count")
        )

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with a row for each scenario."""
        import pandas as pd

        return pd.DataFrame(list(map(asdict, self.scenarios))).set_index("number")

    def _paths(
        self, phase: str
    ) -> Iterator[tuple[bool | None, bool | None, bool | None, str, float]]:
        def split(name: str, reached: float) -> tuple[float, float]:
            given = getattr(self, name)
            chance = given.get(phase) if isinstance(given, Mapping) else given
            if chance is None and reached:
                raise InputError(f"Give {name} for the phase {phase!r}: a failure can get there.")
            return reached * (chance or 0), reached * (1 - (chance or 0))

        waits, urgent = split("deferrable", self.phases.get(phase, 0.0))
        restricted, free = split("restricted_if_deferrable", waits)
        yield True, True, None, "airborne delay", restricted
        yield True, False, None, "none", free
        restricted, free = split("restricted_if_not_deferrable", urgent)
        if phase in _ABNORMAL:
            abnormal, normal = split("abnormal", restricted)
            yield False, True, True, _ABNORMAL[phase], abnormal
            yield False, True, False, "touch-and-go" if phase == PHASES[-1] else _BOTH, normal
        else:
            yield False, True, None, _BOTH, restricted
        yield False, False, None, "ground delay", free

    def _summary(self) -> dict[str, object]:
        return {name: chance for name, chance in self.consequence_rates(1).items() if chance}


def _by_phase(name: str, given: Mapping[str, float], known: tuple[str, ...]) -> dict[str, float]:
    instance(name, given, Mapping)
    for phase in given:
        one_of(f"A phase in {name}", phase, known)
    return {phase: number(f"{name}[{phase!r}]", p, "probability") for phase, p in given.items()}
