"""Fitting the power law to a failure log or to an inspection log."""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfmodels.errors import Array, InputError, Mask, PlanWarning, number, numbers
from hfmodels.estimation.clean import NoFailuresError
from hfmodels.estimation.fit import Fit, fit_to
from hfmodels.estimation.likelihood import HIGHEST, LOWEST, Failures, Inspections
from hfmodels.estimation.stretches import Stretches
from hfmodels.process import caution_about

_HOLD = "Hold the shape fixed with shape=, at a value that you can defend, or gather more records."


def fit_failures(
    unit: ArrayLike,
    age: ArrayLike,
    failed: ArrayLike,
    *,
    start_age: ArrayLike | None = None,
    shape: float | None = None,
) -> Fit:
    """Return the :class:`Fit` of a log that has the age at each failure, by maximum likelihood.

    Parameters
    ----------
    unit
        Each row's unit. A life after a restoration is a unit of its own, whose age starts at 0.
    age, failed
        The age at a failure, or with `failed` false, at the end of observation. Units that never
        fail count. A unit with no end is taken as watched up to its last failure.
    start_age
        The age at which each row's unit came under observation. By default 0.
    shape
        Holds the shape fixed.

    Returns
    -------
    Fit
        The estimated scale and shape with their bounds. It can serve as the process of a
        :class:`HiddenFunction`.

    Raises
    ------
    InputError
        For a row that cannot be right, or for records with no finite estimate.

    Warns
    -----
    PlanWarning
        If the shape is fitted to fewer than five failures.

    Examples
    --------
    >>> import hfmodels as hf
    >>> fit = hf.fit_failures(
    ...     ["a", "a", "a", "b", "b"], [600, 900, 1000, 800, 1000], [1, 1, 0, 1, 0])
    >>> print(f"{fit.shape:.2f}, from {fit.shape_bounds[0]:.2f} to {fit.shape_bounds[1]:.2f}")
    3.57, from 0.89 to 9.27
    """
    rows = _rows(unit, age, failed, start_age)
    end, closed = np.full((2, len(rows.starts)), -np.inf)
    np.maximum.at(end, rows.owner, rows.age)
    ends = np.flatnonzero(~rows.failed)
    np.maximum.at(closed, rows.owner[ends], rows.age[ends])
    late = (closed >= 0) & (closed < end)
    if late.any():
        rows.refuse(
            late[rows.owner] & (rows.age > closed[rows.owner]),
            "a failure comes after its unit's end of observation",
        )
    watched = end > rows.starts
    failures = len(rows.age) - len(ends)
    if not failures:
        raise NoFailuresError(rows.starts[watched], end[watched], 1.0, _held(shape))
    oldest = float(end[watched].max())
    windows = Stretches(rows.starts[watched] / oldest, end[watched] / oldest)
    ages, owner = rows.age[rows.failed], rows.owner[rows.failed]
    ages /= oldest
    if not watched.all():
        owner = (np.cumsum(watched) - 1)[owner]
    log = Failures(oldest, watched.sum(), failures, windows, ages, owner)
    if shape is None and log.ages.min() == 1:
        raise InputError(
            "There is no finite estimate: every failure is at the greatest age that any unit "
            f"reached, so the steeper the shape, the better it fits. {_HOLD}"
        )
    return _fitted(log, shape)


def fit_inspections(
    unit: ArrayLike,
    age: ArrayLike,
    failed: ArrayLike,
    *,
    count: ArrayLike | None = None,
    start_age: ArrayLike | None = None,
    shape: float | None = None,
    coverage: float = 1,
) -> Fit:
    """Return the :class:`Fit` of a log of passes and fails, by maximum likelihood.

    A row is one inspection. Its cycle runs from the unit's last earlier one, and fails with the
    chance :math:`1 - e^{H(start) - H(end)}`. A unit that is found failed is repaired. The other
    arguments and the errors are those of :func:`fit_failures`.

    Parameters
    ----------
    count
        The number of like units that each row stands for. Without it, a unit's rows at one age
        are one inspection, such as a fail and its retest.
    coverage
        The share of failures that the inspections can see. The fit is of all failures, so plan
        with the same coverage.

    Returns
    -------
    Fit
        The estimated scale and shape with their bounds. It can serve as the process of a
        :class:`HiddenFunction`.

    Examples
    --------
    >>> import hfmodels as hf
    >>> fit = hf.fit_inspections(["a", "b"], [1000, 1000], [True, False], count=[10, 90], shape=1)
    >>> round(fit.scale)
    9491
    """
    share = number("coverage", coverage, "share")
    rows = _rows(unit, age, failed, start_age)
    weights = (
        np.ones(len(rows.age))
        if count is None
        else _column("count", numbers("count", count, "count"), len(rows.age))
    )
    order = np.lexsort((~rows.failed, rows.age, rows.owner))
    owner, end, found, weights = (
        rows.owner[order],
        rows.age[order],
        rows.failed[order],
        weights[order],
    )
    first = _changes(owner)
    visit = first | _changes(end)
    which = visit.cumsum() - 1
    start = np.where(first, rows.starts[owner], np.concatenate(([0], end[:-1])))[visit][which]
    if count is not None and ((np.diff(np.bincount(which, weights)) > 0) & ~first[visit][1:]).any():
        warnings.warn(
            "A unit's count rises from one inspection to the next, so its earlier rows leave out "
            "some of those that it stands for. Add their passes, or make them a unit of their own.",
            PlanWarning,
            stacklevel=2,
        )
    used = (end > start) & (visit | (count is not None))
    at_first_visit = (first[visit][which]) & (visit | (count is not None))
    start, end, found, units = start[used], end[used], found[used], weights[at_first_visit].sum()
    weights = weights[used]
    if not found.any():
        raise NoFailuresError(start, end, weights * share, _held(shape))
    if found.all():
        raise InputError(
            "There is no finite estimate: every inspection failed, so the log sets no upper bound "
            "on the failure rate. Many systems export only the findings. Add the passes."
        )
    if shape is None and np.ptp(end) == 0:
        raise InputError(
            f"There is no estimate of the shape: all inspections are at one age. {_HOLD}"
        )
    if shape is None and end[~found].max() <= end[found].min():
        raise InputError(
            "There is no finite estimate: no inspection passed at a greater age than any that "
            f"failed, so the steeper the shape, the better it fits. {_HOLD}"
        )
    oldest = float(end.max())
    start, end = start / oldest, end / oldest
    failing, passing = (
        _distinct(start[kind], end[kind], weights[kind]) for kind in (found, ~found)
    )
    return _fitted(Inspections(oldest, units, weights[found].sum(), failing, passing, share), shape)


