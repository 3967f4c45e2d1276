"""A picture with sliders, as a page that needs no server: every position is computed ahead."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.plots.style import BLUE, GREY, ORANGE, RED

_LOOKS: dict[str, dict[str, Any]] = {
    "main": {"color": BLUE, "line_width": 2},
    "second": {"color": ORANGE, "line_width": 3},
    "guide": {"color": GREY, "line_width": 1.5, "line_dash": "dotted"},
    "limit": {"color": RED, "line_width": 2, "line_dash": "dashed"},
}
_PICK = """
let index = 0
for (const s of sliders) index = index * s.categories.length + s.categories.indexOf(s.value)
const [series, text] = table[index]
sources.forEach((source, i) => {
    const [x, y] = series[i].map((values) => values.map((v) => v ?? NaN))
    source.data = {x, y}
})
readout.text = text
"""


class Frame(NamedTuple):
    """What one position of the sliders shows: x and y for each series, and a sentence."""

    series: Sequence[tuple[ArrayLike, ArrayLike]]
    text: str


@dataclass(frozen=True, kw_only=True)
class Explorer:
    """`sliders` maps each title to its values and its first one, and `show` takes one of each."""

    title: str
    sliders: Mapping[str, tuple[Sequence[Any], Any]]
    series: Mapping[str, str]
    """Each series' label, and its look: main, second, guide, limit or point."""
    show: Callable[..., Frame]
    axes: Mapping[str, Any] = field(default_factory=dict)

    def html(self) -> str:
        """Return the page. It loads Bokeh's scripts from static/js beside it."""
        from bokeh import layouts, models
        from bokeh.embed import file_html
        from bokeh.plotting import figure
        from bokeh.resources import Resources

        def packed(frame: Frame) -> tuple[list[list[list[float | None]]], str]:
            return [[_short(x), _short(y)] for x, y in frame.series], escape(frame.text)

        widgets: Any = models  # Bokeh's own types do not cover the arguments of its models
        frames = [
            packed(self.show(*at))
            for at in product(*(values for values, _ in self.sliders.values()))
        ]
        first = self.show(*(start for _, start in self.sliders.values()))
        options: Any = {
            "height": 330,
            "sizing_mode": "stretch_width",
            "toolbar_location": None,
            "tools": "",
        }
        plot = figure(**options, **self.axes)
        sources = [
            widgets.ColumnDataSource({"x": np.ravel(x), "y": np.ravel(y)}) for x, y in first.series
        ]
        marks = [
            (
                label,
                [
                    plot.scatter(marker="star", size=15, color="black", source=source)
                    if look == "point"
                    else plot.line(source=source, **_LOOKS[look])
                ],
            )
            for (label, look), source in zip(self.series.items(), sources, strict=True)
        ]
        plot.add_layout(
            widgets.Legend(
                items=marks,
                ncols=2,
                border_line_color=None,
                padding=0,
                margin=0,
                label_text_font_size="12px",
            ),
            "above",
        )
        plot.axis.axis_label_text_font_style = "normal"
        readout = widgets.Div(
            text=escape(first.text),
            name="readout",
            sizing_mode="stretch_width",
            styles={"font-size": "14px"},
        )
        sliders = [
            widgets.CategoricalSlider(
                title=title,
                categories=list(map(_label, values)),
                value=_label(start),
                sizing_mode="stretch_width",
                margin=(4, 16),
            )
            for title, (values, start) in self.sliders.items()
        ]
        table = json.dumps(frames, separators=(",", ":"))
        pick = widgets.CustomJS(
            args={"sliders": sliders, "sources": sources, "readout": readout},
            code=f"const table = (window.explorerFrames ??= {table}){_PICK}",
        )
        for slider in sliders:
            slider.js_on_change("value", pick)
        page = layouts.column([*sliders, plot, readout], sizing_mode="stretch_width")
        return file_html(page, Resources(mode="server", root_url="./"), self.title)


def _label(value: object) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _short(values: ArrayLike) -> list[float | None]:
    return [
        float(f"{v:.5g}") if np.isfinite(v) else None
        for v in np.ravel(values).astype(float).tolist()
    ]
