"""Finding the plans that keep a limit only by averaging over a long cycle.

A limit on the MFDT is on a mean over time. A long cycle can meet it by setting the unit's sound
youth against its old age, where shorter cycles, which are safer at every moment, would not. A
limit on the peak averages nothing, and so plays no part here.
"""

import numpy as np

from hfmodels.errors import Mask
from hfmodels.inspection.model.assess import Figures
from hfmodels.inspection.model.limits import ROUNDING
from hfmodels.inspection.model.policy import SLIVER, Policy
from hfmodels.inspection.solve.batch import Batch
from hfmodels.inspection.solve.question import Averaging

MORE_CYCLES = 200


def with_one_more_cycle(policy: Policy) -> Policy:
    """Return the candidates, and below them the same lives divided into one more equal cycle."""
    span, size = np.minimum(policy.life, policy.period), len(policy.task)
    finer = span / (np.maximum(np.ceil(span / policy.interval * (1 - SLIVER)), 1) + 1)
    twice = policy.take(np.arange(2 * size) % size)
    return twice._replace(interval=np.append(policy.interval, finer))


def find_averaging(batch: Batch, finer: Figures, keeps: Mask) -> dict[int, Averaging]:
    """Return what more cycles would do, for each candidate that `keeps` its limits in doubt.

    It is in doubt if it breaks them when `finer`, or has no inspection before its horizon.
    """

    def breaks(figures: Figures) -> Mask:
        return batch.usage(figures, without="max_peak") > 1 + ROUNDING

    policy, fragile = finer.policy, breaks(finer)
    span = np.minimum(policy.life, policy.horizon)
    count = np.rint(span / policy.interval)
    unwatched = (count == 2) & (policy.life == np.inf)
    judged = keeps & (batch.strictest[policy.task] < np.inf) & (span < np.inf)
    if not (rows := (judged & (fragile | unwatched)).nonzero()[0]).size:
        return {}
    counts = count[rows, None] + np.arange(MORE_CYCLES)
    each = rows.repeat(MORE_CYCLES)
    interval = span[each] / counts.ravel()
    divided = batch.assess(policy.task[each], interval, policy.life[each], batch.rough)
    broken = breaks(divided).reshape(counts.shape)
    enough = np.where(broken, counts + 1, counts[:, :1]).max(axis=1)
    enough[broken[:, -1]] = np.inf
    found = zip(rows.tolist(), enough.tolist(), strict=True)
    return {row: Averaging(int(count[row]) - 1, bool(fragile[row]), n) for row, n in found}
