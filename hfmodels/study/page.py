"""Executed notebooks as one HTML page, which needs no script and no other file."""

import re
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from hfmodels import __version__

_STYLE = """
body { font: 17px/1.55 system-ui, sans-serif; color: #222; background: #fff;
       max-width: 50rem; margin: 2rem auto; padding: 0 1rem; }
img { max-width: 100%; } figure { margin: 1.2rem 0; }
figcaption, summary, footer { color: #555; font-size: .9em; } summary { cursor: pointer; }
table { border-collapse: collapse; display: block; overflow-x: auto; margin: 1rem 0; }
th, td { border-bottom: 1px solid #ddd; padding: .25rem .7rem; text-align: left; }
pre { background: #f5f5f5; padding: .6rem; overflow-x: auto; font-size: .82em; }
.math.block { display: flex; align-items: center; gap: 1em; overflow-x: auto; padding: .5em 0; }
.math.block math { flex: 1; }
aside { background: #eaf4fb; border-left: 4px solid #0072b2; padding: .6rem 1rem; }
"""


def render(node: NotebookNode, title: str, values: Mapping[str, object]) -> str:
    """Return the page of a notebook that was run with these values."""
    markdown = _markdown()
    changes = ", ".join(f"<code>{escape(f'{k} = {v!r}')}</code>" for k, v in values.items())
    body = "\n".join(_cell(cell, markdown) for cell in node.cells)
    # The other chapters are not beside this page, so links to them become plain text.
    body = re.sub(r'<a href="(?![a-z]+:|#)[^"]*">(.*?)</a>', r"<em>\1</em>", body, flags=re.DOTALL)
    return _page(
        title,
        f"<aside>This page was run with {changes or 'its default parameters'}.</aside>\n{body}",
    )


def answer_key(
    title: str,
    seed: int,
    students: Iterable[tuple[str, str, Mapping[str, object], Mapping[str, list[NotebookNode]]]],
) -> str:
    """Return a page with each student's name, file and parameters, and the solutions' outputs."""
    markdown, body = _markdown(), [f"<h1>Key: {escape(title)}</h1><p>The seed is {seed}.</p>"]
    for name, file, values, solutions in students:
        drawn = ", ".join(f"{key} = {value!r}" for key, value in values.items())
        body.append(f"<h2>{escape(name)}</h2><aside>{escape(file)}<br>{escape(drawn)}</aside>")
        for exercise, cells in solutions.items():
            body.append(f"<h3>{escape(exercise.capitalize())}</h3>")
            for cell in cells:
                body += (
                    [_output(each, {}, markdown) for each in cell.outputs]
                    if "outputs" in cell
                    else [markdown.render(cell.source)]
                )
    return _page(f"Key: {title}", "\n".join(body))


def _markdown() -> MarkdownIt:
    return MarkdownIt("commonmark").enable("table").use(dollarmath_plugin, renderer=_maths)


def _page(title: str, body: str) -> str:
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title>"
        f"<style>{HtmlFormatter().get_style_defs('.highlight')}{_STYLE}</style></head><body>\n"
        f"{body}\n<footer>Made with hfmodels {__version__}.</footer></body></html>\n"
    )


def _maths(latex: str, options: dict[str, Any]) -> str:
    tag = re.search(r"\\tag\{([^}]*)\}", latex)
    display = "block" if options["display_mode"] else "inline"
    try:
        maths = convert(latex.replace(tag[0], "") if tag else latex, display=display)
    except Exception:  # latex2mathml's errors share no base class
        return f"<code>{escape(latex)}</code>"
    return maths + (f"<span>({escape(tag[1])})</span>" if tag else "")


def _cell(cell: NotebookNode, markdown: MarkdownIt) -> str:
    tags = cell.metadata.get("tags", ())
    if "remove-cell" in tags or cell.cell_type == "raw":
        return ""
    if cell.cell_type == "markdown":
        html = str(markdown.render(cell.source))
    else:
        html = (
            "" if "remove-input" in tags else highlight(cell.source, PythonLexer(), HtmlFormatter())
        )
        if "hide-input" in tags:
            html = _folded("Code", html)
        about = cell.metadata.get("mystnb", {})
        html += "".join(_output(output, about, markdown) for output in cell.outputs)
    return (
        _folded("Solution" if "solution" in tags else "More", html) if "hide-cell" in tags else html
    )


def _output(output: NotebookNode, about: Mapping[str, Any], markdown: MarkdownIt) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        alt = escape(about.get("image", {}).get("alt", ""))
        caption = markdown.renderInline(about.get("figure", {}).get("caption", ""))
        image = f'<img alt="{alt}" src="data:image/png;base64,{data["image/png"].strip()}">'
        return f"<figure>{image}<figcaption>{caption}</figcaption></figure>"
    if "text/markdown" in data:
        return str(markdown.render(data["text/markdown"]))
    text = output.get("text") or data.get("text/plain", "")
    return str(data.get("text/html") or data.get("image/svg+xml") or f"<pre>{escape(text)}</pre>")


def _folded(summary: str, html: str) -> str:
    return f"<details><summary>{summary}</summary>{html}</details>"
