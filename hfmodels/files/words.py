"""The user's own words for results and categories, as --words gives them."""

from collections.abc import Collection, Mapping

from hfmodels.errors import InputError, instance
from hfmodels.files.headers import as_written


def word_key(cell: object) -> str:
    """Return a word or a name without its case and spacing. Signs count, as + is not -."""
    return " ".join(as_written(cell).casefold().split())


def own_words(
    words: Mapping[str, object] | None, meanings: Collection[str], choices: str
) -> dict[str, str]:
    """Return the meaning of each of the user's words, or refuse one that is not a `choices`."""
    instance("words", {} if words is None else words, Mapping)
    for word, meaning in (words or {}).items():
        if word_key(meaning) not in meanings:
            raise InputError(f"--words cannot make {word!r} mean {meaning!r}. Choose {choices}.")
    return {word_key(word): word_key(meaning) for word, meaning in (words or {}).items()}
