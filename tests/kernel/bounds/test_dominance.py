"""The two lemmas behind the split rule, against brute-force optima."""

from functools import cache
from itertools import product
from random import Random

import pytest

from setcover_verify import Instance
from setcover_verify.kernel.bounds.dominance import supersedes, unsettled_caps
from tests import brute_force
from tests.kernel.tiny import PACKING_KINDS, as_pairs, draw, less
from tests.kernel.writing import packing


@cache
def starts(kind):
    """For each pattern, its cost and that of the cheapest exact cover that uses it."""
    random, found = Random(kind), []
    while len(found) < 15:
        data = draw(kind, random)
        patterns = brute_force.patterns(data)
        if 4 <= len(patterns) <= 16 and brute_force.optimum(data) is not None:
            demands, rest = brute_force.demands_of(data), {}
            for left in product(*(range(demand + 1) for demand in demands)):
                fitting = [p for p in patterns if min(less(left, p)) >= 0]
                rest[left] = min((patterns[p] + rest[less(left, p)] for p in fitting), default=0)
            costs = {as_pairs(p): (w, w + rest[less(demands, p)]) for p, w in patterns.items()}
            found.append((data, costs))
    return found


@pytest.mark.parametrize("kind", PACKING_KINDS)
def test_a_superseding_pattern_starts_a_cover_that_is_no_dearer(kind):
    traded = 0
    for data, costs in starts(kind):
        instance = Instance.from_dict(data)
        for better, worse in product(costs, costs):
            if costs[better][0] <= costs[worse][0] and supersedes(instance, better, worse):
                assert costs[better][1] <= costs[worse][1], (data, better, worse)
                traded += not dict(worse).keys() <= dict(better).keys()
    assert traded


@pytest.mark.parametrize("kind", PACKING_KINDS)
def test_a_pattern_beyond_the_caps_is_superseded(kind):
    for data, costs in starts(kind):
        instance = Instance.from_dict(data)
        for case, item in product(costs, instance.demanded):
            caps = unsettled_caps(instance, instance.demands, item, [case])
            for pattern, (cost, _) in costs.items():
                if item in dict(pattern) and any(copies > caps[i] for i, copies in pattern):
                    assert costs[case][0] <= cost, (data, case, item)
                    assert supersedes(instance, case, pattern), (data, case, item)


def sized(kind="bin_packing", sizes=(6, 3, 2, 1), capacity=10, extra=(), **settings):
    items = zip(sizes, (2, 3, 4, 5), *[extra] * bool(extra), strict=False)
    return Instance.from_dict(packing(capacity, *items, kind=kind, **settings))


VECTORS = sized("vector_packing", ([6, 1], [3, 3], [2, 2], [1, 2]), [10, 10])
TRADES = {
    "a part of it": (sized(), [1, 1], [1], True),
    "a smaller item": (sized(), [1, 1], [1, 0, 1], True),
    "a larger item": (sized(), [1, 0, 1], [1, 1], False),
    "two that fit in one": (sized(), [1, 1], [1, 0, 1, 1], True),
    "copies that fit in one": (sized(), [1, 1], [1, 0, 0, 3], True),
    "copies that do not": (sized(), [1, 1], [1, 0, 2], False),
    "a host that both hold": (sized(), [1, 0, 0, 1], [1, 0, 1], False),
    "one more copy as the host": (sized(), [0, 2], [0, 1, 1], True),
    "two for one, counted": (sized("cardinality", max_items=3), [1, 1], [1, 0, 1, 1], False),
    "two for one, concave": (sized("concave_cost", costs=[1, 2]), [1, 1], [1, 0, 1, 1], False),
    "two for one, open end": (sized("open_end"), [1, 1], [1, 0, 1, 1], False),
    "one for one, open end": (sized("open_end"), [1, 1], [1, 0, 1], True),
    "two for one rejection": (sized("rejection", extra=[1] * 4), [0, 1], [0, 0, 0, 2], False),
    "dearer to reject": (sized("rejection", extra=[1, 1, 2, 1]), [1, 1], [1, 0, 1], False),
    "one goes farther": (sized("train_delivery", extra=[3, 1, 1, 2]), [1, 1], [1, 0, 1, 1], False),
    "too large in one dimension": (VECTORS, [1, 1], [1, 0, 1, 1], False),
}


@pytest.mark.parametrize("name", TRADES)
def test_supersedes(name):
    instance, better, worse, expected = TRADES[name]
    assert supersedes(instance, as_pairs(better), as_pairs(worse)) is expected


ALL = [2, 3, 4, 5]
CAPS = {
    "the item alone fills the bin": (sized(capacity=6), [1], [1, 0, 0, 0]),
    "a full pair": (sized(capacity=9), [1, 1], [1, 0, 0, 0]),
    "a full triple": (sized(), [1, 1, 0, 1], [2, 0, 4, 0]),
    "a full triple with twins": (sized(), [1, 0, 2], [2, 3, 0, 5]),
    "a full triple with the item twice": (sized(capacity=15), [2, 1], [1, 0, 4, 5]),
    "four pieces": (sized(), [1, 0, 1, 2], ALL),
    "room to spare": (sized(), [1, 1], ALL),
    "a case without the item": (sized(capacity=6), [0, 2], ALL),
    "a weightless item": (sized(sizes=(6, 4, 2, 0)), [1, 1], ALL),
    "open end": (sized("open_end", capacity=9), [1, 1], ALL),
    "two bin types": (sized("variable_sized", capacity=[(9, 1), (10, 2)]), [1, 1], ALL),
    "an item without weight in one dimension": (
        sized("vector_packing", ([6, 0], [4, 5], [2, 2], [1, 2]), [10, 5]),
        *([1, 1], [1, 0, 0, 0]),
    ),
    "full in one dimension": (VECTORS, [1, 1, 0, 1], ALL),
}


@pytest.mark.parametrize("name", CAPS)
def test_unsettled_caps(name):
    instance, case, expected = CAPS[name]
    assert unsettled_caps(instance, instance.demands, 0, [as_pairs(case)]) == expected


def test_a_weightless_item_that_is_not_demanded_changes_nothing():
    instance = sized(sizes=(6, 4, 2, 0))
    assert unsettled_caps(instance, (1, 1, 1, 0), 0, [as_pairs([1, 1])]) == [1, 0, 0, 0]
