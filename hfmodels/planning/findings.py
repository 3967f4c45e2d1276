"""What each task's records show, in figures, in words and in a plot."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hfmodels.display import as_text, counted
from hfmodels.errors import InputError, PlanWarning
from hfmodels.estimation.fit import Fit, guesses_shape, related_gaps_p, strays_from_records
from hfmodels.files.records import Records, origin_of
from hfmodels.process import PowerLaw, caution_about

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FIGURES = (
    "units",
    "failures",
    "oldest_age",
    "scale",
    "shape",
    "scale_bounds",
    "shape_bounds",
    "log_likelihood",
    *(
        f"{test}{p}"
        for test in ("likelihood_ratio", "laplace", "mil_hdbk_189", "serial_correlation")
        for p in ("", "_p")
    ),
)
MAX_PANELS = 40
FROM_NEW = "Units with no start row are taken as watched from age 0."


@dataclass(frozen=True)
class Finding:
    """One task's records and their fit, or the `problem` that left them without one."""

    name: str
    records: Records
    fit: Fit | None
    problem: str = ""
    other_reading: "Finding | None" = None
    """What a log that may begin in mid-life shows if it does."""

    def row(self) -> dict[str, object]:
        """Return the finding as one row of output."""
        return {
            "name": self.name,
            "kind": self.records.kind,
            **{name: getattr(self.fit, name, None) for name in _FIGURES},
            "time_unit": self.records.time_unit,
            "finding": " ".join(self.sentences()),
        }

    def sentences(self) -> list[str]:
        """Return what was found, and then the cautions."""
        return [*self.statements(), *self.cautions()]

    def statements(self) -> list[str]:
        """Return what was found, in plain words."""
        fit, unit = self.fit, f" {self.records.time_unit}" if self.records.time_unit else ""
        if fit is None:
            return [self.problem]
        kind = "The failure log has" if self.records.kind == "failures" else "The inspections found"
        lines = [
            f"{kind} {counted(fit.failures, 'failure')} on {counted(fit.units, 'unit')}, up to an "
            f"age of {as_text(fit.oldest_age)}{unit}."
        ]
        if origin_of(self.records).restored:
            lines.append("Each life between restorations counts as a unit.")
        if self.records.from_new:
            lines.append(FROM_NEW)
        low, high = map(as_text, fit.scale_bounds)
        lines.append(
            f"One failure is expected by {as_text(fit.scale)}{unit}, the scale (95% "
            f"profile-likelihood bounds {low} to {high})."
        )
        return [*lines, *_trend(fit, late_starts=any(self.records.start_age))]

    def cautions(self) -> list[str]:
        """Return the reasons to doubt the fit."""
        late, lines = origin_of(self.records).late_start, []
        if late and self.other_reading:
            other = self.other_reading.fit
            result = (
                f"the scale would be {as_text(other.scale)} and the shape {other.shape:.3g}."
                if other
                else f"there would be no fit. {self.other_reading.problem}"
            )
            lines.append(f"{late} Confirm it with --start new. With --start first-record, {result}")
        return [*lines, *(fit_cautions(self.fit) if self.fit else ())]


def find(records: Records, name: str, shape: float | None, coverage: float) -> Finding:
    """Fit one task's records. If they have no estimate, the finding says why."""
    reread = origin_of(records).other_reading
    other = find(reread, name, shape, coverage) if reread else None
    fit, problem = None, ""
    try:
        with warnings.catch_warnings(action="ignore", category=PlanWarning):  # it is in `cautions`
            fit = records.fit(shape=shape, coverage=coverage)
    except InputError as error:
        problem = str(error).replace("shape=,", "--shape,")
    return Finding(records.task or name, records, fit, problem, other)


def fit_cautions(fit: PowerLaw) -> Iterator[str]:
    """Yield each reason to doubt a process, if it is a fit."""
    if not isinstance(fit, Fit):
        return
    if caution := caution_about(fit):
        yield caution
    if p := related_gaps_p(fit):
        yield (
            f"Successive gaps between failures are related (p = {p:.2g}), which the model does not "
            "allow for, so the bounds may be too narrow."
        )
    if strays_from_records(fit):
        yield (
            "At some ages the failures found are far from those that the fit expects. Look at its "
            "plot before you rely on it."
        )


def figure(findings: Sequence[Finding]) -> "Figure":
    """Draw each fit against its records, for the first MAX_PANELS that have one."""
    from matplotlib.figure import Figure

    from hfmodels.plots.estimation import found_and_expected, mean_cumulative

    fitted = [(each, each.fit) for each in findings if each.fit][:MAX_PANELS]
    whole = Figure(figsize=(7.4, 3.2 * len(fitted)), layout="constrained")
    for ax, (finding, fit) in zip(
        whole.subplots(len(fitted), squeeze=False).flat, fitted, strict=True
    ):
        draw = mean_cumulative if finding.records.kind == "failures" else found_and_expected
        draw(fit, time_unit=finding.records.time_unit or "", ax=ax)
        ax.set_title(finding.name[:70], parse_math=False, loc="left")
        ax.spines[["top", "right"]].set_visible(False)
    return whole


def _trend(fit: Fit, *, late_starts: bool) -> Iterator[str]:
    if fit.likelihood_ratio_p is None:
        yield f"The shape was held at {fit.shape:g}."
        return
    low, high = fit.shape_bounds
    yield f"The shape is {fit.shape:.3g} (bounds {low:.3g} to {high:.3g})."
    shown = not low <= 1 <= high
    if guesses_shape(fit):
        verdict = "So few failures cannot settle whether the unit wears out"
    elif not shown:
        verdict = "The records do not show a trend with age, but do not rule one out"
    elif low > 1:
        verdict = "The unit wears out: failures come more often with age"
    else:
        verdict = "Failures become rarer with age"
    tests = {
        "likelihood ratio": fit.likelihood_ratio_p,
        "Laplace": fit.laplace_p,
        "MIL-HDBK-189": fit.mil_hdbk_189_p,
    }
    chances = {name: p for name, p in tests.items() if p is not None}
    yield f"{verdict} ({', '.join(f'{name} p = {p:.2g}' for name, p in chances.items())})."
    if guesses_shape(fit) or all((p < 0.05) == shown for p in chances.values()):
        return
    why = (
        "the Laplace and MIL-HDBK-189 tests look only at where the failures fall within each "
        "window of observation, while the likelihood ratio also compares windows at different ages"
        if late_starts
        else "each weighs early and late failures in its own way, so the evidence is not firm"
    )
    yield f"The tests disagree, because {why}. The verdict follows the likelihood ratio."
