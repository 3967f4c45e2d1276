"""Parts of a self-contained HTML report. All text is escaped here."""

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape

from matplotlib import rc_context
from matplotlib.figure import Figure

from hfmodels import __version__
from hfmodels.display import as_text

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
section { border-top: 2px solid #ccc; margin-top: 2.5rem; }
table { border-collapse: collapse; display: block; overflow-x: auto; margin: 1rem 0;
        font-size: .92em; }
th, td { border-bottom: 1px solid #ddd; padding: .25rem .7rem; text-align: left;
         vertical-align: top; }
img { max-width: 100%; } footer { color: #555; margin-top: 3rem; }
.decision, .caution { border-left: 4px solid #0072b2; background: #eaf4fb; padding: .5rem 1rem; }
.decision { font-weight: 600; } .caution { border-color: #d55e00; background: #fdf0e6; }
@media print { section { break-before: page; border: none; } }
"""


class Markup(str):
    """Text that is already HTML."""

    __slots__ = ()


def tag(name: str, *content: object, **attributes: str) -> Markup:
    """Return an element. Whatever in it is not Markup is escaped, and None is a dash."""
    opening = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    inside = (
        c if isinstance(c, Markup) else "–" if c is None else escape(as_text(c)) for c in content
    )
    return Markup(f"<{name}{opening}>{''.join(inside)}</{name}>")


def table(header: Sequence[str], rows: Iterable[Iterable[object]]) -> Markup:
    """Return a table."""
    head = tag("thead", tag("tr", *(tag("th", name) for name in header)))
    return tag(
        "table", head, tag("tbody", *(tag("tr", *(tag("td", c) for c in row)) for row in rows))
    )


def bullets(texts: Iterable[object]) -> Markup:
    """Return a list."""
    return tag("ul", *(tag("li", text) for text in texts))


def picture(figure: Figure, alt: str) -> Markup:
    """Return a figure as an image that is held in the page."""
    svg = io.BytesIO()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "hfmodels"}):
        figure.savefig(svg, format="svg", metadata={"Date": None})
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode('ascii')}"
    return Markup(f'<img alt="{escape(alt)}" src="{source}">')


def page(title: str, *body: Markup) -> str:
    """Return the whole page."""
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    )
    parts = "\n".join(
        (tag("h1", title), *body, tag("footer", f"Made with hfmodels {__version__}."))
    )
    head += f"{tag('title', title)}<style>{_STYLE}</style>"
    return f'<!doctype html>\n<html lang="en"><head>{head}</head>\n<body>{parts}</body></html>\n'
