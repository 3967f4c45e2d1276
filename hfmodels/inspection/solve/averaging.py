"""Finding the plans that keep a limit only by averaging over a long cycle.

A limit on the MFDT is on a mean over time. A long cycle can meet it by setting the unit's sound
youth against its old age, where shorter cycles, which are safer at every moment, would not. A
limit on the peak averages nothing, and so plays no part here.
"""

import numpy as np

from hfmodels.errors import Mask
from hfmodels.inspection.model.assess import Figures, assess
from hfmodels.inspection.model.limits import ROUNDING
from hfmodels.inspection.model.policy import SLIVER, Policy
from hfmodels.inspection.solve.batch import Batch
from hfmodels.inspection.solve.question import Averaging

MORE_CYCLES = 200


def with_one_more_cycle(policy: Policy) -> Policy:
    """Return the candidates, and below them the same lives divided into one more equal cycle."""
    span, size = np.minimum(policy.life, policy.period), len(policy.task)
    finer = span / (np.maximum(np.ceil(span / policy.interval * (1 - SLIVER)), 1) + 1)
    return policy.take(np.arange(2 * size) % size)._replace(
        interval=np.append(policy.interval, finer)
    )


def find_averaging(batch: Batch, finer: Figures, keeps: Mask) -> dict[int, Averaging]:
    """Return what more cycles would do, for each candidate that `keeps` its limits in doubt.

    It is in doubt if it breaks them when `finer`, or has no inspection before its horizon.
    """

    def breaks(figures: Figures) -> Mask:
        return batch.sure_usage(figures, without="max_peak") > 1 + ROUNDING

    policy, fragile = finer.policy, breaks(finer)
    span = np.minimum(policy.life, policy.horizon)
    count = np.rint(span / policy.interval)
    unwatched = (count == 2) & (policy.life == np.inf)
    judged = keeps & batch.limited[policy.task] & (span < np.inf)
    if not (rows := (judged & (fragile | unwatched)).nonzero()[0]).size:
        return {}
    counts = count[rows, None] + np.arange(MORE_CYCLES)
    divided = policy.take(rows.repeat(MORE_CYCLES))
    divided = divided._replace(interval=(span[rows, None] / counts).ravel())
    broken = breaks(assess(batch.model, divided, batch.rough)).reshape(counts.shape)
    enough = np.where(
        broken[:, -1], np.inf, np.where(broken, counts + 1, counts[:, :1]).max(axis=1)
    )
    return dict(
        zip(rows.tolist(), map(Averaging, fragile[rows].tolist(), enough.tolist()), strict=True)
    )
