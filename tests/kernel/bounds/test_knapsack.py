"""Pricing and listing against brute force: with exact and coarse tables, short and long numbers."""

from fractions import Fraction
from functools import cache
from math import ceil, floor
from random import Random

import numpy as np
import pytest

from setcover_verify import Instance
from setcover_verify.kernel.bounds import knapsack
from setcover_verify.kernel.bounds.pricing import overvalued, patterns_within
from tests import brute_force
from tests.kernel.tiny import PACKING_KINDS, as_pairs, dot, samples
from tests.kernel.writing import packing

# The table's cells, the unit of sizes, and that of values. Near 2**59, some sums pass 2**62.
REGIMES = {
    "exact": (2**15, 1, 1),
    "coarse": (24, 1, 1),
    "no table": (0, 1, 1),
    "near int64": (500, 2**59, 2**58),
    "huge": (500, 10**25, 10**30),
}


@pytest.fixture(params=REGIMES)
def units(request, monkeypatch):
    cells, *units = REGIMES[request.param]
    monkeypatch.setattr(knapsack, "MAX_TABLE_CELLS", cells)
    return units


def some_values(random, count, unit):
    wholes = [random.randint(0, 6) * unit for _ in range(count)]
    return [whole + random.randint(0, min(unit - 1, whole, 3)) for whole in wholes]


def least_scale(values, patterns):
    ratios = (Fraction(dot(values, counts)) / cost for counts, cost in patterns.items() if cost)
    return max(1, ceil(max(ratios, default=0)))


