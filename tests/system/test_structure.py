"""Expected values come from listing every state in exact fractions, or from a closed form."""

import pickle
from fractions import Fraction
from itertools import permutations, product
from math import comb, prod

import numpy as np
import pytest

import hfmodels as hf
from hfmodels.system import compiler, diagram
from hfmodels.system.importance import MEASURES


def random_block(rng, depth):
    """Return a structure over up to six recurring parts, and its structure function."""
    if depth == 0 or (depth < 3 and rng.random() < 0.3):
        name = "abcdef"[rng.integers(6)]
        return name, lambda up: name in up
    blocks = [random_block(rng, depth - 1) for _ in range(rng.integers(2, 4))]
    k = rng.integers(1, len(blocks) + 1)
    return hf.k_out_of_n(k, *(b for b, _ in blocks)), lambda up: sum(f(up) for _, f in blocks) >= k


@pytest.mark.parametrize("seed", range(40))
def test_everything_against_listing_every_state(seed):
    rng = np.random.default_rng(seed)
    structure, works = random_block(rng, 3)
    parts = frozenset(structure.parts)
    q = {p: 10 ** rng.uniform(-12 if seed % 2 else -1, 0) for p in structure.parts}
    downs = [
        frozenset(p for p, bit in zip(parts, bits, strict=True) if bit)
        for bits in product((0, 1), repeat=len(parts))
    ]
    failed = {down for down in downs if not works(parts - down)}
    cuts = {down for down in failed if not any(down - {p} in failed for p in down)}
    paths = {
        parts - d for d in downs if d not in failed and all(d | {p} in failed for p in parts - d)
    }

    def chance(states, q):
        return sum(
            prod(Fraction(q[p]) if p in s else 1 - Fraction(q[p]) for p in parts) for s in states
        )

    def exactly(value):
        return pytest.approx(float(value), rel=1e-11, abs=0)

    total = chance(failed, q)
    assert structure.unreliability(q) == exactly(total)
    assert structure.reliability(q) == exactly(
        1 - chance(failed, {p: 1 - Fraction(q[p]) for p in q})
    )
    assert (set(structure.minimal_cut_sets()), structure.count_cut_sets()) == (cuts, len(cuts))
    assert set(structure.minimal_path_sets()) == paths
    assert set(hf.Structure.from_cut_sets(cuts).minimal_path_sets()) == paths
    assert hf.Structure.from_path_sets(paths).unreliability(q) == exactly(total)

    fatal = [
        next(p for i, p in enumerate(order, 1) if frozenset(order[:i]) in failed)
        for order in permutations(parts)
    ]
    found = hf.importance(structure, q)
    for p in parts:
        if_failed, if_perfect = chance(failed, {**q, p: 1}), chance(failed, {**q, p: 0})
        critical = [d for d in failed if d - {p} not in failed]
        involved = [d for d in failed if any(p in cut and cut <= d for cut in cuts)]
        expected = {
            "structural": len(critical) / 2 ** (len(parts) - 1),
            "barlow_proschan": fatal.count(p) / len(fatal),
            "birnbaum": if_failed - if_perfect,
            "partial_derivative": (total - if_perfect) / Fraction(q[p]),
            "improvement": total - if_perfect,
            "risk_achievement": if_failed / total,
            "risk_reduction": total / if_perfect if if_perfect else np.inf,
            "failure_criticality": chance(critical, q) / total,
            "success_criticality": chance([d - {p} for d in critical], q) / (1 - total),
            "fussell_vesely": chance(involved, q) / total,
        }
        for measure, value in expected.items():
            assert getattr(found, measure)[p] == exactly(value), measure


@pytest.mark.parametrize("seed", range(10))
def test_many_cases_at_once_agree_with_a_few_at_a_time(seed, monkeypatch):
    """Wide arrays take another route through a diagram than the one checked above."""
    rng = np.random.default_rng(seed)
    structure, _ = random_block(rng, 3)
    q = {p: rng.random(3000) for p in structure.parts}
    few = {p: chances[::111] for p, chances in q.items()}
    monkeypatch.setattr(diagram, "_CELLS", 20_000)  # so that the columns go in several batches
    assert structure.reliability(q)[::111] == pytest.approx(structure.reliability(few), rel=1e-13)
    wide, narrow = hf.importance(structure, q), hf.importance(structure, few)
    for measure, p in product(MEASURES, structure.parts):
        expected = getattr(narrow, measure)[p]
        assert getattr(wide, measure)[p][::111] == pytest.approx(expected, rel=1e-13), measure


