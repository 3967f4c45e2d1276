"""Fixed rules for the mean over one cycle, and for the sum over many cycles or lives."""

from functools import cache
from typing import NamedTuple

import numpy as np

from hfmodels.errors import Array, Index

_TABULATED = 1024


class MeanRule(NamedTuple):
    """Nodes between 0 and 1 and their weights, each as a column."""

    nodes: Array
    weights: Array


class Terms(NamedTuple):
    """Terms that stand for several sums. Each has its sum as `owner`, a `place` and a `weight`."""

    owner: Index
    place: Array
    weight: Array


class Precision(NamedTuple):
    """The rules that together give one accuracy.

    The first four are for a cycle's mean, in the order of its difficulty. A sum takes its first
    `head` terms one by one, and the rest in blocks of `order` nodes. A block spans a factor of up
    to exp(`reach`) in the size of the terms.
    """

    smooth: MeanRule
    young: MeanRule
    steep: MeanRule
    steeper: MeanRule
    head: int
    order: int
    reach: float


def _gauss(order: int, power: float = 1) -> MeanRule:
    """Return Gauss's rule in u, where x = u ** power. A power above 1 crowds the nodes at 0."""
    roots, weights = np.polynomial.legendre.leggauss(order)
    u = (roots[:, None] + 1) / 2
    return MeanRule(u**power, power * u ** (power - 1) * weights[:, None] / 2)


def _tanh_sinh(step: float) -> MeanRule:
    """Return a rule whose nodes crowd at both ends, for a singular or steep integrand."""
    u = np.arange(-3, 3 + step / 2, step)[:, None]
    weights = np.cosh(u) / np.cosh(np.pi / 2 * np.sinh(u)) ** 2
    return MeanRule(1 / (1 + np.exp(-np.pi * np.sinh(u))), weights / weights.sum())


EXACT = Precision(
    _gauss(8), _gauss(24, 2), _tanh_sinh(1 / 14), _tanh_sinh(1 / 32), head=16, order=8, reach=1.5
)
"""Nine digits or more, for every figure that is reported."""

ROUGH = Precision(_gauss(3), _gauss(5, 1.5), _gauss(12, 2), _gauss(32, 2), head=1, order=3, reach=4)
"""Enough to tell which candidates of a search deserve an exact look."""

ROUGH_ERROR = 0.01
"""The share by which a rough cost or MFDT may be wrong."""


def every_term(counts: Array) -> Terms:
    """Return each term of the sums over the places 0, 1, ..., count - 1."""
    sizes = counts.astype(np.intp)
    owner = np.arange(len(sizes)).repeat(sizes)
    place = np.arange(len(owner), dtype=float) - (counts.cumsum() - counts)[owner]
    return Terms(owner, place, np.ones(len(owner)))


def few_terms(counts: Array, power: Array, precision: Precision) -> Terms:
    """Return few terms with the same sums as `every_term`, if they grow like place ** `power`.

    Gauss's rule for sums stands in for each block of terms, at places that need not be whole. The
    blocks lengthen with their place, so the work grows only with the logarithm of the count.
    """
    head = every_term(np.minimum(counts, precision.head))
    long = (counts > precision.head).nonzero()[0]
    if not long.size:
        return head
    log_span = np.log(counts[long] / precision.head)
    blocks = np.ceil(log_span * np.clip(power[long], 2, 50) / precision.reach)
    block = every_term(blocks)
    growth = (log_span / blocks)[block.owner]
    start, end = np.rint(precision.head * np.exp(growth * np.add.outer((0, 1), block.place)))
    nodes, weights = _block_rules(end - start, precision.order)
    used = weights > 0
    owner = long[block.owner].repeat(precision.order)[used.ravel()]
    return joined(head, Terms(owner, (start[:, None] + nodes)[used], weights[used]))


def joined(first: Terms, second: Terms) -> Terms:
    """Return the terms of both."""
    return Terms(*map(np.concatenate, zip(first, second, strict=True)))  # type: ignore[arg-type]


def _block_rules(lengths: Array, order: int) -> Array:
    """Return the nodes and the weights for blocks of these lengths, with a row for each.

    Stretched to the length 1, a long block's rule is linear in 1 / length ** 2, to 11 digits. So it
    lies between that of the longest tabulated block and that of an endless one.
    """
    table = _stretched_rules(order)
    rules = table.take(np.minimum(lengths, _TABULATED).astype(np.intp), axis=1)
    long = np.flatnonzero(lengths > _TABULATED)
    towards_endless = 1 - (_TABULATED / lengths[long, None]) ** 2
    rules[:, long] += (table[:, -1:] - rules[:, long]) * towards_endless
    rules *= lengths[:, None]
    rules[0] -= 0.5
    return rules


@cache
def _stretched_rules(order: int) -> Array:
    """Return Gauss's rule for sums of each tabulated length, by Golub and Welsch's method."""
    n, k = np.array([1, *range(1, _TABULATED + 1), 1e9])[:, None], np.arange(1, order)
    jacobi, places = np.zeros((len(n), order, order)), np.arange(order)
    jacobi[:, k, k - 1] = k / 2 * np.sqrt(np.maximum(n**2 - k**2, 0) / (4 * k**2 - 1))
    roots, vectors = np.linalg.eigh(jacobi)
    nodes = np.where(n <= order, places + 0.5, roots + n / 2)
    weights = np.where(n <= order, places < n, n * vectors[:, 0] ** 2)
    return np.array([nodes / n, weights / n])
