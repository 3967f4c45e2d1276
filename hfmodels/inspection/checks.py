"""The checks that the public functions share, on what they are asked."""

from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import Array, InputError, flag, instance, numbers, one_of
from hfmodels.inspection.item import HiddenFunction, require_papers_case
from hfmodels.inspection.model.policy import MAX_CYCLES
from hfmodels.inspection.model.unavailability import Method


def check_model(item: HiddenFunction, method: Method) -> None:
    """Refuse anything but a hidden function and a known method."""
    instance("item", item, HiddenFunction)
    one_of("method", method, get_args(Method))


def check_count(cycles: float, lives: float = 1) -> None:
    """Refuse a plan with more cycles than it can hold, given so many in each of its lives."""
    if cycles <= MAX_CYCLES:
        cycles = cycles * lives - 1e-6
    if cycles > MAX_CYCLES:
        raise InputError(
            f"That takes {np.ceil(cycles):,.9g} inspections, but a plan holds at most "
            f"{MAX_CYCLES:,} cycles. Use a longer interval or a shorter span."
        )


def check_start(start_age: ArrayLike, restore: bool) -> Array:
    """Return starting ages as floats, or refuse them together with restoration."""
    age = numbers("start_age", start_age, "non-negative")
    if flag("restore", restore) and age.any():
        raise InputError(
            f"start_age is {age.max():g}, but with restore=True every life starts from new. "
            "Leave out start_age, or pass restore=False."
        )
    return age


def check_costing(item: HiddenFunction, restore: bool, method: Method) -> None:
    """Refuse a method that cannot cost this item."""
    check_model(item, method)
    if method == "closed_form":
        require_papers_case(item, restore=restore)
