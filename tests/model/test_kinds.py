"""Each kind's patterns, costs, order and pseudo sizes, against brute force."""

from fractions import Fraction
from functools import cache
from itertools import product

import pytest

from setcover_verify import Instance
from setcover_verify.kernel.bounds.duals import Totals
from setcover_verify.kernel.bounds.pricing import overvalued, patterns_within
from setcover_verify.model import instance as registry
from setcover_verify.model.cover import Cover, Use, judge
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.instance import KINDS
from setcover_verify.model.order import Order
from tests import brute_force
from tests.kernel import theory
from tests.kernel.tiny import (
    ALL_KINDS,
    PACKING_KINDS,
    as_pairs,
    as_pieces,
    dot,
    samples,
    with_demands,
)
from tests.kernel.writing import packing, system, use

each_kind = pytest.mark.parametrize("kind", ALL_KINDS)


def multisets(data):
    return product(*(range(demand + 1) for demand in brute_force.demands_of(data)))


def test_every_kind_is_sampled():
    assert set(ALL_KINDS) == set(KINDS)


@each_kind
def test_costs(kind):
    for data, patterns in samples(kind):
        instance = Instance.from_dict(data)
        assert instance.cost(()) == brute_force.cost(data, [])
        for counts in filter(any, multisets(data)):
            assert instance.cost(as_pairs(counts)) == patterns.get(counts), (data, counts)


@cache
def stated_costs(kind):
    found = []
    for data, _ in samples(kind, 8):
        for counts, number in product(list(multisets(data))[:8], range(-1, 6)):
            solution = [use(as_pieces(counts), 1) | {"bin": number}]
            cost = brute_force.solution_cost(with_demands(data, counts), solution)
            found.append((data, as_pairs(counts), number, cost))
    return found


@each_kind
def test_costs_in_a_stated_bin(kind):
    instances = {id(data): Instance.from_dict(data) for data, _ in samples(kind, 8)}
    for data, pattern, number, cost in stated_costs(kind):
        if cost is None:
            with pytest.raises(MisfitError):
                instances[id(data)].realise(pattern, number)
        else:
            assert instances[id(data)].realise(pattern, number)[0] == cost


@pytest.mark.parametrize("kind", ["variable_sized", "generators"])
def test_the_bin_chosen_has_the_least_cost(kind):
    for data, patterns in samples(kind):
        instance = Instance.from_dict(data)
        for counts, cost in patterns.items():
            chosen = instance.realise(as_pairs(counts))[1]
            assert chosen is not None
            assert instance.realise(as_pairs(counts), chosen) == (cost, chosen)


@each_kind
def test_order_is_as_documented_and_patterns_and_costs_respect_it(kind):
    for data, patterns in samples(kind):
        instance, items = Instance.from_dict(data), range(len(data["items"]))
        pairs = {pair for pair in product(items, items) if instance.replaces(*pair)}
        assert pairs == theory.order(data)
        for (counts, cost), (smaller, larger) in product(patterns.items(), pairs):
            if counts[larger]:
                changed = [n - (item == larger) for item, n in enumerate(counts)]
                assert not any(changed) or patterns[tuple(changed)] <= cost
                changed[smaller] += 1
                assert instance.cost(as_pairs(changed)) <= cost


@each_kind
def test_pseudo_sizes_and_alpha(kind):
    for data, patterns in samples(kind):
        sizes, alpha = Instance.from_dict(data).pseudo_sizes()
        assert (sizes, alpha) == theory.pseudo_sizes(data)
        assert all(dot(sizes, counts) <= alpha for counts in patterns)
        assert all(sizes[smaller] <= sizes[larger] for smaller, larger in theory.order(data))
        if kind != "generators":
            light = (counts for counts in multisets(data) if 0 < dot(sizes, counts) < 1)
            assert all(counts in patterns for counts in light)


@each_kind
def test_cost_values_hold_every_cost(kind):
    for data, patterns in samples(kind):
        instance = Instance.from_dict(data)
        assert set(patterns.values()) <= instance.cost_values() == theory.cost_values(data)
        assert instance.largest_cost() == theory.largest_cost(data)


@cache
def optima(kind):
    return [(data, brute_force.optimum(data)) for data, _ in samples(kind)]


@each_kind
def test_the_optimum_is_a_total(kind):
    for data, optimum in optima(kind):
        if optimum is not None:
            totals = Totals(Instance.from_dict(data))
            assert totals.at_least(optimum) == optimum == totals.at_most(optimum)


@each_kind
def test_merging_and_the_json_form(kind):
    for data, _ in samples(kind):
        doubled = data | {"items": data["items"] + data["items"][::-1]}
        for form in (data, doubled):
            instance = Instance.from_dict(form)
            types, type_of = instance.merged()
            assert types == Instance.from_dict(theory.merged(form))
            assert list(dict.fromkeys(type_of)) == list(range(len(types.demands)))
            assert all(instance.item_json(i) == types.item_json(t) for i, t in enumerate(type_of))
            assert instance.cost_values() == types.cost_values()
        written = Instance.from_dict(data).to_dict()
        assert theory.order(written) == theory.order(data)
        assert theory.pseudo_sizes(written) == theory.pseudo_sizes(data)
        assert theory.cost_values(written) == theory.cost_values(data)


