"""What each task's records show, in figures, in words and in a report."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hfmodels.display import as_text
from hfmodels.errors import InputError
from hfmodels.estimation.fit import Fit
from hfmodels.files.records import Records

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
        """Return what was found, in plain words."""
        fit, unit = self.fit, f" {self.records.time_unit}" if self.records.time_unit else ""
        if fit is None:
            return [self.problem]
        kind = "The failure log has" if self.records.kind == "failures" else "The inspections found"
        lines = [
            f"{kind} {fit.failures:,} failure{'s' * (fit.failures > 1)} on {fit.units:,} "
            f"unit{'s' * (fit.units > 1)}, up to an age of {as_text(fit.oldest_age)}{unit}."
        ]
        if any(name.endswith(" (2)") for name in self.records.unit):
            lines.append("Each life or spell of observation counts as a unit.")
        if self.records.from_new:
            lines.append(FROM_NEW)
        low, high = map(as_text, fit.scale_bounds)
        lines.append(
            f"One failure is expected by {as_text(fit.scale)}{unit}, the scale (95% "
            f"profile-likelihood bounds {low} to {high})."
        )
        lines += _trend(fit)
        if (fit.serial_correlation_p or 1) < 0.05:
            lines.append(
                f"Successive gaps between failures are related (p = "
                f"{fit.serial_correlation_p:.2g}), which the model does not allow for, so the "
                f"bounds may be too narrow."
            )
        bands = fit.found_and_expected()
        if (np.abs(bands.found - bands.expected) > 3 * bands.error + 1).any():
            lines.append(
                "At some ages the failures found are far from those expected. Look at the plot "
                "before you rely on the fit."
            )
        return lines


def find(records: Records, name: str, shape: float | None, coverage: float) -> Finding:
    """Fit one task's records. If they have no estimate, the finding says why."""
    try:
        return Finding(records.task or name, records, records.fit(shape=shape, coverage=coverage))
    except InputError as error:
        return Finding(
            records.task or name, records, None, str(error).replace("shape=,", "--shape,")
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


def report(findings: Sequence[Finding], source: str, notices: Sequence[str]) -> str:
    """Return the HTML report."""
    from hfmodels.planning.html import bullets, page, picture, table, tag

    sections = []
    for number, each in enumerate(findings):
        figures = [
            (name, " to ".join(map(as_text, v)) if isinstance(v, tuple) else v)
            for name, v in each.row().items()
            if name in _FIGURES and v is not None
        ]
        drawn = (
            [picture(figure([each]), "The records beside the fit")]
            if each.fit and number < 500
            else []
        )
        sections.append(
            tag(
                "section",
                tag("h2", each.name),
                bullets(each.sentences()),
                *drawn,
                *[table(("Figure", "Value"), figures)] * bool(figures),
            )
        )
    assumptions = (
        "Failures follow a power law in age, and all units of a task share it.",
        "A repair leaves a unit as old as it was, and a restoration makes it new.",
        "Each failure, or each inspection's result, is independent of the others.",
    )
    return page(
        f"What the records in {source} show",
        *(tag("p", n, class_="caution") for n in notices),
        tag("h2", "Assumptions"),
        bullets(assumptions),
        *sections,
    )


def _trend(fit: Fit) -> list[str]:
    if fit.likelihood_ratio_p is None:
        return [f"The shape was held at {fit.shape:g}."]
    low, high = fit.shape_bounds
    if low <= 1 <= high:
        verdict = "The records do not show a trend with age, but do not rule one out"
    else:
        verdict = (
            "The unit wears out: failures come more often with age"
            if low > 1
            else "Failures become rarer with age"
        )
    tests = {
        "likelihood ratio": fit.likelihood_ratio_p,
        "Laplace": fit.laplace_p,
        "MIL-HDBK-189": fit.mil_hdbk_189_p,
    }
    chances = ", ".join(f"{name} p = {p:.2g}" for name, p in tests.items() if p is not None)
    return [
        f"The shape is {fit.shape:.3g} (bounds {low:.3g} to {high:.3g}).",
        f"{verdict} ({chances}).",
    ]
