from fractions import Fraction
from itertools import combinations, combinations_with_replacement, islice, product

import pytest

from setcover_verify import InputError
from setcover_verify.search import families


def sets_of(items):
    return [s for size in range(1, items + 1) for s in combinations(range(items), size)]


@pytest.mark.parametrize(
    ("items", "count"), [(1, 1), (2, 2), (3, 5), (4, 17), (5, 92), (6, 1054), (7, 43142)]
)
def test_counts_on_one_chain(items, count):
    listed = list(families(items))
    assert len(listed) == len(set(listed)) == count


@pytest.mark.parametrize(("items", "count"), [(2, 2), (3, 9), (4, 114), (5, 6894)])
def test_without_an_order_the_families_are_the_simplicial_complexes(items, count):
    assert sum(1 for _ in families(items, items)) == count


def test_sets_of_two_without_an_order_are_the_graphs():
    assert sum(1 for _ in families(4, 4, 2)) == 2**6


def test_cost_functions_are_those_of_the_definition():
    sets = sets_of(3)

    def below(small, large):
        return len(small) <= len(large) and all(a >= b for a, b in zip(small, large, strict=False))

    expected = {
        tuple(cost if cost < 9 else None for cost in costs)
        for costs in product([Fraction(1, 2), 1, 9], repeat=len(sets))
        if max(costs[:3]) < 9
        and all(
            x <= y
            for (a, x), (b, y) in product(zip(sets, costs, strict=True), repeat=2)
            if below(a, b)
        )
    }
    listed = [tuple(map(family.cost, sets)) for family in families(3, costs=["1/2", 1])]
    assert len(listed) == len(expected)
    assert set(listed) == expected


def test_bin_packing_families_are_those_that_sizes_give():
    sets = sets_of(5)
    expected = {
        frozenset(s for s in sets if sum(sizes[item] for item in s) <= capacity)
        for sizes in combinations_with_replacement(range(10, 0, -1), 5)
        for capacity in range(sizes[0], sum(sizes) + 1)
    }
    assert {frozenset(filter(f.cost, sets)) for f in families(5, bin_packing=True)} == expected


def test_some_families_on_six_items_have_no_sizes():
    # There are 1,113 threshold functions of up to 6 variables and 119 of up to 5, up to symmetry.
    assert sum(1 for _ in families(6, bin_packing=True)) == 1113 - 119


def test_is_lazy_but_checks_its_arguments_at_once():
    assert len(list(islice(families(11), 3))) == 3
    with pytest.raises(InputError, match="width"):
        families(3, 0)
