"""Errors, warnings and the argument checks that raise them."""

import reprlib
from collections.abc import Callable, Collection, Set, ValuesView
from difflib import get_close_matches
from numbers import Real
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Index = NDArray[np.intp]
Rule = Literal["positive", "non-negative", "count", "fraction", "probability", "share"]

_WANTED: dict[Rule, str] = {
    "positive": "a finite number above 0",
    "non-negative": "a finite number, 0 or more",
    "count": "a whole number, 1 or more",
    "fraction": "above 0 and below 1 (write 5% as 0.05)",
    "share": "above 0 and at most 1 (write 80% as 0.8)",
    "probability": "from 0 to 1 (write 5% as 0.05)",
}
_PLAINLY: dict[Rule, Callable[[float], bool]] = {  # a quick test of one number, before NumPy's
    "positive": lambda x: 0 < x < 1e300,
    "non-negative": lambda x: 0 <= x < 1e300,
    "count": lambda x: 0 < x < 1e15 and x == int(x),
    "fraction": lambda x: 0 < x < 1,
    "share": lambda x: 0 < x <= 1,
    "probability": lambda x: 0 <= x <= 1,
}


class InputError(ValueError):
    """An argument, parameter or file cannot be used. The message says which, and why."""


class NoOptimumError(ValueError):
    """The inputs are valid, but no best plan exists. The message says why."""


class RunError(RuntimeError):
    """A notebook or the book's build failed, for a reason other than the user's input."""


class ApproximationWarning(UserWarning):
    """A plan meets its limit by an approximation, and breaks it by the exact model."""


class FileWarning(UserWarning):
    """Part of a file was not used, or was read in a way that its user may not expect."""


class PlanWarning(UserWarning):
    """A plan answers the question that was asked, but has a weakness that its user should know."""


def numbers(name: str, value: object, rule: Rule) -> Array:
    """Return a number or an array of them as floats, if each one keeps the rule."""
    try:
        given = np.asarray(list(value) if isinstance(value, ValuesView | Set) else value)
        if given.dtype == object and all(isinstance(each, Real) for each in given.flat):
            given = given.astype(float)
    except (ValueError, OverflowError):
        given = np.asarray(None)
    if given.dtype.kind not in "iuf":
        raise InputError(f"{name} must be {_WANTED[rule]}, not {value!r}.")
    array = given.astype(float, copy=given is value)
    good = np.isfinite(array) & (
        array >= 0 if rule in ("non-negative", "probability") else array > 0
    )
    if rule == "count":
        whole = np.round(array)
        good &= np.isclose(array, whole, rtol=1e-14, atol=0)  # 0.3 / 0.1 is meant as 3
        array = np.where(good, whole, array)
    elif rule == "fraction":
        good &= array < 1
    elif rule in ("probability", "share"):
        good &= array <= 1
    if not good.all():
        raise InputError(f"{name} must be {_WANTED[rule]}, not {array[~good].flat[0]:.15g}.")
    return array


def number(name: str, value: object, rule: Rule) -> float:
    """Return one number as a float, if it keeps the rule."""
    if isinstance(value, int | float) and type(value) is not bool and _PLAINLY[rule](value):
        return float(value)
    array = numbers(name, value, rule)
    if array.ndim:
        raise InputError(f"{name} must be a single number, not {value!r}.")
    return float(array)


def broadcast(**arrays: Array) -> tuple[Array, ...]:
    """Bring arrays to one shape, or name those that do not fit together."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has shape {array.shape}" for name, array in arrays.items())
        raise InputError(
            f"The arrays do not broadcast: {shapes}. Give them one length, or different axes."
        ) from None


def suggestion(word: object, known: Collection[str]) -> str:
    """Return a sentence that names the nearest known word, or lists them all."""
    nearest = get_close_matches(str(word).lower(), words := list(map(str, known)), n=1)
    return f"Did you mean {nearest[0]}?" if nearest else f"Choose from: {', '.join(words)}."


def one_of(name: str, value: object, known: Collection[str]) -> None:
    """Refuse a word that is not among the known ones."""
    if not isinstance(value, str) or value not in known:
        raise InputError(f"{name} cannot be {value!r}. {suggestion(value, known)}")


def flag(name: str, value: object) -> bool:
    """Return a truth value, and refuse a word or a number in its place."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def instance(name: str, value: object, kind: type) -> None:
    """Refuse an argument of the wrong class."""
    if not isinstance(value, kind):
        raise InputError(f"{name} must be a {kind.__name__}, not {reprlib.repr(value)}.")
