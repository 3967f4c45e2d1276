"""What would let a function meet a limit that no plan can. Each remedy is tried first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from hfmodels.display import rounded_down
from hfmodels.inspection.evaluation import repeating
from hfmodels.inspection.item import MAX_CHANNELS, HiddenFunction, has_costs, is_steady, worsens
from hfmodels.inspection.limits import Limits
from hfmodels.process import PowerLaw

SHORTER_CHECK = "adding a check at an interval of"
_MOST_CYCLES = 5000
_ASSUMED_COMMON_CAUSE = 0.1
_LONGER_LIVES = (2, 3, 5, 10, 30, 100, 1000)


@dataclass(frozen=True)
class Remedies:
    """Changes to a question that has no answer. `life` is an age of restoration that is kept."""

    item: HiddenFunction
    horizon: float | None
    limits: Limits
    checks: Sequence[float]
    life: float | None = None

    def sentence(self) -> str:
        """Return a sentence that lists the changes which were seen to work."""
        found = [*self._shorter_check(), *self._restoration(), *self._better_unit()]
        if self.limits.confidence and self._works(confident=False):
            found.insert(0, "gathering more records, if they bear out the present estimate")
        if not found:
            return "None of the usual changes, made by itself, was found to be enough."
        lead = "Any one of these would meet it:" if len(found) > 1 else "It would be met by"
        return f"{lead} {'; '.join(found)}."

    def _shorter_check(self) -> Iterator[str]:
        for interval in _halvings(min(self.checks, default=0)):
            if replace(self, checks=[interval])._works():
                yield f"{SHORTER_CHECK} {rounded_down(interval)}"
                return

    def _restoration(self) -> Iterator[str]:
        if self.item.restoration_cost is not None or not worsens(self.item):
            return
        step = min(self.checks, default=0)
        for age in _halvings(self.life or self.horizon or 0):
            life = max(age // step, 1) * step if step else age
            if replace(self, life=life)._works():
                costed = has_costs(vars(self.item))
                column = "restoration_cost" if costed else "current_restoration_age"
                yield f"restoring the unit at an age of {rounded_down(life)} (give {column})"
                return

    def _better_unit(self) -> Iterator[str]:
        item = self.item
        if item.coverage < 1 and self._works(coverage=1):
            yield "using a test that finds every fault"
        common = _ASSUMED_COMMON_CAUSE if item.common_cause is None else item.common_cause
        more = item.channels + 1
        if more <= MAX_CHANNELS and self._works(channels=more, common_cause=common):
            yield f"adding a redundant channel, with a common cause of {100 * common:g}%"
        for factor in _LONGER_LIVES:
            if self._works(longer=factor):
                yield f"fitting a unit that lasts {factor} times as long"
                return

    def _works(self, *, confident: bool = True, longer: float = 1, **changes: float) -> bool:
        """Say whether a plan that the question allows keeps the limits for a changed item."""
        bare, estimate = Limits(self.limits.max_mfdt, self.limits.max_mean_mfdt), self.item.process

        def keeps(interval: float, life: float | None) -> bool:
            def load(process: PowerLaw) -> float:
                law = PowerLaw(scale=process.scale * longer, shape=process.shape)
                changed = replace(self.item, process=law, **changes)  # type: ignore[arg-type]
                if has_costs(vars(changed)):  # a price that is never used
                    changed = replace(changed, restoration_cost=0)
                return repeating(changed, interval, life, self.horizon)._load(bare)

            confidence = self.limits.confidence if confident else None
            return load(estimate) <= 1 and (
                not confidence or load(estimate._worst_plausible(confidence, load)) <= 1
            )

        return any(keeps(*trial) for trial in self._trials())

    def _trials(self) -> Iterator[tuple[float, float | None]]:
        """Yield a few of the intervals and lives that the question allows."""
        span = self.life or self.horizon or 0
        for interval in [min(self.checks)] if self.checks else [span / 10, span / 100]:
            if (self.horizon or span) / interval > _MOST_CYCLES:
                continue
            if span or is_steady(self.item):
                yield interval, self.life
            if self.item.restoration_cost is not None and worsens(self.item):
                yield interval, interval


def _halvings(time: float) -> Iterator[float]:
    """Yield round times, each about half the one before."""
    for times in range(1, 11 if time else 0):
        yield float(f"{time / 2**times:.2g}")
