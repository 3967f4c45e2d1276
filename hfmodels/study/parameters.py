"""A notebook's parameters: what its cell declares, and the values that a user gives.

A declaration reads ``name = default  # meaning [unit; range]``. The comment may also stand on
the line above, and the unit and the range are optional. A last entry such as ``draw 2 to 4`` is
for assignments. The meaning may start with a symbol and a comma, as in ``C_i, the cost of a test``.
A parameter that names a file has the unit ``file``.
"""

import ast
import io
import itertools
import json
import math
import re
import tokenize
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import yaml

from hfmodels.errors import InputError, Rule, number, suggestion
from hfmodels.files.grids import decode
from hfmodels.study.published import same_value

RANGES: dict[str, Rule] = {
    "> 0": "positive",
    "≥ 0": "non-negative",
    "count": "count",
    "0 to 1": "fraction",
    "chance": "probability",
}
_SYMBOL = r"((?:[^\W\d_]|[A-Z]{2}|MFDT)(?:_\w+)?), (.+)"
_MOST_ENTRIES = 1_000_000
_DRAW = r"draw +(\S+) +to +([^\s;\]]+)"

Text = str | list["Text"] | dict[str, "Text"]
"""A value as it was typed. The parameter's default says which parts of it are numbers."""


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """One line of a parameters cell."""

    name: str
    default: object
    source: str
    meaning: str
    unit: str
    range: str
    draw: tuple[float, float] | None

    @property
    def is_file(self) -> bool:
        """Whether its value is the path of a file that the notebook opens."""
        return self.unit == "file"

    def symbol_and_meaning(self) -> tuple[str, str]:
        """Return the symbol with which the meaning starts, if any, and the rest of it."""
        found = re.fullmatch(_SYMBOL, self.meaning)
        return (found[1], found[2]) if found else ("", self.meaning)

    def convert(self, given: Text) -> object:
        """Return a typed value in the form of the default, or refuse it."""
        if given == "" and self.default != "":
            raise InputError(f"{self.name} has no value. Give one, such as {self.source}.")
        if isinstance(given, str) and isinstance(self.default, list | tuple | dict):
            return self._from_line(given)
        return self._like(self.default, given)

    def _from_line(self, text: str) -> object:
        """Return a list or named values that were typed on one line, or name the likely slip."""
        given: Text = ""
        try:
            given = _parse(text, self.name)
            return self._like(self.default, given)
        except InputError as error:
            is_named = isinstance(self.default, dict)
            bare = [key for key in given if given[key] == ""] if isinstance(given, dict) else []
            if isinstance(error.__cause__, yaml.MarkedYAMLError):
                slip = f"cannot be read. Check its brackets and commas against {self.source}."
            elif is_named and bare:
                slip = (
                    f"has no value for {bare[0]!r}. Put a space after each colon, and write "
                    "numbers with no thousands marks, as in {A: 500, B: 1000}."
                )
            elif not is_named and isinstance(given, str) and re.search(r"\d[,;]?\s+\d", given):
                slip = f"is a list, which needs brackets and commas, as in {self.source}."
            else:
                raise
            raise InputError(f"{self.name} {slip}") from None

    def _like(self, model: object, given: Text) -> object:
        if isinstance(model, list | tuple) and given and not isinstance(given, dict):
            entries = given if isinstance(given, list) else [given]
            return [self._like(next(iter(model), None), entry) for entry in entries]
        if isinstance(model, dict) and (given or not model) and isinstance(given, dict):
            first = next(iter(model.values()), None)
            return {key: self._like(model.get(key, first), entry) for key, entry in given.items()}
        if isinstance(model, list | tuple | dict) or (
            model is not None and not isinstance(given, str)
        ):
            raise InputError(f"{self.name} must have the form of {self.source}, not {given!r}.")
        if isinstance(given, list):
            return self._like([None], given)
        if isinstance(given, dict):
            return self._like({"": None}, given)
        return given if isinstance(model, str) else self._scalar(model, given.strip())

    def _scalar(self, model: object, word: str) -> object:
        truth = {"true": True, "yes": True, "false": False, "no": False}
        if isinstance(model, bool):
            if word.lower() not in truth:
                raise InputError(f"{self.name} must be true or false, not {word!r}.")
            return truth[word.lower()]
        if model is None and word.lower() in ("none", "null"):
            return None
        try:
            value = float(word)
        except ValueError:
            if model is None and not self.range:
                return word
            hint = "in digits, such as 0.25, with no unit, % sign or fraction"
            if "," in word:
                hint = "with a decimal point and no thousands marks"
            if isinstance(self.default, list | tuple | dict):
                hint += f", and the whole with brackets and spaces as in {self.source}"
            raise InputError(
                f"{self.name} must be a number, not {word!r}. Write it {hint}."
            ) from None
        if self.range:
            number(self.name, value, RANGES[self.range])
        elif not math.isfinite(value):
            raise InputError(f"{self.name} must be a finite number, not {word!r}.")
        return int(value) if value.is_integer() and abs(value) < 1e15 else value


