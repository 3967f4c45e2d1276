"""Decision diagrams as plain tables, and the probabilities that they give."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hfmodels.errors import Array

Index = NDArray[np.intp]
Node = tuple[int, int, int]
"""A part's number, the node to go to if it has failed, and the node to go to if it works."""

Gate = tuple[int, tuple[int, ...]]
"""How many inputs must fail, and the inputs: parts by number, then earlier gates."""

WORKS, FAILED = 0, 1
"""The two end nodes. A table lists them first, and every other node after its children."""

_CELLS = 2**22
_WIDE = 400
"""With more columns than this, going node by node costs less than gathering a level's rows."""


class Diagram:
    """A table of nodes over `size` parts, with the nodes that stand for the events of interest.

    Chances are arrays with a row for each part. They come in pairs, failed `q` and working `r`,
    and nothing is subtracted, so that tiny probabilities keep their digits.
    """

    def __init__(self, nodes: Sequence[Node], roots: Sequence[int], size: int) -> None:
        self.nodes, self.roots, self.size = list(nodes), list(roots), size

    @cached_property
    def levels(self) -> list[tuple[int, Index, Index, Index]]:
        """Each part, from the top down, with its nodes and their two children."""
        part, high, low = np.array(self.nodes, dtype=np.intp).T
        order = np.argsort(part[2:], kind="stable") + 2
        groups = np.split(order, np.flatnonzero(np.diff(part[order])) + 1)
        return [(int(part[ids[0]]), ids, high[ids], low[ids]) for ids in groups if ids.size]

    def upward(self, q: Array, r: Array, end: int = FAILED) -> Array:
        """Return the chance of reaching an end node from each node."""
        value = np.empty((len(self.nodes), q.shape[1]))
        value[end], value[1 - end] = 1, 0
        if q.shape[1] > _WIDE:
            rows, fails, holds, spare = list(value), list(q), list(r), np.empty(q.shape[1])
            for row, (part, failed, works) in zip(rows[2:], self.nodes[2:], strict=True):
                if failed == 1 - end:
                    np.multiply(holds[part], rows[works], row)
                    continue
                np.multiply(fails[part], rows[failed], row)
                if works != 1 - end:
                    row += np.multiply(holds[part], rows[works], spare)
            return value
        for part, ids, high, low in reversed(self.levels):
            value[ids] = q[part] * value[high] + r[part] * value[low]
        return value

    def downward(self, q: Array, r: Array) -> Array:
        """Return the chance of passing through each node, from the first root."""
        reach = np.zeros((len(self.nodes), q.shape[1]))
        reach[self.roots[0]] = 1
        for part, ids, high, low in self.levels:
            for node, failed, works in zip(ids.tolist(), high.tolist(), low.tolist(), strict=True):
                if failed > FAILED:
                    reach[failed] += reach[node] * q[part]
                if works > FAILED:
                    reach[works] += reach[node] * r[part]
        return reach

    def batches(self, columns: int) -> Iterator[slice]:
        """Split the columns, so that memory does not grow with their number."""
        step = max(_CELLS // len(self.nodes), 1)
        return (slice(start, start + step) for start in range(0, columns, step))

    def chances(self, q: Array, r: Array, end: int = FAILED) -> Array:
        """Return the chance of reaching an end node from each root."""
        result = np.empty((len(self.roots), q.shape[1]))
        for batch in self.batches(q.shape[1]):
            result[:, batch] = self.upward(q[:, batch], r[:, batch], end)[self.roots]
        return result

    def sum_by_part(self, q: Array, r: Array, weights: "Diagram") -> Array:
        """Sum over each part's nodes the chance of the node times that of its root in `weights`."""
        result = np.zeros(q.shape)
        for batch in weights.batches(q.shape[1]):
            reach = self.downward(q[:, batch], r[:, batch])
            weight, roots = weights.upward(q[:, batch], r[:, batch]), np.array(weights.roots)
            for part, ids, _, _ in self.levels:
                result[part, batch] = np.einsum("nc,nc->c", reach[ids], weight[roots[ids]])
        return result

    def failure_if_perfect(self, q: Array, r: Array) -> Array:
        """Return, for each part, the chance of failure if that part cannot fail.

        A path to failure either takes the part's working branch, or jumps over its level.
        """
        result = np.empty(q.shape)
        level_of = np.array([part for part, _, _ in self.nodes])
        for batch in self.batches(q.shape[1]):
            fails, works = q[:, batch], r[:, batch]
            value, reach = self.upward(fails, works), self.downward(fails, works)
            result[:, batch] = value[self.roots[0]]  # for a part that does not matter
            landing: dict[int, Array] = {}
            for part, ids, high, low in self.levels:
                landing.pop(part, None)
                through = reach[ids] * value[low]
                result[part, batch] = through.sum(axis=0) + sum(landing.values())
                flows = np.vstack((fails[part] * reach[ids] * value[high], works[part] * through))
                targets = level_of[np.concatenate((high, low))]
                for target in np.unique(targets).tolist():
                    landing[target] = landing.get(target, 0) + flows[targets == target].sum(axis=0)
        return result

    def count(self) -> int:
        """Return the number of sets, reading the table as a family of sets."""
        counts = [0, 1]
        for _, high, low in self.nodes[2:]:
            counts.append(counts[high] + counts[low])
        return counts[self.roots[0]]

    def sets(self) -> Iterator[tuple[int, ...]]:
        """Yield each set of part numbers, reading the table as a family of sets."""
        stack: list[tuple[int, tuple[int, ...]]] = [(self.roots[0], ())]
        while stack:
            node, taken = stack.pop()
            while node > 1:
                part, node, without = self.nodes[node]
                if without:
                    stack.append((without, taken))
                taken = (*taken, part)
            yield taken