def assert_prices(instance, patterns, values, most_overvalued=True):
    """At the least feasible scale, just below it, and far below it."""
    least = least_scale(values, patterns)
    for scale in {least, max(1, least - 1), 1 + least // 2}:
        excess = {as_pairs(p): dot(values, p) - floor(scale * w) for p, w in patterns.items()}
        found = overvalued(instance, values, scale, instance.demands)
        if (most := max(excess.values(), default=0)) <= 0:
            assert found is None, (instance, values, scale)
        else:
            assert excess[found] >= (most if most_overvalued else 1), (instance, values, scale)


@pytest.mark.parametrize("kind", PACKING_KINDS)
def test_pricing_maximum(kind, units):
    random = Random(1)
    for data, patterns in samples(kind, 14, units[0]):
        values = some_values(random, len(data["items"]), units[1])
        assert_prices(Instance.from_dict(data), patterns, values)


@cache
def fillings():
    """A generator's slots may repeat an item beyond its demand."""
    drawn = [data for data, _ in samples("generators", 14)]
    return [(data, brute_force.patterns(data, [4] * len(data["items"]))) for data in drawn]


@pytest.mark.parametrize("unit", [1, 10**30])
def test_pricing_of_generators(unit):
    random = Random(1)
    for data, patterns in fillings():
        values = some_values(random, len(data["items"]), unit)
        assert_prices(Instance.from_dict(data), patterns, values, most_overvalued=False)


@pytest.mark.parametrize("kind", PACKING_KINDS)
def test_listing(kind, units):
    random = Random(2)
    for data, patterns in samples(kind, 14, units[0]):
        instance, items = Instance.from_dict(data), len(data["items"])
        values = some_values(random, items, units[1])
        scale = least_scale(values, patterns)
        caps = [max(0, demand - (random.random() < 0.2)) for demand in instance.demands]
        reduced = {p: scale * w - dot(values, p) for p, w in patterns.items()}
        for holding in (None, random.randrange(items), random.randrange(items)):
            # On a pattern's reduced cost, or just below it.
            slack = random.choice([0, *reduced.values()]) - random.choice((0, 0, Fraction(1, 7)))
            expected = sorted(
                (as_pairs(p), w)
                for p, w in patterns.items()
                if reduced[p] <= slack
                and all(map(int.__le__, p, caps))
                and (holding is None or p[holding])
            )
            listed = patterns_within(instance, values, scale, caps, slack, holding)
            assert list(listed.items()) == expected, (data, values, scale, caps, slack, holding)


@cache
def longer_knapsacks(dimensions):
    """More types and copies than the samples have, so that states dominate one another."""
    random, found = Random(3), []
    for _ in range(8):
        items = [([random.randint(1, 9) for _ in range(dimensions)], n) for n in (1, 6, 2, 1, 3)]
        data = packing([23, 19][:dimensions], *items, kind="vector_packing")
        values = [3 * sum(size) + random.randint(0, 4) for size, _ in items]
        found.append((data, brute_force.patterns(data), values))
    return found


@pytest.mark.parametrize("dimensions", [1, 2])
@pytest.mark.parametrize("cells", [0, 60, 2**23])
def test_pricing_with_many_states(dimensions, cells, monkeypatch):
    monkeypatch.setattr(knapsack, "MAX_TABLE_CELLS", cells)
    for data, patterns, values in longer_knapsacks(dimensions):
        assert_prices(Instance.from_dict(data), patterns, values)


EDGES = [2**bits + offset for bits in (60, 61, 62, 63, 64) for offset in (-2, -1, 0, 1)]


@pytest.mark.parametrize("edge", EDGES)
def test_values_on_both_sides_of_int64(edge):
    instance = Instance.from_dict(packing(10, (4, 1), (5, 1), (7, 1)))
    pair = ((0, 1), (1, 1))
    for values in ([edge - 1, 1, 0], [edge // 2, edge - edge // 2, edge - 1]):
        assert overvalued(instance, values, edge, [1, 1, 1]) is None
        assert overvalued(instance, values, edge - 1, [1, 1, 1]) == pair
        assert overvalued(instance, values, 1, [1, 1, 1]) == pair
        assert patterns_within(instance, values, edge, [1, 1, 1], 0) == {pair: 1}
        assert len(patterns_within(instance, values, 1, [1, 1, 1], edge)) == 4
    assert patterns_within(instance, [1, 1, 1], edge, [1, 1, 1], 0) == {}


@pytest.mark.parametrize("edge", EDGES)
def test_sizes_on_both_sides_of_int64(edge, monkeypatch):
    monkeypatch.setattr(knapsack, "MAX_TABLE_CELLS", 64)
    instance = Instance.from_dict(packing(edge, (edge - 2, 1), (2, 1), (3, 1)))
    assert overvalued(instance, [2, 1, 2], 3, [1, 1, 1]) is None
    assert overvalued(instance, [3, 1, 2], 3, [1, 1, 1]) == ((0, 1), (1, 1))
    assert patterns_within(instance, [3, 1, 2], 4, [1, 1, 1], 0) == {((0, 1), (1, 1)): 1}


def test_huge_demands_are_never_expanded():
    n = 10**18
    instance = Instance.from_dict(packing(2 * n + 1, (2, 5 * n), (0, n)))
    assert overvalued(instance, [1, 1], 2 * n, instance.demands) is None
    assert overvalued(instance, [1, 1], 2 * n - 1, instance.demands) == ((0, n), (1, n))


def test_bundles_count_towards_the_int64_bound():
    instance = Instance.from_dict(packing(1, (0, 2**20)))
    assert overvalued(instance, [2**45], 1, instance.demands) == ((0, 2**20),)


def test_an_item_without_weight_or_value_has_no_density():
    items = ([1, 1], 1), ([2, 0], 1), ([3, 3], 1)
    instance = Instance.from_dict(packing([9, 3], *items, kind="vector_packing"))
    assert overvalued(instance, [5, 0, 1], 2, instance.demands) == ((0, 1),)


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_a_state_is_dropped_only_for_one_that_is_as_good(dimensions):
    """With several dimensions, only states with the same room are compared."""

    def as_good(a, b):
        return a[0] <= b[0] and (a[1] >= b[1] if dimensions == 1 else a[1:] == b[1:])

    random = Random(4)
    for _ in range(20):
        states = [tuple(random.choices(range(4), k=1 + dimensions)) for _ in range(12)]
        kept = [states[k] for k in knapsack._undominated(np.array(states))]
        best = {b for b in states if not any(as_good(a, b) for a in states if a != b)}
        assert sorted(kept) == sorted(best)


def test_shortcuts_rule_out_only_what_no_pattern_reaches(monkeypatch):
    """Under the volume dual, the fullest pattern decides. Both shortcuts must also take effect."""
    monkeypatch.setattr(knapsack, "MAX_TABLE_CELLS", 64)
    searched, search = [], knapsack.Knapsack._search
    monkeypatch.setattr(
        knapsack.Knapsack, "_search", lambda *a, **k: searched.append(1) or search(*a, **k)
    )
    random, spared = Random(2), 0
    for _ in range(150):
        sizes, demands = random.sample(range(7, 40), 4), random.choices([1, 2, 3, 25], k=4)
        items = [{"size": size, "demand": d} for size, d in zip(sizes, demands, strict=True)]
        instance = Instance.from_dict({"kind": "bin_packing", "capacity": 59, "items": items})
        loads = {0}
        for size in instance.pieces:
            loads |= {load + size for load in loads if load + size <= 59}
        fullest = max(loads)
        assert overvalued(instance, sizes, fullest - 1, demands) is not None
        assert patterns_within(instance, sizes, 59, demands, 59 - fullest)
        searched.clear()
        assert overvalued(instance, sizes, fullest, demands) is None
        assert not patterns_within(instance, sizes, 59, demands, 58 - fullest)
        spared += fullest < 59 and not searched
    assert spared > 20


@pytest.mark.parametrize(("value", "sizes"), [(2**61, [1, 2, 3, 4, 5]), (2**60 - 100, [1] * 15)])
def test_one_row_does_not_overflow(monkeypatch, value, sizes):
    """All pieces fit together, and only their sum is beyond int64."""
    monkeypatch.setattr(knapsack, "MAX_TABLE_CELLS", 20)
    items = [{"size": size} for size in sizes]
    types = Instance.from_dict({"kind": "bin_packing", "capacity": 15, "items": items}).merged()[0]
    values, total = [value] * len(types.demands), value * len(sizes)
    assert overvalued(types, values, total - 1, types.demands) == tuple(enumerate(types.demands))


def test_no_pattern_holds_an_item_that_is_too_large_in_one_dimension():
    items = [{"size": [1, 6]}, {"size": [1, 0]}]
    instance = Instance.from_dict({"kind": "vector_packing", "capacity": [5, 5], "items": items})
    assert patterns_within(instance, [1, 1], 2, [1, 1], 2, holding=0) == {}
