"""Finding the plans that keep a limit only by averaging over a long cycle.

A limit on the MFDT is on a mean over time. A long cycle can meet it by setting the unit's sound
youth against its old age, where shorter cycles, which are safer at every moment, would not. A
limit on the peak averages nothing, and so plays no part here.
"""

import numpy as np

from hfmodels.errors import Array, Mask
from hfmodels.inspection.model.assess import Figures, assess
from hfmodels.inspection.model.limits import ROUNDING
from hfmodels.inspection.model.policy import SLIVER, Policy
from hfmodels.inspection.model.quadrature import Index
from hfmodels.inspection.solve.batch import Batch

MORE_CYCLES = 200


def with_one_more_cycle(policy: Policy) -> Policy:
    """Return the candidates, and below them the same lives divided into one more equal cycle."""
    span, size = np.minimum(policy.life, policy.period), len(policy.task)
    finer = span / (np.maximum(np.ceil(span / policy.interval * (1 - SLIVER)), 1) + 1)
    return policy.take(np.arange(2 * size) % size)._replace(
        interval=np.append(policy.interval, finer)
    )


def cycles_to_be_safe(batch: Batch, finer: Figures, keeps: Mask) -> Array:
    """Return 0 for each candidate, unless it `keeps` its limits and breaks them when `finer`.

    For such a one, return the count of equal cycles from which on the limits are kept again. That
    is infinite if MORE_CYCLES more are not enough.
    """

    def breaks(figures: Figures) -> Mask:
        return batch.sure_usage(figures, without="max_peak") > 1 + ROUNDING

    def breaks_with(rows: Index, count: Array) -> Mask:
        divided = finer.policy.take(rows)._replace(interval=span[rows] / count)
        return breaks(assess(batch.model, divided, batch.rough))

    span, enough = np.minimum(finer.policy.life, finer.policy.horizon), np.zeros(len(keeps))
    if (rows := (keeps & (span < np.inf) & breaks(finer)).nonzero()[0]).size:
        too_few = np.rint(span / finer.policy.interval)
        most = too_few[rows] + MORE_CYCLES - 1
        enough[rows] = np.where(breaks_with(rows, most), np.inf, most)
        # As the count grows, the usage rises and then falls, so it passes the limit only once more.
        while (rows := np.flatnonzero((too_few + 1 < enough) & (enough < np.inf))).size:
            middle = (too_few[rows] + enough[rows]) // 2
            broken = breaks_with(rows, middle)
            too_few[rows[broken]], enough[rows[~broken]] = middle[broken], middle[~broken]
    return enough