def declared(source: str) -> dict[str, Parameter]:
    """Return the parameters that a cell's source declares."""
    assignments = list(_assignments(source))
    source = _without_magics(source)
    tokens = [
        t
        for t in tokenize.generate_tokens(io.StringIO(source).readline)
        if t.type == tokenize.COMMENT
    ]
    beside = {token.start[0]: token.string for token in tokens}
    above = {token.start[0] + 1: token.string for token in tokens if token.start[1] == 0}
    return {
        name: _parameter(name, value, (beside.get(line) or above.get(line, "")).lstrip("# "))
        for name, line, value in assignments
    }


def changed(parameters: Mapping[str, Parameter], values: Mapping[str, object]) -> dict[str, object]:
    """Return those of the values that differ from their defaults."""
    return {
        name: value
        for name, value in values.items()
        if name not in parameters or not same_value(value, parameters[name].default)
    }


def rewritten(source: str, values: Mapping[str, object]) -> str:
    """Return a cell's source with new values in place, and without the ranges of the draw."""
    lines = source.encode().splitlines(keepends=True)
    for name, _, old in reversed(list(_assignments(source))):
        if name in values:
            first, last = old.lineno - 1, (old.end_lineno or old.lineno) - 1
            new = (
                lines[first][: old.col_offset]
                + repr(values[name]).encode()
                + lines[last][old.end_col_offset :]
            )
            lines[first : last + 1] = [new]
    text = re.sub(rf"; *{_DRAW}(?=[;\]])|(?<=\[){_DRAW}(?:; *)?", "", b"".join(lines).decode())
    return re.sub(r"(?m)(?: *#|(#.*?)) *\[\]$", r"\1", text)


def _without_magics(source: str) -> str:
    return re.sub(r"(?m)^[%!].*$", "", source)


def _assignments(source: str) -> Iterator[tuple[str, int, ast.expr]]:
    """Yield each name that a cell assigns, with its line and its value."""
    try:
        statements = ast.parse(_without_magics(source)).body
    except SyntaxError as error:
        raise InputError(f"Line {error.lineno} of the parameters cell: {error.msg}.") from None
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                yield name, statement.lineno, value


def settle(
    parameters: Mapping[str, Parameter], pairs: Iterable[tuple[str, str]], file: Path | None
) -> dict[str, object]:
    """Return the values in a YAML file, overridden by the pairs. All faults are told at once."""
    pairs = list(pairs)
    overridden = {name for name, _ in pairs}
    stored = [pair for pair in (_read(file) if file else {}).items() if pair[0] not in overridden]
    values, faults = converted(parameters, [*stored, *pairs])
    if faults:
        raise InputError("\n".join(message for _, message in faults))
    return values


def converted(
    parameters: Mapping[str, Parameter], pairs: Sequence[tuple[str, Text]]
) -> tuple[dict[str, object], list[tuple[str, str]]]:
    """Return the values of the pairs that can be used, and the name and fault of each other."""
    counts = Counter(name for name, _ in pairs)
    faults = [(name, f"{name} is given twice. Keep one.") for name in counts if counts[name] > 1]
    values = {}
    for name, text in dict(pairs).items():
        if name not in parameters:
            hint = (
                suggestion(name, parameters) if parameters else "It has no cell tagged parameters."
            )
            faults.append((name, f"The notebook has no parameter {name}. {hint}"))
            continue
        try:
            values[name] = parameters[name].convert(text)
        except InputError as error:
            faults.append((name, str(error)))
    return values, faults


