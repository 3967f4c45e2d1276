"""Where the book's sources are: in the checkout, or inside an installed package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

IN_CHECKOUT = not (_PACKAGE / "_sources").is_dir()
ROOT = _PACKAGE.parent if IN_CHECKOUT else _PACKAGE / "_sources"
NOTEBOOKS = ROOT / "notebooks"
PUBLISHED = ROOT / "data" / "published"
COVER = Path("book", "cover.png")
COVER_FIGURE = Path("inspection", "safety", "exact_optimum.png")
"""The figure of a run that serves as COVER, on the front page and in the README."""
