"""Whatever the kernel infers at a node is true of each family that the branches lead there."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import lcm
from random import Random

import pytest

from setcover_verify import check
from setcover_verify.kernel.gaps import leaves
from setcover_verify.kernel.gaps.subsets import Subsets

from . import definition
from .writing import NAMES, case, number_of, question, stored


def test_the_reference_has_the_known_counts_and_values():
    assert [len(definition.families((n,), n, (1,))) for n in (2, 3, 4, 5)] == [2, 5, 17, 92]
    assert len(definition.families((1, 1, 1, 1), 4, (1,))) == 114  # simplicial complexes
    assert len(definition.packings(5, 5)) == 92
    triangle = {s: 1 for s in definition.sets_of(3) if len(s) < 3}
    assert (definition.optimum(triangle, 3), definition.lp_value(triangle, 3)) == (2, 1.5)
    two_edges = dict.fromkeys(map(frozenset, ([0], [1], [2], [3], [0, 1], [2, 3])), 1)
    assert (definition.width(triangle, 3), definition.width(two_edges, 4)) == (1, 2)


@pytest.mark.parametrize("name", [name for name in NAMES if name != "two_chains_and_costs"])
def test_a_verdict_is_the_largest_value_by_brute_force(name):
    v = check(stored(name))
    limits = v.items, v.width, v.max_set_size, v.costs, v.bin_packing
    assert (v.gap, v.ratio) == definition.largest(*limits)


@pytest.mark.parametrize("chains", [(1,), (5,), (3, 2), (2, 1, 1)], ids=str)
def test_dominance_is_what_replacement_reaches(chains):
    subsets, items, pairs = Subsets(chains), sum(chains), definition.pairs_of(chains)
    reached = {}
    for subset in sorted(definition.sets_of(items), key=lambda s: (len(s), -sum(s))):
        lower = definition._after_one_change(subset, pairs)
        reached[subset] = {subset}.union(*(reached[other] for other in lower))
    for pattern, below in reached.items():
        left, not_above = subsets.left_by(number_of(pattern)), subsets.not_above(number_of(pattern))
        for subset in reached:
            assert (left[number_of(subset)] == 0) == (subset in below)
            assert not_above[number_of(subset)] == (pattern not in reached[subset])
            taken = frozenset(i for i in subset if not left[number_of(subset)] >> i & 1)
            assert taken in below or not taken


SPACES = [
    ((5,), 5, (1,), False),
    ((5,), 3, (1,), False),
    ((2, 2), 4, (1,), False),
    ((1, 1, 1, 1), 3, (1,), False),
    ((4,), 4, (1, 2), False),
    ((4,), 3, (2, 3), False),
    ((2, 1), 3, (0, 1, 3), False),
    ((5,), 5, (1,), True),
    ((5,), 2, (1,), True),
]


def nodes_on_the_way(where, family, items, random):
    """Branch on every set and level in turn, always to the family's own side."""
    node, branches = where.root, list(product(definition.sets_of(items), enumerate(where.costs)))
    yield node
    for subset, (level, cost) in random.sample(branches, len(branches)):
        admitted = subset in family and family[subset] <= cost
        node = (where.admit if admitted else where.exclude)(node, number_of(subset), level)
        yield node


@pytest.mark.parametrize(("chains", "size", "costs", "packing"), SPACES, ids=str)
def test_no_family_is_lost(chains, size, costs, packing):
    items, random, tried = sum(chains), Random(0), 0
    listed = (
        definition.packings(items, size) if packing else definition.families(chains, size, costs)
    )
    optima = [definition.optimum(family, items) for family in listed]
    asked = question(items, len(chains), size, costs, packing)
    assert {total for total in optima if total > costs[0]} <= asked.optima()
    for total in sorted(asked.optima()):
        dear = [family for family, least in zip(listed, optima, strict=True) if least >= total]
        for family in dear if packing else definition.maximal(dear):
            dual, covers = (
                definition.best_dual(family, items),
                definition.cover_costs(family, items),
            )
            floor = sum(dual) + Fraction(1, 1000)  # so the family is a counterexample
            where = case(chains, total, floor, size=size, costs=costs, packing=packing)
            for node in nodes_on_the_way(where, family, items, random):
                assert leaves.contradiction(where, node, "")
            # Knowledge only grows, so the last node is the likeliest to be wrong.
            assert all(node.possible[costs.index(w)][number_of(s)] for s, w in family.items())
            assert all(node.cover[number_of(s)] >= cost for s, cost in covers.items())
            assert leaves.fullest_bin(where, node, "")
            best = ",".join(str(y * lcm(*(y.denominator for y in dual))) for y in dual)
            for text in best, ",".join(random.choices("0123", k=items)):
                assert leaves.weights(where, node, text)
            where.floor = sum(dual)
            assert leaves.weights(where, node, best) is None
            tried += 1
    assert tried >= 5


def test_no_mixtures_refute_a_real_packing():
    random, reasons = Random(0), Counter()
    for family in definition.packings(4, 4):
        where = case((4,), 1, packing=True)
        *_, node = nodes_on_the_way(where, family, 4, random)
        fit = [number_of(s) for s in family]
        overflow = sorted({*range(1, 16)} - {*fit}) or fit
        for _ in range(60):
            sides = [random.choices(s, k=random.randint(1, 3)) for s in (fit, overflow)]
            text = "/".join(",".join(f"{random.randint(1, 2)}*{s}" for s in side) for side in sides)
            fault = leaves.mixtures(where, node, text)
            assert fault
            reasons[fault[:14]] += 1
    assert min(reasons["more bins fit "], reasons["the bins that "]) > 100


@pytest.mark.parametrize("items", range(1, 8))
def test_the_splits_are_all_ways_to_fill_so_many_chains(items):
    for width in range(1, items + 1):
        lengths = definition.combinations_with_replacement(range(items, 0, -1), width)
        assert question(items, width).splits() == {c for c in lengths if sum(c) == items}


def test_the_optima_are_the_sums_of_up_to_n_costs():
    assert question(1).optima() == set()
    assert question(4).optima() == {2, 3, 4}
    assert question(2, costs=["1/2", "4/3"]).optima() == {6, 8, 11, 16}
    assert question(2, costs=[0, 4, 10]).optima() == {2, 4, 5, 7, 10}
