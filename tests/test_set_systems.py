import math
from fractions import Fraction
from itertools import combinations, permutations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify.set_systems import SetSystem, Violation

from . import brute_force


def subsets(items):
    return [frozenset(s) for size in range(1, len(items) + 1) for s in combinations(items, size)]


@st.composite
def families(draw):
    """The number of items, and (set, cost) pairs."""
    count = draw(st.integers(1, 5))
    sets = st.frozensets(st.integers(0, count - 1))
    return count, draw(st.lists(st.tuples(sets, st.sampled_from([1, 2, 0, Fraction(3, 2)]))))


def build(family):
    count, listed = family
    return SetSystem.from_sets(count, [s for s, _ in listed], [cost for _, cost in listed])


def cost_in(family, items):
    return min((cost for s, cost in family[1] if items <= s), default=math.inf)


def can_replace(family, larger, smaller):
    """The paper's definition, over every subset."""
    return all(
        cost_in(family, s - {larger} | {smaller}) <= cost_in(family, s)
        for s in subsets(range(family[0]))
        if larger in s and smaller not in s
    )


def closure(count, pairs):
    below = brute_force.at_or_below({"items": [{}] * count, "order": pairs})
    return {(high, low) for low, high in below if low != high}


@given(families(), st.data())
def test_a_violation_is_found_exactly_when_there_is_one(family, data):
    ranking = data.draw(st.permutations(range(family[0])))
    order = [pair for pair in combinations(ranking, 2) if data.draw(st.booleans())]
    found = build(family).violation(order)
    assert (found is None) == all(can_replace(family, *pair) for pair in closure(family[0], order))
    if found is not None:
        assert (found.larger, found.smaller) in order
        assert found.items & {found.larger, found.smaller} == {found.larger}
        after = cost_in(family, found.items - {found.larger} | {found.smaller})
        assert found.cost == cost_in(family, found.items) < after
        assert found.swapped_cost == (None if after == math.inf else after)


@given(families())
def test_the_richest_order_holds_every_respected_pair_up_to_ties(family):
    possible = {pair for pair in permutations(range(family[0]), 2) if can_replace(family, *pair)}
    expected = {(a, b) for a, b in possible if a < b or (b, a) not in possible}
    order = build(family).richest_order()
    assert closure(family[0], order) == expected
    assert all(closure(family[0], set(order) - {pair}) != expected for pair in order)


@given(families(), st.booleans())
def test_the_instance_prices_every_set_alike_with_no_needless_generator(family, ordered):
    data = build(family).to_instance(None if ordered else []).to_dict()
    for items in subsets(range(family[0])):
        cost = brute_force.cost(data, sorted(items))
        assert (math.inf if cost is None else cost) == cost_in(family, items)
    for k, generator in enumerate(data["generators"]):
        others = data | {"generators": data["generators"][:k] + data["generators"][k + 1 :]}
        cost = brute_force.cost(others, generator["items"])
        assert cost is None or cost > Fraction(generator["cost"])


@given(families())
def test_an_oracle_gives_what_its_list_gives(family):
    asked = SetSystem.from_oracle(family[0], lambda items: cost_in(family, items))
    assert asked.richest_order() == build(family).richest_order()
    first, second = (
        sorted(map(str, system.to_instance().to_dict()["generators"]))
        for system in (asked, build(family))
    )
    assert first == second


def test_labels_become_names_and_the_optimum_is_the_users():
    weights = {"anvil": 7, "bench": 5, "crate": 4, "drill": 3, "easel": 1}
    system = SetSystem.from_oracle(weights, lambda s: np.sum([weights[i] for i in s]) <= 10)
    instance = system.to_instance()
    assert instance.names == system.items == tuple(weights)
    assert (sv.solve(instance).status, sv.solve(instance).cost) == ("optimal", 2)


def test_a_violation_shows_the_set_and_the_swap():
    system = SetSystem.from_sets("abc", ["ab", "bc"], [1, "2.5"])
    assert system.violation([("a", "c")]) == Violation(frozenset("ab"), "a", "c", 1, Fraction(5, 2))
    with pytest.raises(sv.InputError) as error:
        system.to_instance([("b", "c")])
    assert str(error.value) == (
        "the order is not respected: "
        "{'a', 'b'} costs 1, but with 'c' in place of 'b' it is infeasible"
    )


def test_an_oracle_on_twelve_items_keeps_one_generator():
    instance = SetSystem.from_oracle(12, lambda items: len(items) <= 5).to_instance()
    assert instance.to_dict()["generators"] == [{"items": [0, 1, 2, 3, 4], "cost": 1}]


def test_numpy_arrays_serve_as_sets_and_costs():
    sets = np.array(list(product([0], [1, 2])))
    instance = SetSystem.from_sets(np.int64(3), sets, np.array([0.1, 0.25])).to_instance([])
    assert [g["cost"] for g in instance.to_dict()["generators"]] == ["1/10", "1/4"]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: SetSystem.from_sets(2, [[0, 2]]), r"sets\[0\] holds 2, which is not an item"),
        (lambda: SetSystem.from_sets(2, [[0, [1]]]), "holds a list, which is not an item"),
        (lambda: SetSystem.from_sets(2, [[0, 0]]), r"sets\[0\] repeats an item"),
        (lambda: SetSystem.from_sets(2, [0]), r"sets\[0\] must be a collection"),
        (lambda: SetSystem.from_sets(2, [[0]], [1, 2]), "1 sets but 2 costs"),
        (lambda: SetSystem.from_sets(2, [[0]], [-1]), r"costs\[0\] is -1"),
        (
            lambda: SetSystem.from_sets(2, {(0,): 5}),
            "pass its keys as sets and its values as costs",
        ),
        (lambda: SetSystem.from_sets(2, [[0]], {0: 5}), "costs must be a list"),
        (lambda: SetSystem.from_sets("aba", []), "items holds 'a' twice"),
        (lambda: SetSystem.from_sets(-1, []), "items must be a collection"),
        (lambda: SetSystem.from_sets(10**12, []), "at most 20000 items"),
        (lambda: SetSystem.from_sets(2, []).violation([(0, 1), (1, 0)]), "cycle"),
        (lambda: SetSystem.from_sets(3, []).violation([(0, 1, 2)]), "must be a pair"),
        (lambda: SetSystem.from_oracle(17, lambda s: 1 / 0), "at most 16 items"),
        (lambda: SetSystem.from_oracle(1, lambda s: math.nan), r"asked about \{0\}: its cost must"),
        (lambda: SetSystem.from_oracle(2, lambda s: len(s) == 2), r"subset \{1\} is infeasible"),
        (lambda: SetSystem.from_oracle(2, lambda s: 3 - len(s)), r"costs 1, but .* \{1\} costs 2"),
    ],
)
def test_unusable_input_is_named(attempt, message):
    with pytest.raises(sv.InputError, match=message):
        attempt()