def as_yaml(values: Mapping[str, object]) -> str:
    """Return values as the text of a file that `settle` reads back."""
    plain = json.loads(json.dumps(values))  # with lists for tuples, and nothing shared
    lines = (
        yaml.safe_dump(
            {name: value},
            default_flow_style=None if isinstance(value, list | dict) else False,
            sort_keys=False,
            allow_unicode=True,
        )
        for name, value in plain.items()
    )
    return "".join(lines)


def _parameter(name: str, value: ast.expr, comment: str) -> Parameter:
    try:
        default = ast.literal_eval(value)
    except (ValueError, TypeError):
        default = None
    bracket = re.search(r"\s*\[([^\[\]]*)\]$", comment)
    notes = [note.strip() for note in bracket[1].split(";")] if bracket else []
    draws = [found for note in notes if (found := re.fullmatch(_DRAW, note))]
    notes = [note for note in notes if not re.fullmatch(_DRAW, note)]
    try:
        ends = sorted(float(Fraction(end)) for end in draws[0].groups()) if draws else None
    except (ValueError, ZeroDivisionError, OverflowError):
        raise InputError(
            f"{name} has '{draws[0][0]}', where a range such as 'draw 2 to 4.5' is needed."
        ) from None
    return Parameter(
        draw=(ends[0], ends[1]) if ends else None,
        name=name,
        default=default,
        source=ast.unparse(value),
        meaning=comment[: bracket.start()] if bracket else comment,
        unit="; ".join(note for note in notes if note not in RANGES),
        range=next((note for note in notes if note in RANGES), ""),
    )


def _read(file: Path) -> dict[str, Text]:
    values = _parse(decode(file.read_bytes()).replace("\u00a0", " "), str(file))
    if not isinstance(values, dict):
        raise InputError(f"{file} must hold one parameter a line, such as 'shape: 2.6'.")
    return values


def _with_thousands_marks(sequence: str) -> str:
    """Return the first entry of a list of numbers that seems to have a thousands mark, if any.

    A comma with no space after it is taken to part two entries if the list has no spaced comma,
    as in [50,100], or if the entries then rise, as in [50,100, 200]. Released parameter files may
    hold either. Even then 1,000 is one number, since nobody writes an entry as 000.
    """
    if not re.fullmatch(r"\[[\d\s,._]*\]", sequence):
        return ""
    entries = re.split(r",\s+", sequence.strip("[] "))
    numbers = [float(whole) for whole in re.findall(r"[\[,]\s*(\d+)", sequence.replace("_", ""))]
    is_plain = len(entries) == 1 or numbers == sorted(numbers)
    after_a_mark = r"0\d\d" if is_plain else r"\d{3}"
    pattern = rf"[1-9]\d?,{after_a_mark}(,\d{{3}})*(\.\d+)?|[1-9]\d\d(,0\d\d)+"
    return next((entry for entry in entries if re.fullmatch(pattern, entry)), "")


def _parse(text: str, origin: str) -> Text:
    """Read YAML's structure only. Its own typing takes 1e-5 for a word and 010 for eight."""
    entries = itertools.count()

    def plain(node: yaml.Node | None) -> Text:
        if next(entries) > _MOST_ENTRIES:  # a few lines of aliases can stand for billions
            raise InputError(f"{origin} has more than {_MOST_ENTRIES:,} entries.")
        if isinstance(node, yaml.SequenceNode):
            if grouped := _with_thousands_marks(text[node.start_mark.index : node.end_mark.index]):
                raise InputError(
                    f"{origin} has {grouped}, which may be one number or several. Write numbers "
                    "with no thousands marks, and put a space after each comma."
                )
            return [plain(entry) for entry in node.value]
        if not isinstance(node, yaml.MappingNode):
            return "" if node is None else str(node.value)
        keys = [str(key.value) for key, _ in node.value]
        if twice := [key for key in keys if keys.count(key) > 1]:
            raise InputError(f"{origin} gives {twice[0]} twice. Keep one.")
        return {key: plain(entry) for key, (_, entry) in zip(keys, node.value, strict=True)}

    try:
        return plain(yaml.compose(text, Loader=yaml.BaseLoader))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{origin} cannot be read at line {line}: {error.problem}.") from error
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{origin} is not plain YAML text, such as 'shape: 2.6'.") from None
