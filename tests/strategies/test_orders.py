from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from setcover_verify.strategies import PartialOrder

import setcover_verify as sv
from setcover_verify import strategies
from tests import brute_force

from .sampling import minimal, sample


def width(order):
    return max(
        count
        for count in range(order.size + 1)
        for items in combinations(range(order.size), count)
        if not any(order.replaces(a, b) or order.replaces(b, a) for a, b in combinations(items, 2))
    )


def test_chains_antichains_and_everything_between():
    orders = sample(strategies.partial_orders(min_size=5, max_size=5), 200)
    assert set(map(width, orders)) == {1, 2, 3, 4, 5}
    assert {larger < smaller for order in orders for larger, smaller in order.pairs} == {
        True,
        False,
    }


@pytest.mark.parametrize("most", [1, 2, 3])
def test_the_width_is_bounded(most):
    orders = sample(strategies.partial_orders(max_size=7, max_width=most), 100)
    assert max(map(width, orders)) == most
    for instance in sample(strategies.set_systems(max_size=7, max_width=most), 40):
        assert width(PartialOrder(len(instance.demands), instance.to_dict()["order"])) <= most


def test_the_simplest_order_with_a_pair():
    assert minimal(strategies.partial_orders(), lambda o: o.pairs) == PartialOrder(2, ((1, 0),))


@pytest.mark.parametrize("pairs", [[(0, 1), (1, 0)], [(0, 2)], [(0,)], [0]])
def test_a_bad_order_is_refused(pairs):
    with pytest.raises(sv.InputError):
        PartialOrder(2, pairs)


@given(strategies.partial_orders(max_size=5), st.data())
def test_costs_respect_a_given_order(order, data):
    form = data.draw(strategies.set_systems(order=order, max_size=6)).to_dict()
    assert len(form["items"]) == order.size
    for generator in form["generators"]:
        larger, *rest = generator["items"]
        for smaller in range(order.size):
            if order.replaces(smaller, larger):
                assert brute_force.cost(form, [smaller, *rest]) <= generator["cost"]


def test_plain_set_cover():
    options = {"max_demand": 1, "max_cost": 1, "max_set_size": 3}
    for instance in sample(strategies.set_systems(order=PartialOrder(7), **options), 40):
        form = instance.to_dict()
        assert (instance.demands, form["order"]) == ((1,) * 7, [])
        assert all(g["cost"] == 1 and 1 <= len(g["items"]) <= 3 for g in form["generators"])


def test_the_order_may_be_a_strategy():
    chains = strategies.partial_orders(min_size=3, max_size=3, max_width=1)
    for instance in sample(strategies.set_systems(order=chains), 20):
        assert width(PartialOrder(3, instance.to_dict()["order"])) == 1
