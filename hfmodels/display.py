"""How inputs and results show themselves in a terminal and in a notebook."""

from html import escape

import numpy as np


def as_text(value: object) -> str:
    """Write a value for people: five significant digits, and whole numbers in full."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e12 else f"{value:.5g}"
    return str(value)


class Summary:
    """Shows an object as a titled list of names and values, leaving out those that are None."""

    def _summary(self) -> dict[str, object]:
        return dict(vars(self))

    def _rows(self) -> list[tuple[str, str]]:
        return [(name, as_text(v)) for name, v in self._summary().items() if v is not None]

    def __str__(self) -> str:
        rows = self._rows()
        width = max(len(name) for name, _ in rows)
        return "\n".join([type(self).__name__, *(f"  {n:<{width}}  {v}" for n, v in rows)])

    def _repr_html_(self) -> str:
        body = "".join(
            f"<tr><td>{escape(name)}</td><td>{escape(value)}</td></tr>"
            for name, value in self._rows()
        )
        head = f'<tr><th colspan="2">{type(self).__name__}</th></tr>'
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
