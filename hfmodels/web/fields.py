"""The parts of a form, as the chapters and the page for files share them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from hfmodels.files.grids import MAX_BYTES
from hfmodels.planning.report.html import Markup, tag
from hfmodels.web.job_handler import TOO_LARGE


@dataclass(frozen=True, kw_only=True)
class Field:
    """One input. `code` is its name in a terminal, and `hint` says what it takes.

    A ``"choice"`` is among `choices`, which has the words for each value.
    """

    name: str
    label: str
    code: str = ""
    hint: str = ""
    kind: Literal["text", "long text", "number", "flag", "choice", "file"] = "text"
    default: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)

    def html(self, *extras: Markup) -> Markup:
        """Return the input with its label, and a place for its fault."""
        own = f"field-{self.name}"
        code = tag("code", self.code) if self.code else ""
        return tag(
            "div",
            tag("label", self.label, " ", code, for_=own),
            tag("div", *self._input(own), class_="entry"),
            tag("small", self.hint, id=f"{own}-hint", class_="hint"),
            *extras,
            tag("p", id=f"{own}-fault", class_="fault"),
            class_=f"field {self.kind.replace(' ', '-')}",
        )

    def _input(self, own: str) -> list[Markup]:
        shared = {"id": own, "name": self.name, "aria_describedby": f"{own}-hint {own}-fault"}
        match self.kind:
            case "choice":
                options = (tag("option", text, value=value) for value, text in self.choices.items())
                return [tag("select", *options, **shared)]
            case "flag":
                checked = "" if self.default == "true" else None
                return [tag("input", type="checkbox", checked=checked, **shared)]
            case "file":
                return [
                    tag("input", type="file", **shared),
                    tag("span", "or drop it here", class_="drop"),
                    button("Remove", "remove", hidden=""),
                ]
        plain = {"spellcheck": "false", "autocapitalize": "off"}
        return [tag("input", type="text", value=self.default, **plain, **shared)]


def button(text: str, action: str, **attributes: object) -> Markup:
    """Return a button that the page's script answers."""
    return tag("button", text, type="button", data_action=action, **attributes)


def downloads(kinds: Mapping[str, str], **attributes: object) -> Markup:
    """Return a button for each kind of file that a job gives."""
    buttons = (button(text, "download", data_kind=kind) for kind, text in kinds.items())
    group = {"class_": "downloads", "role": "group", "aria_label": "Download"}
    return tag("div", tag("span", "Download:"), *buttons, **group, **attributes)


def controls(submit: str, *buttons: Markup) -> Markup:
    """Return the buttons that start and cancel a job, and the places that say how it goes."""
    return tag(
        "div",
        tag("button", submit, type="submit"),
        *buttons,
        button("Cancel", "cancel", hidden=""),
        tag("progress", hidden="", aria_label="Progress"),
        tag("p", role="status"),
        tag("p", role="alert", class_="fault"),
        class_="controls",
    )


def form(action: str, *content: Markup, kind: str) -> Markup:
    """Return a form whose job is started at this address."""
    limit = {"data_most_bytes": MAX_BYTES, "data_too_large": TOO_LARGE}
    return tag(
        "form", *content, data_job=action, class_=f"live {kind}", autocomplete="off", **limit
    )
