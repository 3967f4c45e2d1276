"""Adaptive integration of several functions at once.

SciPy's adaptive rules take one panel a call. Here a call is a pass over a decision diagram, which
costs much the same for one point as for a thousand, so all panels are refined together.
"""

from collections.abc import Callable

import numpy as np

from hfmodels.errors import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def integrate(function: Callable[[Array], Array], edges: Array) -> Array:
    """Integrate each row of `function(times)` from the first edge to the last, to ten digits.

    The rows must not be negative, and may jump at the edges.
    """

    def panels(starts: Array, widths: Array) -> Array:
        values = function((starts[:, None] + widths[:, None] * (_NODES + 1) / 2).ravel())
        return values.reshape(len(values), len(starts), -1) @ _WEIGHTS * widths / 2

    starts, widths = edges[:-1], np.diff(edges)
    coarse = panels(starts, widths)
    total = np.zeros(len(coarse))
    for _ in range(50):
        starts, widths = np.append(starts, starts + widths / 2), np.tile(widths / 2, 2)
        halves = panels(starts, widths)
        fine = halves.reshape(len(halves), 2, -1).sum(axis=1)
        rough = (1e-12 * (total + fine.sum(axis=1)) < np.abs(fine - coarse).T).any(axis=1)
        total += fine[:, ~rough].sum(axis=1)
        again = np.tile(rough, 2)
        starts, widths, coarse = starts[again], widths[again], halves[:, again]
        if not 0 < len(starts) < 20 * len(edges) + 5000:  # more would only be chasing rounding
            break
    total += coarse.sum(axis=1)
    return total
