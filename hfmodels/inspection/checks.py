"""The checks that the public functions share, on what they are asked."""

from collections.abc import Mapping
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import (
    Array,
    InputError,
    NoOptimumError,
    flag,
    instance,
    number,
    numbers,
    one_of,
)
from hfmodels.inspection.item import HiddenFunction, prices, require_papers_case
from hfmodels.inspection.model.policy import MAX_CYCLES
from hfmodels.inspection.model.unavailability import Method


def check_model(item: HiddenFunction, method: Method) -> None:
    """Refuse anything but a hidden function and a known method."""
    instance("item", item, HiddenFunction)
    one_of("method", method, get_args(Method))


def check_inspections(inspections: ArrayLike) -> Array:
    """Return counts of inspections as floats, or refuse them."""
    count = numbers("inspections", inspections, "count")
    check_count(count.max(initial=0))
    return count


def check_count(cycles: float) -> None:
    """Refuse more cycles than a plan holds."""
    if cycles > MAX_CYCLES:
        raise InputError(
            f"That takes {np.ceil(cycles):,.9g} inspections, but a plan holds at most "
            f"{MAX_CYCLES:,} cycles. Use a longer interval or a shorter span."
        )


def check_size(cycles: float, life: float, horizon: float | None) -> None:
    """Refuse a plan that has so many cycles in each life, if they come to more than it holds."""
    check_count(cycles)
    check_count(cycles * (horizon or 0) / life - 1e-6)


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


def check_search(item: HiddenFunction, method: Method, *, restore: bool, offered: bool) -> None:
    """Refuse an item that has no cheapest plan, among `offered` intervals or among all."""
    check_costing(item, restore, method)
    if prices(item, restore=restore).inspection == 0 and not offered:
        raise NoOptimumError(
            "Inspections are free, so nothing bounds their number. Give inspection_cost above 0, "
            "or the intervals or check packages to choose from."
        )


def check_intervals(intervals: ArrayLike | None) -> list[float]:
    """Return the intervals to choose from, in order. There are none if any will do."""
    if intervals is None:
        return []
    offered = np.unique(numbers("intervals", intervals, "positive"))
    if not offered.size:
        raise InputError("intervals is empty. Give at least one, or leave it out to allow any.")
    return list(offered.tolist())


def check_packages(packages: Mapping[str, float] | None) -> dict[str, float]:
    """Return the checks in order of their intervals, or refuse them."""
    if packages is None:
        return {}
    instance("packages", packages, Mapping)
    if not packages:
        raise InputError("packages is empty. Give at least one check, or leave it out.")
    checks = {str(k): number(f"packages[{k!r}]", v, "positive") for k, v in packages.items()}
    return dict(sorted(checks.items(), key=lambda check: check[1]))
