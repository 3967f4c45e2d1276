"""The HTML report of what records show, and the part of it that a task's page uses too."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from hfmodels.display import as_text
from hfmodels.files.records import Records, origin_of
from hfmodels.planning.findings import Finding
from hfmodels.planning.report.html import (
    Markup,
    bullets,
    definitions,
    page,
    provenance,
    section,
    table,
    tag,
)
from hfmodels.planning.report.svg import Series, chart

_ASSUMPTIONS = (
    "Failures follow a power law in age, and all units of a task share it.",
    "A repair leaves a unit as old as it was, and a restoration makes it new.",
    "Each failure, or each inspection's result, is independent of the others.",
)
TERMS = {
    "Scale and shape": "They describe how a unit fails. One failure is expected by the age given "
    "by the scale. A shape above 1 means that the unit wears out, 1 is a constant failure rate, "
    "and below 1 it improves with age.",
    "Bounds and p": "The 95% profile-likelihood bounds enclose the values that the records cannot "
    "rule out. A test's p is the chance of records like these if there were no trend, so a p below "
    "0.05 is evidence of one.",
}
_NAMES = {
    "units": "Units",
    "failures": "Failures",
    "oldest_age": "Oldest age",
    "scale": "Scale",
    "scale_bounds": "Bounds on the scale",
    "shape": "Shape",
    "shape_bounds": "Bounds on the shape",
    "log_likelihood": "Log-likelihood",
    **{
        f"{key}{ending}": f"{name}{words}"
        for key, name in (
            ("likelihood_ratio", "Likelihood ratio test"),
            ("laplace", "Laplace test"),
            ("mil_hdbk_189", "MIL-HDBK-189 test"),
            ("serial_correlation", "Serial correlation"),
        )
        for ending, words in (("", ""), ("_p", ", p"))
    },
}


def render(
    findings: Sequence[Finding], options: Mapping[str, object], notices: Sequence[str]
) -> str:
    """Return the report of `hfmodels fit`."""
    source = origin_of(findings[0].records).source
    title = f"What the records in {source.name if source else 'the log'} show"
    opening = section(
        title,
        tag("h1", title),
        *(tag("p", notice, class_="caution") for notice in notices),
        table(
            ("Task", "Failures", "Scale", "Shape", "Cautions"),
            (_summary(finding, number) for number, finding in enumerate(findings)),
        ),
        tag("h2", "Terms"),
        definitions(TERMS.items(), "terms"),
        tag("h2", "Assumptions"),
        bullets(_ASSUMPTIONS),
        *provenance([source], options),
    )
    pages = (section(f.name, *_task(f), id=f"task-{n}") for n, f in enumerate(findings))
    return page(title, opening, *pages)


def _summary(finding: Finding, number: int) -> Sequence[object]:
    link, fit = tag("a", finding.name, href=f"#task-{number}"), finding.fit
    if fit is None:
        return link, None, None, None, "No estimate"
    return link, fit.failures, fit.scale, f"{fit.shape:.3g}", len(finding.cautions()) or None


def _task(finding: Finding) -> Iterator[Markup]:
    yield tag("h2", finding.name)
    yield from (tag("p", caution, class_="caution") for caution in finding.cautions())
    yield evidence(finding)
    row = finding.row()
    figures = [
        (name, " to ".join(map(as_text, value)) if isinstance(value, tuple) else value)
        for key, name in _NAMES.items()
        if (value := row[key]) is not None
    ]
    yield definitions(figures, "inputs")


def evidence(finding: Finding) -> Markup:
    """Return what one task's records show, beside their chart."""
    return tag("div", bullets(finding.statements()), *_chart(finding), class_="evidence")


def _chart(finding: Finding) -> Iterator[Markup]:
    fit, records = finding.fit, finding.records
    age = f"Age ({records.time_unit})" if records.time_unit else "Age"
    if fit is None:
        yield from [_watched(records, age)] if any(records.age) else []
    elif records.kind == "failures":
        frame = fit.mean_cumulative()
        some = frame.iloc[np.unique(np.linspace(0, len(frame) - 1, 60).astype(int))]
        edges = np.append(frame.age, frame.age.iloc[-1])
        yield chart(
            [
                Series("Records", "other", "steps", edges, frame.observed),
                Series("Fit", "proposed", "line", some.age, some.fitted),
            ],
            xlabel=age,
            ylabel="Failures per unit",
            caption="The mean number of failures that a unit has had by each age. If the model "
            "suits the records, the steps stay near the curve.",
        )
    else:
        bands = fit.found_and_expected()
        spread = [
            (bands.expected - 2 * bands.error).clip(lower=0),
            bands.expected + 2 * bands.error,
        ]
        yield chart(
            [
                Series("Expected by the fit", "guide", "range", bands.to_age, np.array(spread)),
                Series("Found", "other", "points", bands.to_age, bands.found),
            ],
            xlabel=age,
            ylabel="Failures",
            caption="The failures found in bands of age, which may differ in width, each drawn "
            "at the age where it ends. A bar covers what the fit expects, give or "
            "take two standard deviations.",
        )


def _watched(records: Records, xlabel: str) -> Markup:
    """Draw how far the units of a log with no fit were watched."""
    seen: dict[str, Counter[float]] = defaultdict(Counter)
    for unit, age, count in zip(records.unit, records.age, records.count, strict=True):
        seen[unit][age] += int(count)
    ages = np.unique(records.age)
    counts = np.zeros(len(ages))
    for own in seen.values():
        visits = sorted(own)
        sizes = [own[age] if records.kind == "inspections" else 1 for age in visits]
        counts += np.append(sizes, 0)[np.searchsorted(visits, ages)]
    return chart(
        [Series("Units", "other", "steps", np.append(0, ages), counts)],
        xlabel=xlabel,
        ylabel="Units watched that far",
        caption="How many units have a record that goes up to each age. The records say nothing "
        "of greater ages.",
    )