def test_writing_to_one_measure_leaves_the_others_alone():
    found = hf.importance(hf.parallel("a", "b"), {"a": [0.5], "b": [0.2]})
    found.birnbaum["a"][:] = found.structural["a"][:] = 0
    assert found.partial_derivative["a"] == pytest.approx([0.2])
    assert found.improvement["a"] == pytest.approx([0.1])


def test_arrays_broadcast_and_ratios_are_nan_where_nothing_fails():
    found = hf.importance(hf.parallel("a", "b"), {"a": [[0.0], [0.5]], "b": [0.1, 0.2, 0.4]})
    assert found.birnbaum["a"] == pytest.approx(np.array([[0.1, 0.2, 0.4]] * 2))
    assert found.structural["b"].shape == (2, 3)
    assert (found.risk_reduction["a"][1] == np.inf).all()
    for measure in ("risk_achievement", "risk_reduction", "failure_criticality", "fussell_vesely"):
        assert np.isnan(getattr(found, measure)["a"][0]).all()


def test_too_many_cut_sets_are_counted_but_not_listed():
    pairs = hf.parallel(*(hf.series(f"a{i}", f"b{i}") for i in range(25)))
    assert pairs.count_cut_sets() == 2**25
    assert pairs.unreliability(dict.fromkeys(pairs.parts, 0.1)) == pytest.approx(
        0.19**25, rel=1e-13, abs=0
    )
    with pytest.raises(hf.InputError, match="33,554,432 minimal cut sets"):
        pairs.minimal_cut_sets()


@pytest.mark.parametrize("nested", [False, True])
def test_a_series_of_3000(nested):
    names = [f"p{i}" for i in range(3000)]
    line = hf.series(*names[: 1 if nested else None])
    for name in names[1:] if nested else ():
        line = hf.series(line, name)
    q = dict.fromkeys(names, 1e-4)
    assert line.unreliability(q) == pytest.approx(1 - 0.9999**3000)
    assert line.minimal_path_sets() == [set(names)]
    assert hf.importance(line, q).birnbaum["p7"] == pytest.approx(0.9999**2999)
    assert repr(line) == "<Structure of 3,000 parts>"


def test_a_large_vote():
    vote = hf.k_out_of_n(60, *map(str, range(100)))
    assert vote.count_cut_sets() == comb(100, 41)


def test_cut_sets_in_any_order_give_a_small_diagram():
    cuts = [[f"{p}{i}" for p in cut] for cut in ("ab", "de", "ace", "bcd") for i in range(30)]
    bridges = hf.Structure.from_cut_sets(cuts)
    assert bridges.reliability(dict.fromkeys(bridges.parts, 0.5)) == pytest.approx(0.5**30)
    assert pickle.loads(pickle.dumps(bridges)).count_cut_sets() == 120


def test_a_diagram_that_outgrows_its_room_is_an_error(monkeypatch):
    monkeypatch.setattr(compiler, "ROOMS", (64, 256))
    with pytest.raises(hf.InputError, match="outgrows its room"):
        hf.k_out_of_n(30, *map(str, range(60))).count_cut_sets()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hf.series(), "at least one part"),
        (lambda: hf.series(["a", "b"]), "one by one"),
        (lambda: hf.k_out_of_n(3, "a", "b"), "only 2 parts"),
        (lambda: hf.k_out_of_n(0, "a"), "k must be a whole number"),
        (lambda: hf.Structure.from_cut_sets(["ab"]), "list of names"),
        (lambda: hf.series("a", "b").reliability({"a": 1}), "no value for b"),
        (lambda: hf.series("a").unreliability({"a": 1.2}), r"q\['a'\] must be from 0 to 1"),
        (lambda: hf.series(*map(str, range(10_001))).parts, "the limit is 10,000"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(hf.InputError, match=message):
        call()
