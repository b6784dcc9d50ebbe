import random
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from setcover_verify import InputError, Instance, LimitError
from setcover_verify.model.order import Order
from setcover_verify.model.reading import as_pattern
from setcover_verify.smt import Violator, covers, dominates

ITEMS = 6
seeded = settings(max_examples=250, derandomize=True, deadline=None)


def multisets(most):
    return st.lists(st.integers(0, ITEMS - 1), max_size=most)


@st.composite
def orders(draw):
    """None for the total order, or pairs that need not follow the items' numbers."""
    if draw(st.integers(0, 3)) == 0:
        return None
    ranking = draw(st.permutations(range(ITEMS)))
    return [pair for pair in combinations(ranking, 2) if draw(st.integers(0, 2)) == 0]


def pairs_of(order):
    return list(combinations(range(ITEMS), 2)) if order is None else order


def closure(order):
    above = {(i, i) for i in range(ITEMS)} | set(pairs_of(order))
    for _ in range(ITEMS):
        above |= {(a, d) for a, b in above for c, d in above if b == c}
    return above


def brute_force(slots, elements, above):
    return any(
        all(pair in above for pair in zip(image, elements, strict=True))
        for image in permutations(slots, len(elements))
    )


def kernel(slots, elements, order):
    instance = Instance.from_dict(
        {
            "kind": "generators",
            "items": [{}] * ITEMS,
            "order": pairs_of(order),
            "generators": [{"items": slots}],
        }
    )
    return instance.cost(tuple(sorted(Counter(elements).items()))) is not None


def assert_violates(violator, slots, elements, order):
    named = set(range(ITEMS)) if order is not None else {*slots, *elements}
    assert all(a in violator.items for a, b in closure(order) if b in violator.items and a in named)
    assert violator.demand == sum(element in violator.items for element in elements)
    assert violator.slots == sum(slot in violator.items for slot in slots)
    assert violator.demand > violator.slots


@seeded
@given(multisets(6), multisets(4), orders())
def test_z3_the_kernel_and_brute_force_agree_on_domination(larger, smaller, order):
    answer = dominates(larger, smaller, order=order)
    above = closure(order)
    assert bool(answer) == brute_force(larger, smaller, above) == kernel(larger, smaller, order)
    if not answer:
        assert_violates(answer.violator, larger, smaller, order)
        return
    assert answer.violator is None
    sent = list(Counter(answer.injection).elements())
    assert all((slot, item) in above for item, slot in sent)
    assert Counter(item for item, _ in sent) == Counter(smaller)
    assert Counter(slot for _, slot in sent) <= Counter(larger)


@seeded
@given(st.lists(st.tuples(multisets(2), st.integers(0, 2)), max_size=3), multisets(4), orders())
def test_z3_the_kernel_and_brute_force_agree_on_covering(chosen, demand, order):
    generators, counts = [slots for slots, _ in chosen], [times for _, times in chosen]
    answer = covers(generators, demand, counts=counts, order=order)
    pool, above = [slot for slots, times in chosen for slot in slots * times], closure(order)
    assert bool(answer) == brute_force(pool, demand, above) == kernel(pool, demand, order)
    if not answer:
        assert_violates(answer.violator, pool, demand, order)
        return
    sent = list(Counter(answer.assignment).elements())
    assert all((slot, item) in above for item, _, slot in sent)
    assert Counter(item for item, _, _ in sent) == Counter(demand)
    for (generator, slot), used in Counter(entry[1:] for entry in sent).items():
        assert used <= generators[generator].count(slot) * counts[generator]


def test_z3_and_the_kernel_agree_on_larger_orders_with_huge_counts():
    draw, items, outcomes = random.Random(7), range(25), Counter()
    for _ in range(150):
        order = [pair for pair in combinations(items, 2) if draw.random() < 0.15]
        demand = {item: draw.randrange(10**20) for item in draw.sample(items, 10)}
        slots = Counter()
        for item, copies in demand.items():
            while parents := [a for a, b in order if b == item and draw.random() < 0.7]:
                item = parents[0]
            slots[item] += copies
        # It fits exactly, until one slot moves.
        slots[draw.choice(sorted(slots))] -= 1
        slots[draw.choice(items[:8])] += 1
        answer = dominates(slots, demand, order=order)
        expected = Order(len(items), order).assignment(as_pattern(demand), as_pattern(slots))
        assert bool(answer) == (expected is not None)
        outcomes[bool(answer)] += 1
    assert min(outcomes[True], outcomes[False]) >= 10


def test_slot_j_holds_the_elements_from_j_on():
    assert dominates([0, 0], [0, 1]).injection == {(0, 0): 1, (1, 0): 1}
    assert dominates([1, 1], [0, 1]).violator == Violator(frozenset({0}), 1, 0)


def test_the_violator_need_not_be_principal():
    answer = dominates([0], [1, 2], order=[(0, 1), (0, 2)])
    assert str(answer.violator) == "the up-set {0, 1, 2} has demand 2 but only 1 slot(s)"


def test_the_shortest_violated_prefix_is_named():
    assert covers([[0, 3]], [0, 1, 2, 3]).violator == Violator(frozenset({0, 1}), 2, 1)


def test_an_empty_order_is_not_the_total_order():
    assert dominates([0], [1])
    assert not dominates([0], [1], order=[])


def test_nothing_is_dominated_by_nothing():
    assert dominates([], [])
    assert covers([], {}).assignment == {}


@pytest.mark.parametrize("order", [None, [(0, 1), (0, 2)]])
def test_one_copy_in_10_to_the_30_decides(order):
    huge = 10**30
    assert covers([{0: 2}], {1: huge, 2: huge}, counts=[huge], order=order).assignment == {
        (1, 0, 0): huge,
        (2, 0, 0): huge,
    }
    short = covers([{0: 2}], {1: huge, 2: huge + 1}, counts=[huge], order=order).violator
    assert (short.demand, short.slots) == (2 * huge + 1, 2 * huge)


def test_a_long_chain():
    demand = dict.fromkeys(range(3000), 2)
    assert len(dominates({0: 6000}, demand).injection) == 3000
    assert len(dominates({0: 5999}, demand).violator.items) == 3000


def test_json_counts_sets_and_arrays_are_multisets():
    assert dominates({"0": 2}, {1, 2}, order=np.array([[0, 1], [1, 2]]))
    assert covers(np.array([[0, 1]]), range(4), counts=np.array([2]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dominates([0], [1], order=[(0, 1), (1, 0)]), "order has a cycle"),
        (lambda: dominates([0], [1], order=[(0, 1, 2)]), r"order\[0\] must be a pair"),
        (lambda: dominates([0], [1], order=[0, 1]), r"order\[0\] must be a list"),
        (lambda: dominates([-1], []), r"larger\[0\] is -1"),
        (lambda: dominates([0], {0: 1.5}), "must be a whole number"),
        (lambda: dominates([True], []), "must be a number"),
        (lambda: dominates("01", []), "larger must be a list"),
        (lambda: dominates({0: 1, "0": 1}, []), "counts item 0 twice"),
        (lambda: covers([0, 1], []), r"generators\[0\] must be a list"),
        (lambda: covers([[0]], [], counts=[1, 1]), "2 entries for 1 generators"),
        (lambda: covers([[0]], [], time_limit=float("nan")), "time limit"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_no_time_is_no_answer():
    with pytest.raises(LimitError):
        dominates([0], [1], time_limit=0)
