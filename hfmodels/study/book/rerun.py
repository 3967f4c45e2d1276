"""What a re-run changes on a page of the built book, as HTML with that page's look."""

import posixpath
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from hfmodels.study.blocks import Block, Code, Html, Picture, Text
from hfmodels.study.book.chapters import label


def book_markdown() -> MarkdownIt:
    """Return a reader of Markdown that leaves maths to the book's MathJax.

    A parameter's text may be in it, so it takes no HTML and no pictures.
    """

    def maths(latex: str, options: dict[str, Any]) -> str:
        return rf"\[{escape(latex)}\]" if options["display_mode"] else rf"\({escape(latex)}\)"

    markdown = MarkdownIt("commonmark", {"html": False, "typographer": True})
    markdown.enable(["table", "smartquotes"]).disable(["image", "autolink"])
    return markdown.use(dollarmath_plugin, renderer=maths)


def changes(
    name: str, html: Path, before: dict[str, list[Block]], after: dict[str, list[Block]]
) -> dict[str, str]:
    """Return the new HTML of each cell whose blocks differ, in a chapter of the book in `html`."""
    page = _Page(name, html)
    return {
        cell: page.write(after.get(cell, []))
        for cell, shown in before.items()
        if after.get(cell) != shown
    }


class _Page:
    """Writes a cell's outputs as Sphinx would."""

    def __init__(self, name: str, html: Path) -> None:
        self.name, self.html, self.markdown = name, html, book_markdown()
        self.markdown.validateLink = self._is_in_book  # type: ignore[method-assign,assignment]

    def write(self, shown: Sequence[Block]) -> str:
        return "\n".join(map(self._block, shown))

    def _block(self, block: Block) -> str:
        match block:
            case Text(markdown):
                return self._text(markdown)
            case Html(html):
                return f'<div class="result">{html}</div>'
            case Code(text):
                printed = f'<div class="highlight"><pre>{escape(text.rstrip())}</pre></div>'
                return f'<div class="printed">{printed}</div>'
            case Picture(alt=alt):  # the page has its caption and its number already
                return f'<figure><img alt="{escape(alt)}" src="{block.address()}"></figure>'
        raise TypeError(f"A cell's output cannot be a {type(block).__name__}.")

    def _text(self, markdown: str) -> str:
        markdown = re.sub(
            r"\[Eq\. \((\d+)\)\]\(([\w./]+)\.ipynb\)|Eq\. \((\d+)\)", self._equation, markdown
        )
        html = re.sub(
            r'(<a href="[\w./]+)\.(?:ipynb|md)', r"\1.html", self.markdown.render(markdown)
        )
        html = html.replace("<table>", '<div class="pst-scrollable-table-container"><table>')
        return html.replace("<table>", '<table class="table">').replace(
            "</table>", "</table></div>"
        )

    def _equation(self, found: re.Match[str]) -> str:
        """Give an equation the number that it has in the book, with a link to it."""
        link = found[2] or posixpath.basename(self.name)
        other = posixpath.normpath(posixpath.join(posixpath.dirname(self.name), link))
        anchor = f"equation-{label(other, found[1] or found[3])}".replace("_", "-")  # as Sphinx's
        page = self._page(link)
        text = page.read_text(encoding="utf-8") if page else ""
        number = re.search(rf'id="{re.escape(anchor)}">\s*<span class="eqno">(\(.*?\))', text)
        return f"Eq.\u00a0[{number[1]}]({link}.ipynb#{anchor})" if number else found[0]

    def _is_in_book(self, address: str) -> bool:
        """Say whether a link leads to another of the book's pages. Any other stays text."""
        found = re.fullmatch(r"([\w.][\w./]*)\.(?:ipynb|md)(?:#[\w-]+)?", address)
        return bool(found and self._page(found[1]))

    def _page(self, link: str) -> Path | None:
        page = ((self.html / "notebooks" / self.name).parent / f"{link}.html").resolve()
        return page if page.is_relative_to(self.html.resolve()) and page.is_file() else None
