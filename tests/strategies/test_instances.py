from itertools import combinations

import pytest
from hypothesis.errors import InvalidArgument
from setcover_verify.strategies.any_kind import BY_KIND

from setcover_verify import Instance, strategies
from setcover_verify.model.instance import KINDS
from tests import brute_force

from .sampling import minimal, sample


def test_every_kind_has_a_strategy_and_is_drawn():
    assert set(BY_KIND) == set(KINDS)
    assert {instance.kind for instance in sample(strategies.instances(), 100)} == set(KINDS)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "options",
    [
        {"min_size": 0, "max_size": 0},
        {"min_size": 0, "max_size": 12},
        {"min_size": 3, "max_size": 5, "max_capacity": 1},
        {"min_size": 11, "max_size": 11, "max_capacity": 3},
        {"min_size": 1, "max_size": 14, "max_capacity": 10**30, "places": 3},
    ],
)
def test_instances_keep_their_options_and_have_a_cover(kind, options):
    for instance in sample(strategies.instances(kinds=kind, **options), 30):
        assert instance.kind == kind
        assert options["min_size"] <= sum(instance.demands) <= options["max_size"]
        assert all(instance.demands)
        assert all(instance.cost(((item, 1),)) is not None for item in instance.demanded)
        assert eval(repr(instance)) == instance
        if "places" not in options:
            assert "/" not in repr(instance)
        if kind not in ("generators", "vector_packing"):
            assert 0 < instance.capacity <= options.get("max_capacity", 1000)
            assert all(size > 0 and (size * 1000).denominator == 1 for size in instance.sizes)


@pytest.mark.parametrize("kind", ["bin_packing", "vector_packing", "generators"])
@pytest.mark.parametrize(("least", "most"), [(200, 300), (10**6, 10**12)])
def test_large_instances_pass_the_health_checks(kind, least, most):
    drawn = sample(strategies.instances(kinds=kind, min_size=least, max_size=most), 15)
    assert all(least <= sum(instance.demands) <= most for instance in drawn)
    assert max(len(instance.demands) for instance in drawn) > 20


def test_a_large_min_size_moves_the_default_max_size():
    assert all(40 <= sum(i.demands) <= 56 for i in sample(strategies.bin_packings(min_size=40), 15))


def test_dimensions():
    drawn = sample(strategies.vector_packings(min_dimensions=2, max_dimensions=4), 60)
    assert {len(instance.capacity) for instance in drawn} == {2, 3, 4}
    assert any(0 in size for instance in drawn for size in instance.sizes)


def test_on_request_floats_misjudge_a_fit():
    def misjudged(instance):
        capacity = instance.capacity
        return any(
            (sum(three) <= capacity) != (sum(map(float, three)) <= float(capacity))
            for three in combinations(instance.sizes, 3)
        )

    assert any(map(misjudged, sample(strategies.bin_packings(places=2), 150)))
    assert any(map(misjudged, sample(strategies.bin_packings(max_capacity=10**18), 400)))


@pytest.mark.parametrize("kind", KINDS)
def test_the_simplest_item_is_simple(kind):
    instance = minimal(strategies.instances(kinds=kind), lambda i: sum(i.demands) >= 2)
    assert sum(instance.demands) == 2
    assert brute_force.optimum(instance.to_dict()) <= 2


def test_a_planned_instance_shrinks_item_by_item():
    def large(instance):
        return sum(instance.demands) >= 11 and instance.capacity >= 500

    expected = {"kind": "bin_packing", "capacity": 500, "items": [{"size": 1, "demand": 11}]}
    assert minimal(strategies.bin_packings(), large) == Instance.from_dict(expected)


def test_a_multi_round_instance_shrinks_to_a_few_types():
    found = minimal(strategies.multi_round_instances(kinds="bin_packing"), lambda i: i.sizes[2:])
    assert (found.sizes, found.demands) == ((1, 1, 1), (1, 1, 1))


@pytest.mark.parametrize(
    ("strategy", "options", "message"),
    [
        (strategies.bin_packings, {"min_size": -1}, "min_size=-1"),
        (strategies.bin_packings, {"min_size": 5, "max_size": 4}, "exceeds max_size=4"),
        (strategies.bin_packings, {"max_size": 2.5}, "max_size=2.5"),
        (strategies.bin_packings, {"max_capacity": 0}, "max_capacity=0"),
        (strategies.bin_packings, {"places": True}, "places=True"),
        (strategies.instances, {"kinds": "knapsack"}, "one or more of bin_packing"),
        (strategies.instances, {"kinds": []}, "kinds="),
        (strategies.instances, {"kinds": 3}, "kinds=3"),
        (strategies.multi_round_instances, {"kinds": "knapsack"}, "one or more of bin_packing"),
        (strategies.multi_round_instances, {"max_demand": 99}, "max_demand=99"),
        (strategies.vector_packings, {"min_dimensions": 4}, "max_dimensions=3"),
        (strategies.partial_orders, {"max_width": 0}, "max_width=0"),
        (strategies.set_systems, {"order": [(1, 0)]}, "must be a PartialOrder"),
        (strategies.set_systems, {"order": strategies.PartialOrder(5), "max_size": 3}, "5 items"),
    ],
)
def test_bad_options(strategy, options, message):
    with pytest.raises(InvalidArgument, match=message):
        strategy(**options)


def test_on_request_floats_hold_every_size_and_sum():
    exact = strategies.bin_packings(places=3, max_capacity=10**18, float_exact=True)
    drawn = sample(exact, 40)
    for instance in drawn:
        numbers = [instance.capacity, *instance.pieces]
        assert sum(map(float, numbers)) == sum(numbers)
    assert any("/" in repr(instance) for instance in drawn)


@pytest.mark.parametrize("options", [{}, {"min_size": 31}, {"max_sets": 3, "max_cost": 1}])
def test_set_covers_are_plain(options):
    for instance in sample(strategies.set_covers(**options), 30):
        data = instance.to_dict()
        sets = [generator["items"] for generator in data["generators"]]
        assert not data["order"]
        assert set(instance.demands) <= {1}
        assert all(0 < len(set(held)) == len(held) <= 6 for held in sets)
        assert set().union(*sets) == set(range(len(instance.demands)))
        assert len(sets) <= options.get("max_sets", 999)
        assert len(instance.demands) >= options.get("min_size", 0)
