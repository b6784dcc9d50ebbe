from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings

import setcover_verify as sv
from setcover_verify.model.reading import as_pattern
from setcover_verify.orders.ranking import descending
from setcover_verify.rounding import doubling
from tests import brute_force
from tests.instances import plain_rounding

from .totally_ordered import totally_ordered


def bins(capacity, sizes, demand=1):
    items = [{"size": size, "demand": demand} for size in sizes]
    return sv.Instance.from_dict({"kind": "bin_packing", "capacity": capacity, "items": items})


@settings(max_examples=120)
@given(totally_ordered())
def test_the_cover_is_valid_and_within_twice_the_proved_bound(data):
    result = plain_rounding(sv.Instance.from_dict(data), method="doubling")
    assert brute_force.solution_cost(data, result.solution.to_dict(), False) == result.cost
    assert result.lower_bound <= brute_force.optimum(data) <= result.cost <= 2 * result.lower_bound
    assert sv.check(result.certificate).factor == 2


@given(totally_ordered())
def test_the_table_finds_the_optimum_of_the_rounded_instance(data):
    instance = sv.Instance.from_dict(data)
    pieces = [item for item in descending(instance) for _ in range(instance.demands[item])]
    leaders = Counter(pieces[2 ** (k + 1).bit_length() // 2 - 1] for k in range(len(pieces)))
    items = [item | {"demand": leaders[k]} for k, item in enumerate(data["items"])]
    groups = doubling.doubling_groups(
        (item, instance.demands[item]) for item in descending(instance)
    )
    cover = doubling.cover_groups(groups, instance.cost)
    covered = Counter()
    for pattern, times in cover.items():
        covered.update({item: copies * times for item, copies in pattern})
    assert as_pattern(covered) == as_pattern(leaders)
    cost = sum(instance.cost(pattern) * times for pattern, times in cover.items())
    assert cost == brute_force.optimum(data | {"items": items})


def test_groups_double_and_split_a_type():
    assert doubling.doubling_groups([(7, 2), (3, 2), (5, 4)]) == {
        7: [(7, 1), (7, 1), (3, 1)],
        3: [(3, 1), (5, 3)],
        5: [(5, 1)],
    }


def test_a_weak_lp_bound_is_raised_by_a_proof():
    generators = [
        {"items": {"0": 100}, "cost": 9},
        {"items": [0], "cost": 4},
        {"items": [], "cost": 1},
    ]
    data = {"kind": "generators", "items": [{"demand": 3}], "generators": generators}
    result = plain_rounding(sv.Instance.from_dict(data), method="doubling")
    assert result.lp_bound < 1
    assert (result.cost, result.lower_bound) == (9, 5)
    assert "proof" in result.certificate


@pytest.mark.parametrize("unit", [1, 200, 10**9, 10**18, 10**40, Fraction(1, 3**50)])
def test_costs_of_any_magnitude_stay_exact(unit):
    def cost(pattern):
        return {1: 2 * unit, 2: 3 * unit + 1, 3: 5 * unit}.get(pattern[0][1])

    cover = doubling.cover_groups({0: [(0, 101)]}, cost)
    best = min(
        a * 5 * unit + b * (3 * unit + 1) + (101 - 3 * a - 2 * b) * 2 * unit
        for a in range(34)
        for b in range((101 - 3 * a) // 2 + 1)
    )
    assert sum(cost(pattern) * times for pattern, times in cover.items()) == best


def test_63_pieces_are_reached_even_if_every_multiset_is_a_pattern():
    groups = doubling.doubling_groups((item, 1) for item in range(doubling.SURE_PIECES))
    cover = doubling.cover_groups(groups, lambda pattern: sum(c for _, c in pattern) ** 2)
    assert cover == {((2**k - 1, 1),): 2**k for k in range(6)}


def test_few_types_reach_further():
    assert plain_rounding(bins(10, [3], 3000), method="doubling").cost == 1000


@pytest.mark.parametrize(
    ("instance", "need"),
    [
        (bins(1000, range(300, 428)), "these 128 need a table"),
        (bins(10, [3, 4], 10**30), "need a table"),
        (bins(1000, range(1, 128)), "these 127 need too many patterns"),
    ],
)
def test_larger_instances_are_refused_before_any_table_is_built(instance, need, monkeypatch):
    monkeypatch.delattr(doubling, "_cheapest")
    with pytest.raises(sv.LimitError, match=f"only 63 pieces.*{need}"):
        plain_rounding(instance, method="doubling")


@pytest.mark.parametrize("method", ["doubling", "randomized"])
def test_a_partial_order_is_refused_with_two_incomparable_items(method):
    sizes = [[1, 1], [1, 1], [5, 2], [9, 0], [2, 5]]
    items = [{"size": size, "demand": int(size != [9, 0])} for size in sizes]
    data = {"kind": "vector_packing", "capacity": [9, 9], "items": items}
    with pytest.raises(sv.InputError, match="total order, but neither of item 2 and item 4 can"):
        plain_rounding(sv.Instance.from_dict(data), method=method)


def test_a_cover_above_the_factor_is_not_certified(monkeypatch):
    def one_bin_each(groups, cost, deadline):
        return {((leader, 1),): sum(c for _, c in members) for leader, members in groups.items()}

    monkeypatch.setattr(doubling, "cover_groups", one_bin_each)
    with pytest.raises(sv.CertificateError, match="factor: the cover costs 5, above 2 × 1"):
        plain_rounding(bins(10, [2], 5), method="doubling")
