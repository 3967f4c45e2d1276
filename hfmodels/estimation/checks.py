"""Tests of trend and of independence on a failure log, and what a log shows against a fit."""

from math import erfc

import numpy as np

from hfmodels.errors import Array
from hfmodels.estimation.likelihood import Failures, Inspections

Test = tuple[float | None, float | None]
"""A statistic and its two-sided p-value, or None for both if there is nothing to test."""

_PAIRS_NEEDED = 5


def free_failures(log: Failures) -> tuple[Array, Array, Array]:
    """Return the failures that could have come at any time in their windows, with its two ends.

    A failure that ended its unit's record could not. Of several tied there, one is left out.
    """
    start, end = log.windows.start[log.owner], log.windows.end[log.owner]
    last = np.flatnonzero(log.ages == end)
    free = np.ones(len(log.ages), dtype=bool)
    free[last[np.unique(log.owner[last], return_index=True)[1]]] = False
    return log.ages[free], start[free], end[free]


def laplace(log: Failures) -> Test:
    """Ask whether failures lie, on average, later than the middle of their windows."""
    ages, start, end = free_failures(log)
    if not ages.size:
        return None, None
    statistic = float((ages - (start + end) / 2).sum() / np.sqrt(((end - start) ** 2).sum() / 12))
    return statistic, erfc(abs(statistic) / np.sqrt(2))


def mil_hdbk_189(log: Failures) -> Test:
    """Ask the same of their logarithms. With no trend it is chi-squared, two degrees a failure."""
    from scipy.special import chdtr, chdtrc

    ages, start, end = free_failures(log)
    if not ages.size:
        return None, None
    statistic = float(2 * np.log((end - start) / (ages - start)).sum())
    return statistic, float(
        2 * min(chdtr(2 * ages.size, statistic), chdtrc(2 * ages.size, statistic))
    )


def serial_correlation(log: Failures, shape: float, enough: float = 1) -> Test:
    """Correlate each gap between a unit's failures with the next, once the trend is taken out.

    A window's gaps must add up to its length, which biases the correlation. So it is judged
    against seeded shuffles of the gaps within each unit. They stop once the p-value is sure to be
    `enough` or more, and it is then only a lower bound.
    """
    failures = np.bincount(log.owner)
    if len(log.ages) - np.count_nonzero(failures) < _PAIRS_NEEDED or failures.max() < 3:
        return None, None
    order = np.lexsort((log.ages, log.owner))
    owner, clock = log.owner[order], log.ages[order] ** shape
    follows = owner[1:] == owner[:-1]
    gaps = clock - log.windows.start[owner] ** shape
    later = np.flatnonzero(follows) + 1
    gaps[later] = clock[later] - clock[later - 1]
    gaps = gaps.round(12)
    ranks = np.searchsorted(_distinct(gaps), gaps)
    if not ranks.any():
        return None, None
    scores = ranks - ranks.sum() / len(ranks)
    pairs = follows.astype(float)

    def correlation(values: Array) -> Array:
        squares = values * values
        spread = (squares[..., :-1] @ pairs) * (squares[..., 1:] @ pairs)
        return np.asarray(
            (values[..., :-1] * values[..., 1:]) @ pairs / np.sqrt(np.maximum(spread, 1e-300))
        )

    seen = float(correlation(scores))
    rng, rounds = np.random.default_rng(0), 999 if len(ranks) < 2000 else 199
    batch, above, below = min(2**16 // len(ranks) + 1, 111), 0, 0
    for done in range(0, rounds, batch):
        keys = owner + rng.random((min(batch, rounds - done), len(owner)))
        shuffled = correlation(scores[keys.argsort()])
        above += int(np.count_nonzero(shuffled >= seen - 1e-12))
        below += int(np.count_nonzero(shuffled <= seen + 1e-12))
        if (p := 2 * (min(above, below) + 1) / (rounds + 1)) >= enough:
            break
    return seen, min(p, 1.0)


def mean_cumulative(log: Failures, shape: float, level: float) -> dict[str, Array]:
    """Return the failures per unit by each age, as seen and as fitted, over the ages watched."""
    ages = _distinct(np.concatenate((log.ages, log.windows.start, log.windows.end)))
    watched = np.searchsorted(np.sort(log.windows.start), ages) - np.searchsorted(
        np.sort(log.windows.end), ages
    )
    failures = np.bincount(np.searchsorted(ages, log.ages), minlength=len(ages))
    return {
        "age": ages * log.oldest,
        "units": watched.astype(float),
        "observed": np.cumsum(failures / np.maximum(watched, 1)),
        "fitted": np.cumsum(np.exp(level) * np.diff(ages**shape, prepend=0) * (watched > 0)),
    }


def found_and_expected(
    log: Failures | Inspections, shape: float, level: float, bands: int
) -> dict[str, Array]:
    """Return the failures found and expected in bands of age, with the standard deviation."""
    if isinstance(log, Failures):
        ages = log.ages
    else:
        ages = np.concatenate((log.failed.end, log.passed.end))
    distinct = _distinct(ages)
    inner = distinct[(len(distinct) * np.arange(1, bands) - 1) // bands]
    tops = _distinct(np.concatenate((inner, [1.0])))
    edges, band = np.concatenate(([0], tops)), np.searchsorted(tops, ages)
    if isinstance(log, Failures):
        found = np.bincount(band, minlength=len(tops)).astype(float)
        reached = (edges[:, None].clip(log.windows.start, log.windows.end) ** shape).sum(axis=1)
        expected = variance = np.exp(level) * (reached[1:] - reached[:-1])
    else:
        count = np.concatenate((log.failed.weight, log.passed.weight))
        log_growth = np.concatenate((log.failed.log_growth(shape), log.passed.log_growth(shape)))
        chance = -np.expm1(-log.coverage * np.exp(np.minimum(level + log_growth, 10)))
        failed = np.arange(len(ages)) < len(log.failed.end)
        found, expected, variance = (
            np.bincount(band, count * each, len(tops)).astype(float)
            for each in (failed, chance, chance * (1 - chance))
        )
    return {
        "from_age": edges[:-1] * log.oldest,
        "to_age": tops * log.oldest,
        "found": found,
        "expected": expected,
        "error": np.sqrt(variance),
    }


def _distinct(values: Array) -> Array:
    """Return the values in order, each once. `np.unique` takes long to start, and to load."""
    ordered = np.sort(values)
    return ordered[np.concatenate(([True], ordered[1:] != ordered[:-1]))]
