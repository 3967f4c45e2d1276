"""Building decision diagrams with oxidd.

A manager holds threads and cannot be pickled, so each function here exports a plain table and
lets its manager go. A manager's room is fixed when it is made, so work starts small and retries.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_, or_
from typing import TypeVar

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from hfmodels.errors import InputError
from hfmodels.system.diagram import Diagram, Gate, Node

Function = TypeVar("Function", BDDFunction, ZBDDFunction)
Manager = TypeVar("Manager", BDDManager, ZBDDManager)

ROOMS = (2**14, 2**18, 2**22)


def failure(gates: Sequence[Gate], size: int) -> Diagram:
    """Return the diagram of the last gate's failure."""

    def work(room: int) -> Diagram:
        bdd = _manager(BDDManager, room, size)
        events = [bdd.var(part) for part in range(size)]
        for needed, inputs in gates:
            events.append(_at_least(bdd, needed, [events[each] for each in reversed(inputs)]))
        return _export(events[-1:], bdd.false(), bdd.true(), size)

    return _with_room(work)


def deciding(diagram: Diagram) -> Diagram:
    """Return, for each node, the event that its part decides whether the system fails."""

    def work(room: int) -> Diagram:
        bdd = _manager(BDDManager, room, diagram.size)
        events, decides = [bdd.false(), bdd.true()], [bdd.false(), bdd.false()]
        for part, high, low in diagram.nodes[2:]:
            events.append(bdd.var(part).ite(events[high], events[low]))
            decides.append(events[low].imp_strict(events[high]))
        return _export(decides, bdd.false(), bdd.true(), diagram.size)

    return _with_room(work)


def minimal_sets(diagram: Diagram, *, cuts: bool) -> Diagram:
    """Return the family of minimal cut sets, or of minimal path sets."""

    def work(room: int) -> Diagram:
        zbdd = _manager(ZBDDManager, room, diagram.size)
        return _export([_minimal(zbdd, diagram, cuts)], zbdd.empty(), zbdd.base(), diagram.size)

    return _with_room(work)


def rest_of_a_cut_set(diagram: Diagram) -> Diagram:
    """Return, for each part, the event that the rest of one of its minimal cut sets has failed."""

    def work(room: int) -> Diagram:
        zbdd = _manager(ZBDDManager, room, diagram.size)
        cut_sets = _minimal(zbdd, diagram, True)
        rests = [cut_sets.subset1(part) for part in range(diagram.size)]
        families = _export(rests, zbdd.empty(), zbdd.base(), diagram.size)
        bdd = _manager(BDDManager, room, diagram.size)
        fails = [bdd.var(part) for part in range(diagram.size)]
        events = [bdd.false(), bdd.true()]
        for part, high, low in families.nodes[2:]:
            having = fails[part] if high == 1 else fails[part] & events[high]
            events.append(having | events[low] if low else having)
        return _export(
            [events[root] for root in families.roots], bdd.false(), bdd.true(), diagram.size
        )

    return _with_room(work)


def _at_least(bdd: BDDManager, needed: int, events: list[BDDFunction]) -> BDDFunction:
    """Return the event that `needed` or more of these occur. Give those of the last parts first."""
    if needed in (1, len(events)):
        return reduce(or_ if needed == 1 else and_, events)
    # at_least[j]: j or more of the events taken so far have occurred.
    at_least = [bdd.true(), *[bdd.false()] * needed]
    for taken, event in enumerate(events, 1):
        for j in range(min(taken, needed), max(needed - len(events) + taken - 1, 0), -1):
            at_least[j] = event.ite(at_least[j - 1], at_least[j])
    return at_least[needed]


def _minimal(zbdd: ZBDDManager, diagram: Diagram, cuts: bool) -> ZBDDFunction:
    """Return the minimal sets. One has a node's part only if its rest is not enough without."""
    families = [zbdd.empty(), zbdd.base()][:: 1 if cuts else -1]
    for part, high, low in diagram.nodes[2:]:
        having, lacking = (families[high], families[low])[:: 1 if cuts else -1]
        families.append(zbdd.singleton(part).make_node(having - lacking, lacking))
    return families[diagram.roots[0]]


def _manager(kind: type[Manager], room: int, size: int) -> Manager:
    manager = kind(room, room // 4, 1)
    manager.add_vars(size)
    return manager


def _with_room(work: Callable[[int], Diagram]) -> Diagram:
    for room in ROOMS:
        try:
            return work(room)
        except DDMemoryError:
            continue
    raise InputError(
        f"This structure's decision diagram outgrows its room of {ROOMS[-1]:,} nodes. List parts "
        "that work together next to each other, or split the system into independent modules."
    )


def _export(roots: Sequence[Function], zero: Function, one: Function, size: int) -> Diagram:
    numbers = {zero: 0, one: 1}
    nodes: list[Node] = [(size, 0, 0), (size, 1, 1)]
    for root in roots:
        path = [] if root in numbers else [root]
        while path:
            function = path[-1]
            children: tuple[Function, Function] | None = function.cofactors()
            assert children is not None
            if (low := numbers.get(children[1])) is None:
                path.append(children[1])
            elif (high := numbers.get(children[0])) is None:
                path.append(children[0])
            else:
                part = function.node_var()
                assert part is not None
                numbers[path.pop()] = len(nodes)
                nodes.append((part, high, low))
    return Diagram(nodes, [numbers[root] for root in roots], size)
