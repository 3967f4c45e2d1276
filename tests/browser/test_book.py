"""The built book, opened from disk in headless Chromium. `make test-book` builds it first."""

from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

import hfmodels as hf
from hfmodels.study.explorers import EXPLORERS
from hfmodels.study.sources import ROOT

from cases import PUMP, VALVE, valve

HTML = ROOT / "_build" / "html"
PAGES = sorted(p for folder in ("book", "notebooks") for p in (HTML / folder).rglob("*.html"))


def test_the_book_is_built():
    assert PAGES, "Build the book first."


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(HTML).as_posix())
def test_a_page_is_whole(page, path):
    page.goto(path.as_uri())
    page.evaluate("window.MathJax?.startup?.promise")
    assert page.locator("article .math:not(:has(mjx-container)), mjx-merror").count() == 0
    prose = page.evaluate(
        """() => {
        const copy = document.querySelector('article.bd-article').cloneNode(true)
        copy.querySelectorAll('pre, code, .math').forEach((each) => each.remove())
        return copy.textContent }"""
    )
    assert not [mark for mark in ("$", "\\(", "\\frac", "**", "|:--") if mark in prose]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate(
        "[...document.querySelectorAll('article img')].every((i) => i.alt && i.naturalWidth)"
    )
    for link in set(page.evaluate("[...document.links].map((a) => a.href)")):
        parts = urlsplit(link)
        if parts.scheme == "file":
            target = Path(url2pathname(parts.path))
            assert target.is_file(), link
            assert not parts.fragment or f'id="{parts.fragment}"' in target.read_text(
                encoding="utf-8"
            ), link


def test_search_finds_mfdt(page):
    page.goto(f"{(HTML / 'search.html').as_uri()}?q=MFDT")
    expect(page.locator("#search-results")).to_contain_text("How long a failure stays hidden")


def redundant():
    item = valve(coverage=0.95, channels=3, required=1, common_cause=0.2)
    return f"MFDT is {hf.mfdt(item, 1000, 8):.4f},"


ONE_STEP_UP = {
    "sawtooth": lambda: f"MFDT is {hf.mfdt(valve(shape=4), 1250, 8):.4f},",
    "cost": lambda: f"at {hf.optimize_restoration(VALVE, max_mfdt=0.075).cost_rate:.4f}.",
    "extension": lambda: f"wait {hf.longest_extension(VALVE, 6000, 550, max_mfdt=0.075):.0f} FH",
    "pump": lambda: f"{hf.plan_replacements(PUMP, 3000, threshold=0.58).criterion:,.0f} EUR",
    "redundancy": redundant,
}


@pytest.mark.parametrize("name", EXPLORERS)
def test_each_slider_changes_what_is_shown_to_the_librarys_value(page, name):
    page.goto((HTML / "book" / "explorers.html").as_uri())
    element = page.wait_for_selector(f'iframe[src$="/{name}.html"]')
    element.scroll_into_view_if_needed()
    frame, explorer = element.content_frame(), EXPLORERS[name]
    position = [start for _, start in explorer.sliders.values()]
    for i, (values, start) in enumerate(explorer.sliders.values()):
        before = explorer.show(*position).text
        frame.get_by_role("slider").nth(i).press("ArrowRight")
        position[i] = values[values.index(start) + 1]
        shown = explorer.show(*position)
        assert shown.text != before
        expect(frame.get_by_text(shown.text)).to_be_visible()
    assert ONE_STEP_UP[name]() in shown.text
    drawn = frame.evaluate(
        "[...Bokeh.documents[0].roots()[0].children.at(-2).renderers[0].data_source.data.y]"
    )
    assert drawn == pytest.approx(list(shown.series[0][1]), rel=1e-4)
    assert frame.get_by_text(shown.text).evaluate(
        "e => e.getBoundingClientRect().bottom <= innerHeight"
    )
