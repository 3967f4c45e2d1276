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


def serial_correlation(log: Failures, shape: float) -> Test:
    """Correlate each gap between a unit's failures with the next, once the trend is taken out.

    A window's gaps must add up to its length, which biases the correlation. So it is judged
    against seeded shuffles of the gaps within each unit.
    """
    order = np.lexsort((log.ages, log.owner))
    owner, clock = log.owner[order], log.ages[order] ** shape
    follows = owner[1:] == owner[:-1]
    previous = np.where(
        np.append(False, follows), np.roll(clock, 1), log.windows.start[owner] ** shape
    )
    ranks = np.unique((clock - previous).round(12), return_inverse=True)[1].astype(float)
    if follows.sum() < _PAIRS_NEEDED or not ranks.std() or np.bincount(owner).max() < 3:
        return None, None
    scores = (ranks - ranks.mean()) / ranks.std()

    def correlation(values: Array) -> float:
        first, second = values[:-1][follows], values[1:][follows]
        return float(first @ second / np.sqrt(max((first @ first) * (second @ second), 1e-300)))

    rng, rounds = np.random.default_rng(0), 999 if len(ranks) < 2000 else 199
    shuffled = np.array(
        [correlation(scores[np.argsort(owner + rng.random(len(owner)))]) for _ in range(rounds)]
    )
    seen = correlation(scores)
    tail = min((shuffled >= seen - 1e-12).sum(), (shuffled <= seen + 1e-12).sum())
    return seen, float(min(2 * (tail + 1) / (rounds + 1), 1))


def mean_cumulative(log: Failures, shape: float, level: float) -> dict[str, Array]:
    """Return the failures per unit by each age, as seen and as fitted, over the ages watched."""
    ages = np.unique(np.concatenate((log.ages, log.windows.start, log.windows.end)))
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
    ages = log.ages if isinstance(log, Failures) else log.cycles.end
    distinct = np.unique(ages)
    tops = np.unique(
        np.append(
            distinct[np.ceil(len(distinct) * np.arange(1, bands) / bands).astype(int) - 1], 1.0
        )
    )
    edges, band = np.append(0, tops), np.searchsorted(tops, ages)
    if isinstance(log, Failures):
        found = np.bincount(band, minlength=len(tops)).astype(float)
        reached = np.clip(edges[:, None], log.windows.start, log.windows.end) ** shape
        expected = variance = np.exp(level) * np.diff(reached.sum(axis=1))
    else:
        chance = -np.expm1(
            -log.coverage * np.exp(np.minimum(level + log.cycles.log_growth(shape), 10))
        )
        found, expected, variance = (
            np.bincount(band, log.count * each, len(tops))
            for each in (log.failed, chance, chance * (1 - chance))
        )
    return {
        "from_age": edges[:-1] * log.oldest,
        "to_age": tops * log.oldest,
        "found": found,
        "expected": expected,
        "error": np.sqrt(variance),
    }
