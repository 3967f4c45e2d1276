"""Finding the plans that keep a limit only by averaging over a long cycle.

A limit on the MFDT is on a mean over time. A long cycle can meet it by setting the unit's sound
youth against its old age, where shorter cycles, which are safer at every moment, would not. A
limit on the peak averages nothing, and so plays no part here.
"""

import numpy as np

from hfmodels.errors import Array, Mask
from hfmodels.inspection.model.assess import Figures, assess
from hfmodels.inspection.model.limits import ROUNDING
from hfmodels.inspection.model.policy import SLIVER
from hfmodels.inspection.model.quadrature import Index
from hfmodels.inspection.solve.batch import Batch

MORE_CYCLES = 200


def cycles_to_be_safe(batch: Batch, figures: Figures, usage: Array) -> Array:
    """Return 0 for each candidate, unless one more cycle in each life would break its limits.

    For such a one, return the count of equal cycles from which on the limits are kept again. That
    is infinite if MORE_CYCLES more are not enough.
    """
    policy = figures.policy
    span = np.minimum(policy.life, policy.horizon)
    too_few = np.maximum(np.ceil(span / policy.interval * (1 - SLIVER)), 1) + 1

    def breaks(rows: Index, count: Array) -> Mask:
        if not rows.size:
            return np.zeros(0, dtype=bool)
        divided = policy.take(rows)._replace(interval=span[rows] / count)
        return (
            batch.sure_usage(assess(batch.model, divided, batch.rough), "max_peak") > 1 + ROUNDING
        )

    enough = np.zeros(len(span))
    rows = np.flatnonzero((usage > 0) & (usage <= 1 + ROUNDING) & (span < np.inf))
    if (rows := rows[breaks(rows, too_few[rows])]).size:
        most = too_few[rows] + MORE_CYCLES - 1
        enough[rows] = np.where(breaks(rows, most), np.inf, most)
        # As the count grows, the usage rises and then falls, so it passes the limit only once more.
        while (rows := np.flatnonzero((too_few + 1 < enough) & (enough < np.inf))).size:
            middle = (too_few[rows] + enough[rows]) // 2
            broken = breaks(rows, middle)
            too_few[rows[broken]], enough[rows[~broken]] = middle[broken], middle[~broken]
    return enough
