"""Rewriting a structure so that its block diagram shows no redundancy that it lacks."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations
from math import comb

from hfmodels.system.structure import Structure, k_out_of_n, logic_of, parallel, series

MOST_BLOCKS = 300
_MOST_SETS = 5000

Block = str | Structure
Family = set[frozenset[str]]


class TooTangledError(Exception):
    """A structure has too many minimal sets for it to be rewritten."""


def appearances(block: Block) -> Counter[str]:
    """Count how often each part is written in a block."""
    if isinstance(block, str):
        return Counter([block])
    return sum(map(appearances, block.blocks), Counter())


def factored(block: Block) -> Block:
    """Return an equivalent block, which names each part once if it is series-parallel.

    A portion that is neither series-parallel nor a vote becomes its minimal cut sets in series.
    Parts recur there, but a cut set never looks larger than it is. A part on which nothing
    depends is dropped.
    """
    if isinstance(block, str):
        return block
    inner = [set(appearances(each)) for each in block.blocks]
    if sum(map(len, inner)) == len(block.parts):  # the blocks share no part
        return _gate(block.required, [factored(each) for each in block.blocks])
    paths, cuts = (logic_of(block).minimal_sets(cuts=kind).count() for kind in (False, True))
    if min(paths, cuts) > _MOST_SETS:
        raise TooTangledError
    if cuts < paths:
        return _from_sets(set(block.minimal_cut_sets()), cuts=True)
    return _from_sets(set(block.minimal_path_sets()), cuts=False)


def _from_sets(family: Family, *, cuts: bool) -> Block:
    """Factor minimal path sets as one factors a sum of products. Cut sets are their mirror."""
    parts = frozenset().union(*family)
    if len(parts) == 1:
        return min(parts)
    together = {pair for each in family for pair in combinations(sorted(each), 2)}

    def joined(groups: Iterable[frozenset[str]], *, in_series: bool) -> Block:
        blocks = [
            _from_sets(_within(family, group), cuts=cuts) for group in sorted(groups, key=min)
        ]
        return _gate(len(blocks) if in_series else 1, blocks)

    # Parts that never share a path lie on separate branches, as in ab + cd.
    terms = _groups(parts, lambda pair: pair in together)
    if len(terms) > 1:
        return joined(terms, in_series=cuts)

    # A group is a factor if each of its paths goes on along each path of the rest, as in (a + b)c.
    factors = [
        group
        for group in _groups(parts, lambda pair: pair not in together)
        if group != parts
        and len(_within(family, group)) * len(_within(family, parts - group)) == len(family)
        and all(each & group and each - group for each in family)
    ]
    if factors:
        rest = parts.difference(*factors)
        return joined([*factors, rest] if rest else factors, in_series=not cuts)
    return _unfactored(family, sorted(parts), cuts=cuts)


def _unfactored(family: Family, parts: list[str], *, cuts: bool) -> Block:
    """Return a vote if the sets are all those of one size, and otherwise the cut sets in series."""
    size = min(map(len, family))
    if size == max(map(len, family)) and len(family) == comb(len(parts), size):
        return k_out_of_n(len(parts) - size + 1 if cuts else size, *parts)
    whole = (Structure.from_cut_sets if cuts else Structure.from_path_sets)(family)
    if whole.count_cut_sets() > MOST_BLOCKS:
        raise TooTangledError
    return series(*(parallel(*sorted(cut)) for cut in whole.minimal_cut_sets()))


def _within(family: Family, group: frozenset[str]) -> Family:
    return {each & group for each in family if each & group}


def _groups(
    parts: frozenset[str], linked: Callable[[tuple[str, str]], bool]
) -> list[frozenset[str]]:
    """Split parts into the groups that links hold together. A pair is given in sorted order."""
    left, groups = sorted(parts), []
    while left:
        group = [left.pop(0)]
        for part in group:
            found = [other for other in left if linked((min(part, other), max(part, other)))]
            left = [other for other in left if other not in found]
            group += found
        groups.append(frozenset(group))
    return groups


def _gate(required: int, blocks: list[Block]) -> Block:
    """Join blocks, merging a series within a series."""
    if len(blocks) == 1:
        return blocks[0]
    if required < len(blocks):
        return k_out_of_n(required, *blocks)
    return series(*(link for block in blocks for link in chain(block)))


def chain(block: Block) -> tuple[Block, ...]:
    """Return the blocks that are in series in this one, which may be itself alone."""
    if isinstance(block, Structure) and block.required == len(block.blocks):
        return block.blocks
    return (block,)
