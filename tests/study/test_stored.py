"""The cache of the live book. tests/browser builds the real one."""

import os

import pytest

from hfmodels.study.book import stored
from hfmodels.study.book.stored import StoredBook


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """A cache whose books have one page, and whose prose is a file that a test may edit."""

    def build(folder):
        (folder / "html").mkdir()
        (folder / "html" / "index.html").write_text(prose.read_text())

    for name in ("_config.yml", "_toc.yml", "book/index.md"):
        (prose := tmp_path / name).parent.mkdir(exist_ok=True)
        prose.write_text("first")
    monkeypatch.setattr(stored, "ROOT", tmp_path)
    monkeypatch.setattr(stored, "_build", build)
    monkeypatch.setattr(stored, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    return tmp_path / "cache"


def test_a_book_is_built_again_when_its_sources_change_and_only_three_are_kept(cache):
    for age, text in enumerate(("first", "second", "third", "fourth")):
        (cache.parent / "book" / "index.md").write_text(text)
        book = StoredBook()
        assert not book.is_built
        book.prepare()
        assert StoredBook().is_built
        os.utime(book.folder, (age, age))
    kept = {page.read_text() for page in cache.glob("*/html/index.html")}
    assert kept == {"second", "third", "fourth"}


def test_a_build_that_is_interrupted_leaves_nothing(cache, monkeypatch):
    def interrupted(folder):
        finished(folder)
        raise KeyboardInterrupt

    finished = stored._build
    monkeypatch.setattr(stored, "_build", interrupted)
    with pytest.raises(KeyboardInterrupt):
        StoredBook().prepare()
    assert not list(cache.iterdir())
