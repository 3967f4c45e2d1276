"""A chapter's form, and the HTML of its new results. tests/browser puts them on a page."""

import pytest

from hfmodels.study.blocks import Text
from hfmodels.study.book.rerun import changes
from hfmodels.study.parameters import RANGES, declared
from hfmodels.web.book_pages import chapter_form


@pytest.mark.parametrize("allowed", RANGES)
def test_each_range_is_put_into_words(allowed):
    form = chapter_form("a/b", declared(f"x = 0.5  # a share [FH; {allowed}]"))
    assert 'class="hint">FH; ' in form


def rendered(markdown, html):
    return changes("a/b", html, {"cell": []}, {"cell": [Text(markdown)]})["cell"]


@pytest.mark.parametrize(
    "markdown",
    [
        "<img src=x onerror=f()>",
        "$<img src=x>$",
        "![a](x.png)",
        "[a](javascript:f())",
        "[a](http://site.invalid/a.md) <http://site.invalid>",
        "[a](missing.ipynb)",
    ],
)
def test_a_result_can_hold_no_markup_and_no_link_out_of_the_book(tmp_path, markdown):
    html = rendered(markdown, tmp_path)
    assert "<img" not in html
    assert "<a" not in html


def test_an_equation_has_the_books_number(tmp_path):
    (page := tmp_path / "notebooks" / "a" / "c_d.html").parent.mkdir(parents=True)
    page.write_text('<div id="equation-a-c-d-2">\n<span class="eqno">(7.2)</span>')
    link = '<a href="c_d.html#equation-a-c-d-2">(7.2)</a>'
    assert link in rendered("By [Eq. (2)](c_d.ipynb)", tmp_path)
