"""Fixed rules for means over one cycle, and for sums over many cycles."""

import numpy as np
from numpy.typing import NDArray

from hfmodels.errors import Array

_ORDER = 8


def _gauss_legendre() -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(_ORDER)
    return (nodes + 1) / 2, weights / 2


def _tanh_sinh(step: float, reach: float = 3.0) -> tuple[Array, Array]:
    u = np.arange(-reach, reach + step / 2, step)
    nodes = 1 / (1 + np.exp(-np.pi * np.sinh(u)))
    weights = np.cosh(u) / np.cosh(np.pi / 2 * np.sinh(u)) ** 2
    return nodes, weights / weights.sum()


SMOOTH = _gauss_legendre()
"""Nodes and weights on (0, 1) for an integrand that is nearly a polynomial."""

STEEP, STEEPER = _tanh_sinh(1 / 14), _tanh_sinh(1 / 32)
"""Nodes and weights on (0, 1) that crowd at both ends, for a singular or steep integrand."""


def cycle_rule(counts: Array, power: float) -> tuple[NDArray[np.intp], Array, Array]:
    """Return a rule for the sums over the first `counts` cycles: owner, offset and weight.

    The sum of f(0), ..., f(count - 1) is the sum of weight * f(offset) over the entries whose
    owner is that count's index. Cycles are taken in blocks that lengthen with age, and Gauss's
    rule for sums stands in for each block. Blocks are short enough to give eleven digits for
    terms that grow like offset ** `power`, and the work grows with the logarithm of the count.
    """
    growth = np.expm1(1 / max(power, 1.5))
    edges, most = [0.0], counts.max(initial=1)
    while edges[-1] < most:
        edges.append(edges[-1] + max(_ORDER, np.floor(edges[-1] * growth)))
    starts = np.array(edges[:-1])
    lengths = np.minimum(counts[:, None] - starts, np.diff(edges))
    owner, block = np.nonzero(lengths > 0)
    distinct, which = np.unique(lengths[owner, block], return_inverse=True)
    nodes, weights = (part[which] for part in _gauss_sums(distinct))
    used = weights > 0
    return np.repeat(owner, used.sum(axis=1)), (nodes + starts[block, None])[used], weights[used]


def _gauss_sums(lengths: Array) -> tuple[Array, Array]:
    """Return Gauss's rule for a sum over 0, ..., length - 1, by Golub and Welsch's method."""
    n, k = lengths[:, None], np.arange(1, _ORDER)
    jacobi = np.zeros((len(lengths), _ORDER, _ORDER))
    jacobi[:, k, k - 1] = k / 2 * np.sqrt(np.maximum(n**2 - k**2, 0) / (4 * k**2 - 1))
    roots, vectors = np.linalg.eigh(jacobi)
    terms = np.arange(_ORDER)
    return (
        np.where(n <= _ORDER, terms, roots + (n - 1) / 2),
        np.where(n <= _ORDER, terms < n, n * vectors[:, 0] ** 2),
    )
