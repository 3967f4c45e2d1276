"""Holding the limits for every process that the records cannot rule out."""

import numpy as np

from hfmodels.errors import Array
from hfmodels.inspection.model.assess import Parts, assess
from hfmodels.inspection.model.limits import ROUNDING
from hfmodels.inspection.model.policy import Policy
from hfmodels.inspection.model.quadrature import Index
from hfmodels.inspection.solve.batch import Batch
from hfmodels.inspection.solve.families import best_policy
from hfmodels.inspection.solve.numerics import dips, lowest, polish
from hfmodels.process import Edge

_POSITIONS = np.linspace(-1, 1, 9)
_ROUNDS = 30


def best_for_region(batch: Batch) -> tuple[Policy, set[int]]:
    """Return each question's best candidate for its whole region, and those that did not settle.

    A question is solved for a few of the region's processes, starting with the steepest. Whichever
    process then does its plan most harm joins them, until there is none that breaks a limit.
    """
    edges = _side_by_side([question.edge for question in batch.questions if question.edge])
    waiting = np.arange(len(batch.questions))
    batch.add_plausible(waiting, *edges.at(np.ones(len(waiting))))
    best = batch.policy(waiting, *np.empty((2, len(waiting))))
    for _ in range(_ROUNDS):
        policy = best_policy(batch, waiting)
        best.interval[waiting], best.life[waiting] = policy.interval, policy.life
        figures = assess(batch.model, policy)
        kept = batch.usage(figures) <= 1 + ROUNDING
        for name, limit in batch.limits.items():
            limited = policy.take(np.flatnonzero(limit[waiting] < np.inf))
            if limited.task.size:
                batch.add_plausible(limited.task, *_most_harmful(batch, edges, limited, name))
        waiting = waiting[kept & (batch.usage(figures) > 1 + ROUNDING)]
        if not waiting.size:
            break
    return best, set(waiting.tolist())


def _most_harmful(batch: Batch, edges: Edge, policy: Policy, limit: str) -> tuple[Array, Array]:
    """Return the scale and the shape at which each candidate comes nearest to breaking a limit.

    A low shape is worst for a young unit and a high one for an old unit, so each cycle that may be
    the worst has its own most harmful process, which is sought by itself.
    """
    edges, rows = _columns(edges, policy.task), np.arange(len(policy.task))
    at_lowest_shape = assess(batch.model, policy).under(rows, *edges.at(-np.ones(len(rows))))
    found = [_peaks_of(parts, edges) for parts in at_lowest_shape.parts(limit)]
    owner, position, safety = map(np.concatenate, zip(*found, strict=True))
    return edges.at(position[lowest(owner, safety)])


def _peaks_of(parts: Parts, edges: Edge) -> tuple[Index, Array, Array]:
    """Return the owner, the position and minus the logarithm of each peak of harm on the edge."""

    def safety(rows: Index, position: Array) -> Array:
        harm = parts.figure(rows, *_columns(edges, parts.owner[rows]).at(position))
        return np.asarray(-np.log(np.fmax(harm, 1e-300)))

    size = len(parts.owner)
    rows, positions = np.arange(size).repeat(len(_POSITIONS)), np.tile(_POSITIONS, size)
    values = safety(rows, positions)
    rows, positions, values = polish(safety, rows, positions, values, dips(rows, values), 1e-5)
    return parts.owner[rows], positions, values


def _columns(edges: Edge, columns: Index) -> Edge:
    return Edge._make(np.asarray(field)[..., columns] for field in edges)


def _side_by_side(edges: list[Edge]) -> Edge:
    """Return the edges as one, with a column for each."""
    levels = np.zeros((max(len(edge.levels) for edge in edges), len(edges)))
    for column, edge in zip(levels.T, edges, strict=True):
        column[: len(edge.levels)] = edge.levels
    lowest_shape, highest_shape, oldest_age = np.array([edge[:3] for edge in edges]).T
    return Edge(lowest_shape, highest_shape, oldest_age, levels)
