"""MSG-3's failure effect categories, by number, in words, or both."""

import re

from hfmodels.files.labels import word_set

_MEANINGS = {
    "evident": {5, 6, 7},
    "hidden": {8, 9},
    "safety": {5, 8},
    "nonsafety": {6, 7, 9},
    "operational": {6, 9},
    "economic": {7, 9},
    **{str(number): {number} for number in range(5, 10)},
}
_FILLERS = word_set(
    "fec cat category route failure function functional effect effects consequence consequences "
    "related and or of"
)


def names_a_category(text: str) -> int | None:
    """Return the category that a text names, if every word is understood and all agree on one."""
    plain = re.sub(r"(?<=\d)[.,]0+\b|msg[ -]?3", "", text[:100].casefold())
    plain = re.sub(r"(hidden|evident)(?=\w)", r"\1 ", plain)
    plain = re.sub(r"\b(?:non|not|no)[\W_]*safety", "nonsafety", plain)
    possible = set(range(5, 10))
    for word in set(re.findall(r"[^\W\d_]+|\d+", plain)) - _FILLERS:
        possible &= _MEANINGS.get(word.lstrip("0").replace("economical", "economic"), set())
    return possible.pop() if len(possible) == 1 else None
