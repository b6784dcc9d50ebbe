from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from scipy.optimize import linprog

from setcover_verify.search import Family, families
from setcover_verify.search.witness import certify
from tests import brute_force


def some(count, *limits, **options):
    return Random(1).sample(list(families(*limits, **options)), count)


def test_values_agree_with_the_definitions():
    for family in some(15, 6) + some(15, 5, 2) + some(15, 4, 2, costs=[0, "1/3", 1]):
        data = family.to_dict()
        patterns = brute_force.patterns(data)
        for counts, cost in patterns.items():
            assert family.cost(item for item, used in enumerate(counts) if used) == cost
        assert family.optimum == brute_force.optimum(data)
        matrix = [[-counts[item] for counts in patterns] for item in range(family.items)]
        relaxed = linprog(list(map(float, patterns.values())), matrix, [-1] * family.items)
        assert float(family.lp_value) == pytest.approx(relaxed.fun)


def test_three_items_two_to_a_bin():
    family = Family((3,), (((0, 1), Fraction(1)),))
    assert (family.optimum, family.lp_value) == (2, Fraction(3, 2))
    assert (family.gap, family.ratio) == (Fraction(1, 2), Fraction(4, 3))
    assert family.packing == ((1, 1, 1), 2)
    assert [family.cost(s) for s in ([], [2, 1], [0, 1, 2], [3], [-1])] == [0, 1, None, None, None]


def test_sizes_give_exactly_the_patterns():
    for family in some(40, 6, bin_packing=True):
        sizes, capacity = family.packing
        assert min(sizes) > 0
        for subset in (s for size in range(1, 7) for s in combinations(range(6), size)):
            assert (sum(sizes[item] for item in subset) <= capacity) == bool(family.cost(subset))


@pytest.mark.parametrize("options", [{"bin_packing": True}, {"width": 2, "costs": [0, "2/3", 1]}])
def test_the_kernel_derives_the_same_values(options):
    for family in some(12, 4, **options):
        result = certify(family, "bin_packing" in options)
        assert (result.cost, result.lp_value) == (family.optimum, family.lp_value)