def _distinct(start: Array, end: Array, count: Array) -> Stretches:
    """Return cycles with the like ones counted together."""
    order = np.lexsort((end, start))
    start, end = start[order], end[order]
    first = np.flatnonzero(_changes(start) | _changes(end))
    return Stretches(start[first], end[first], np.add.reduceat(count[order], first))


def _changes(values: NDArray[Any]) -> Mask:
    """Mark the first of each run of equal values."""
    return np.concatenate(([True], values[1:] != values[:-1]))


class _Rows(NamedTuple):
    """Checked rows. `owner` numbers their units, and `starts` has an age for each unit."""

    owner: NDArray[np.intp]
    age: Array
    failed: Mask
    starts: Array
    refuse: Callable[[Mask, str], None]


def _rows(unit: ArrayLike, age: ArrayLike, failed: ArrayLike, start_age: ArrayLike | None) -> _Rows:
    try:
        start = 0 if start_age is None else start_age
        ages, starts = np.asarray(age), np.asarray(start)
        if {ages.dtype.kind, starts.dtype.kind} & set("mM"):
            raise TypeError("divide dates and time spans by your unit of time")
        ages = ages if ages.dtype == float else np.asarray(age, dtype=float)
        starts = starts if starts.dtype == float else np.asarray(start, dtype=float)
        flags, names = np.asarray(failed), np.asarray(unit)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"Give unit, age, failed and start_age as lists, with ages as numbers: {error}."
        ) from None
    if ages.ndim != 1 or not ages.size:
        raise InputError("age must be a list with a number for each row of the log.")
    size = len(ages)
    names, flags, starts = (
        _column("unit", names, size),
        _column("failed", flags, size),
        _column("start_age", starts, size),
    )

    def refuse(wrong: Mask, message: str) -> None:
        if np.count_nonzero(wrong):
            i = wrong.argmax()
            raise InputError(
                f"Unit {names[i]}, row {i + 1} (age {ages[i]:g}): {message}. Correct or remove the "
                f"row."
            )

    refuse(~(np.isfinite(ages) & (ages >= 0)), "age must be a finite number, 0 or more")
    if flags.dtype != bool:
        refuse(
            ~np.isin(flags, (0, 1)) if flags.dtype.kind in "iufO" else np.full(size, True),
            "failed must be True or False",
        )
        flags = flags.astype(bool)
    refuse(names != names, "the unit has no name")
    if names.dtype.kind in "iu" and int(names.max()) - (least := int(names.min())) < 4 * size:
        # Small whole numbers need no sorting, and those from 0 need no copy.
        owner = names.astype(np.intp) - least if least else names.astype(np.intp, copy=False)
    else:
        owner = np.unique(
            names.astype(str) if names.dtype == object else names, return_inverse=True
        )[1]
    by_unit = np.zeros(owner.max() + 1)
    if start_age is not None:
        refuse(
            ~(np.isfinite(starts) & (starts >= 0)), "start_age must be a finite number, 0 or more"
        )
        by_unit[owner] = starts
        refuse(by_unit[owner] != starts, "start_age must be the same in all the rows of a unit")
        refuse(ages < starts, "the age is before start_age")
    refuse(
        flags & (ages == starts), "a failure must come after age 0, and after observation starts"
    )
    return _Rows(owner, ages, flags, by_unit, refuse)


def _column(name: str, values: NDArray[np.generic], size: int) -> NDArray[Any]:
    if values.shape not in ((), (size,)):
        raise InputError(
            f"{name} must have a value for each of the {size} ages, not the shape {values.shape}."
        )
    return values if values.ndim else np.broadcast_to(values, size)


def _held(shape: float | None) -> float | None:
    """Return the shape that is to be held fixed, if there is one, or refuse it."""
    held = None if shape is None else number("shape", shape, "positive")
    if held is not None and not LOWEST <= held <= HIGHEST:
        raise InputError(f"shape must be from {LOWEST:g} to {HIGHEST:g}, not {held:g}.")
    return held


def _fitted(log: Failures | Inspections, shape: float | None) -> Fit:
    best = _held(shape) or log.best_shape()
    log_scale = np.log(log.oldest) - log.at(best).best_level / best
    if shape is None and best == HIGHEST:
        raise InputError(
            f"There is no finite estimate: the failures crowd at the greatest ages, so the shape "
            f"runs to infinity. {_HOLD}"
        )
    if (shape is None and best == LOWEST) or abs(log_scale) > 600:
        raise InputError(
            "There is no finite estimate: the failures crowd at the youngest ages watched, so the "
            f"shape runs to 0. This is common when units are first watched late. {_HOLD}"
        )
    fit = fit_to(log, scale=float(np.exp(log_scale)), shape=best, held=shape is not None)
    if caution := caution_about(fit):
        warnings.warn(caution, PlanWarning, stacklevel=3)
    return fit