@pytest.mark.parametrize("kind", ["rejection", "train_delivery"])
@pytest.mark.parametrize("epsilon", [Fraction(1, 2), 1, 9])
def test_rounded_costs(kind, epsilon):
    for data, patterns in samples(kind):
        rounded = Instance.from_dict(data).with_rounded_costs(epsilon)
        assert rounded == Instance.from_dict(theory.with_rounded_costs(data, epsilon))
        for counts, cost in patterns.items():
            least = Fraction(theory.largest_cost(data), sum(rounded.demands))
            assert cost <= rounded.cost(as_pairs(counts)) <= max((1 + epsilon) * cost, least)


@pytest.mark.parametrize("kind", PACKING_KINDS)
def test_an_instance_without_items(kind):
    instance = Instance.from_dict(samples(kind)[0][0] | {"items": []})
    assert overvalued(instance, [], 1, []) is None
    assert patterns_within(instance, [], 1, [], 99) == {}
    assert judge(instance, Cover()) == (0, ())


def test_only_rejection_rejects():
    rejection = Instance.from_dict(packing(5, (1, 3, "1/2"), (9, 1, 4), kind="rejection"))
    assert judge(rejection, Cover((Use(((0, 1),), 1, 0),), ((0, 2), (1, 1)))) == (6, ())
    with pytest.raises(MisfitError, match="item 0 is rejected, which kind bin_packing"):
        judge(Instance.from_dict(packing(5, (1, 1))), Cover((), ((0, 1),)))


def test_surplus_is_allowed_by_default():
    cover = Cover((Use(((0, 2),)),))
    assert judge(Instance.from_dict(packing(5, (1, 1))), cover) == (1, ((0, 1),))


def test_pieces_move_along_a_path_to_make_room():
    """Item k fits slots 4 + k and 5 + k, but item 3 only the first; counts are never expanded."""
    order = Order(8, [(4, 0), (5, 0), (5, 1), (6, 1), (6, 2), (7, 2), (4, 3)])
    n = 10**30
    slots = tuple((slot, n) for slot in range(4, 8))
    moved = {4: {3: n - 2, 0: 2}, 5: {0: n - 2, 1: 2}, 6: {1: n - 2, 2: 2}, 7: {2: n - 2}}
    assert order.assignment(((0, n), (1, n), (2, n), (3, n - 2)), slots) == moved
    assert order.assignment(((0, n), (1, n), (2, n), (3, n + 1)), slots) is None
    # One displaced piece frees one place only.
    assert order.assignment(((0, 1), (3, 3)), ((4, 2), (5, 9))) is None
    assert order.assignment(((0, 2), (3, 2)), ((4, 2), (5, 1))) is None
    assert order.assignment(((0, 1), (3, 1)), ((4, 1), (5, 1))) == {4: {3: 1}, 5: {0: 1}}


def test_domination_needs_every_up_set_not_only_the_principal_ones():
    order = [(2, 0), (2, 1)]
    instance = Instance.from_dict(system([1, 1, 0, 0], ([2, 3], 1), order=order))
    assert instance.cost(((0, 1),)) == instance.cost(((1, 1),)) == 1
    assert instance.cost(((0, 1), (1, 1))) is None


def test_a_class_is_a_kind_if_it_names_one(monkeypatch):
    monkeypatch.setattr(registry, "KINDS", {})
    new = type("New", (KINDS["bin_packing"],), {"kind": "new"})
    type("Unnamed", (new,), {})
    assert list(registry.KINDS.items()) == [("new", new)]


def test_generators_that_cost_nothing_give_pseudo_size_zero():
    assert Instance.from_dict(system([1, 1], ([0], 0))).pseudo_sizes() == ([0, 1], 0)


def test_a_misfit_names_the_generator_that_was_stated():
    instance = Instance.from_dict(system([2], ([0], 1)))
    for stated, words in ((None, "by any generator"), (0, "by generator 0")):
        with pytest.raises(MisfitError, match=words):
            instance.realise(((0, 2),), stated)
    with pytest.raises(NotImplementedError):  # there is no single bin type to price
        instance.price(())


def test_only_bin_types_larger_than_all_that_cost_no_more_are_used():
    bins = [(2, 1), (3, 1), (9, 2), (7, 3), (10, 4)]
    instance = Instance.from_dict(packing(bins, (1, 11), kind="variable_sized"))
    assert instance.useful(None) == [1, 2, 4]
    with pytest.raises(MisfitError, match="overfull by 1:"):
        instance.realise(((0, 11),))
