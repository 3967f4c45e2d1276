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
    def top_down(self) -> list[int]:
        """The nodes other than the ends, in the order of their parts."""
        return sorted(range(2, len(self.nodes)), key=lambda node: self.nodes[node][0])

    @cached_property
    def levels(self) -> list[tuple[int, Index, Index, Index]]:
        """Each part, from the top down, with its nodes and their two children."""
        part, high, low = np.array(self.nodes, dtype=np.intp).T
        order = np.array(self.top_down, dtype=np.intp)
        groups = np.split(order, np.flatnonzero(np.diff(part[order])) + 1)
        return [(int(part[ids[0]]), ids, high[ids], low[ids]) for ids in groups if ids.size]

    @cached_property
    def last_reader(self) -> list[int]:
        """For each node, the last one in the table that leads to it, or 0 for a root or an end."""
        reader = [0] * len(self.nodes)
        for node, (_, high, low) in enumerate(self.nodes):
            reader[high] = reader[low] = node
        for kept in (WORKS, FAILED, *self.roots):
            reader[kept] = 0
        return reader

    def upward(self, q: Array, r: Array, end: int = FAILED) -> Array:
        """Return the chance of reaching an end node from each node."""
        value = np.empty((len(self.nodes), q.shape[1]))
        value[end], value[1 - end] = 1, 0
        for part, ids, high, low in reversed(self.levels):
            value[ids] = q[part] * value[high] + r[part] * value[low]
        return value

    def at_roots(self, q: Array, r: Array, end: int = FAILED) -> list[Array]:
        """Return the roots' rows of `upward`. They may be rows of `q` or `r`, so only read them.

        A wide row is dropped after its last use, so that the next ones reuse memory that is still
        in the processor's cache.
        """
        if q.shape[1] <= _WIDE:
            return list(self.upward(q, r, end)[self.roots])
        fails, works, last_reader = list(q), list(r), self.last_reader
        never, zeros = 1 - end, np.zeros(q.shape[1])
        value = [zeros] * len(self.nodes)
        value[end] = zeros + 1
        for node, (part, high, low) in enumerate(self.nodes[2:], 2):
            if high == never:
                row = works[part] * value[low]
            elif low == never:
                row = fails[part] if high == end else fails[part] * value[high]
            else:
                row = works[part] * value[low]
                row += fails[part] if high == end else fails[part] * value[high]
            value[node] = row
            if last_reader[high] == node:
                value[high] = zeros
            if last_reader[low] == node:
                value[low] = zeros
        return [value[root] for root in self.roots]

    def downward(self, q: Array, r: Array) -> Iterator[tuple[int, Array]]:
        """Yield each node from the top down, with the chance of passing it from the first root."""
        fails, works = list(q), list(r)
        reach = {self.roots[0]: np.ones(q.shape[1])}
        for node in self.top_down:
            part, high, low = self.nodes[node]
            here = reach.pop(node)
            if high in reach:
                reach[high] += here * fails[part]
            elif high > FAILED:
                reach[high] = here * fails[part]
            if low in reach:
                reach[low] += here * works[part]
            elif low > FAILED:
                reach[low] = here * works[part]
            yield node, here

    def batches(self, columns: int) -> Iterator[slice]:
        """Split the columns, so that memory does not grow with their number."""
        step = max(_CELLS // len(self.nodes), 1)
        return (slice(start, start + step) for start in range(0, columns, step))

    def chances(self, q: Array, r: Array, end: int = FAILED) -> Array:
        """Return the chance of reaching an end node from each root."""
        result = np.empty((len(self.roots), q.shape[1]))
        for batch in self.batches(q.shape[1]):
            for row, value in enumerate(self.at_roots(q[:, batch], r[:, batch], end)):
                result[row, batch] = value
        return result

    def sum_by_part(self, q: Array, r: Array, weights: "Diagram") -> Array:
        """Sum over each part's nodes the chance of the node times that of its root in `weights`."""
        result = np.zeros(q.shape)
        for batch in weights.batches(q.shape[1]):
            fails, works, sums = q[:, batch], r[:, batch], list(result[:, batch])
            weight = weights.at_roots(fails, works)
            for node, reach in self.downward(fails, works):
                sums[self.nodes[node][0]] += reach * weight[node]
        return result

    def failure_if_perfect(self, q: Array, r: Array) -> Array:
        """Return, for each part, the chance of failure if that part cannot fail.

        A path to failure either takes the part's working branch, or jumps over its level.
        """
        result = np.empty(q.shape)
        level_of = np.array([part for part, _, _ in self.nodes])
        for batch in self.batches(q.shape[1]):
            fails, works = q[:, batch], r[:, batch]
            value, reach = self.upward(fails, works), dict(self.downward(fails, works))
            result[:, batch] = value[self.roots[0]]  # for a part that does not matter
            landing: dict[int, Array] = {}
            for part, ids, high, low in self.levels:
                landing.pop(part, None)
                here = np.array([reach.pop(node) for node in ids.tolist()])
                through = here * value[low]
                result[part, batch] = through.sum(axis=0) + sum(landing.values())
                flows = np.vstack((fails[part] * here * value[high], works[part] * through))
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
