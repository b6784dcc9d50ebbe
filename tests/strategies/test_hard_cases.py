from itertools import combinations
from math import ceil
from random import Random

import pytest
from setcover_verify.strategies.greedy import fullest_bin_first
from setcover_verify.strategies.non_irup import CORES, above_rounded_lp, suitable_capacity
from setcover_verify.strategies.sizes import hard_sizes

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.testing.exhaustive import best_cover
from tests.testing.solvers import first_fit_decreasing, packing

from .sampling import sample, sizes


def optimum(instance):
    return sum(use.times for use in best_cover(instance).patterns)


def is_non_irup(instance):
    result = sv.solve(instance, exact_lp=True)
    return result.status == "optimal" and result.cost > ceil(result.lp_value)


@pytest.fixture(scope="module")
def drawn():
    return [(i, sizes(i), i.capacity, optimum(i)) for i in sample(strategies.bin_packings(), 500)]


def near(share):
    return lambda i, s, c, opt: c > 50 and sum(abs(share * x - c) <= 2 * share for x in s) >= 3


CASES = {
    "empty": lambda i, s, c, opt: not s,
    "one item": lambda i, s, c, opt: len(s) == 1,
    "sixteen items": lambda i, s, c, opt: len(s) == 16,
    "an item fills a bin": lambda i, s, c, opt: c > 50 and c in s,
    "perfect": lambda i, s, c, opt: opt > 2 and sum(s) == opt * c,
    "one unit too much": lambda i, s, c, opt: c > 50 and opt > 2 and sum(s) == (opt - 1) * c + 1,
    "many equal": lambda i, s, c, opt: len(s) > 9 and len(set(s)) <= 3,
    "demands": lambda i, s, c, opt: max(i.demands, default=0) > 2,
    "equal items listed apart": lambda i, s, c, opt: len(set(s)) < len(i.sizes),
    "near C/2": near(2),
    "near C/3": near(3),
    "near C/4": near(4),
}


@pytest.mark.parametrize("case", CASES)
def test_the_defaults_reach(drawn, case):
    assert sum(CASES[case](*entry) for entry in drawn) >= 2


def test_first_fit_decreasing_misses_a_third(drawn):
    assert sum(len(first_fit_decreasing(i)) > opt for i, _, _, opt in drawn) > len(drawn) / 3


def test_the_defaults_reach_optima_above_the_rounded_lp(drawn):
    suspects = (i for i, s, c, opt in drawn if len(s) >= 10 and sum(s) <= (opt - 1) * c)
    assert any(map(is_non_irup, suspects))


@pytest.mark.parametrize(("capacity", "core"), CORES)
def test_the_kernel_confirms_each_core(capacity, core):
    assert is_non_irup(packing(capacity, *core))


def test_scaling_and_padding_keep_the_gap():
    random = Random(0)
    for count in range(10, 20):
        capacity = suitable_capacity(random, count, 1000)
        planned = above_rounded_lp(random, count, capacity)
        assert len(planned) == count
        assert is_non_irup(packing(capacity, *planned))


def test_every_recipe_plans_exactly_the_count():
    random = Random(0)
    for _ in range(2000):
        count, capacity = random.randrange(14), random.choice([1, 2, 3, 5, 12, 97, 10**20])
        planned = [size for held in hard_sizes(random, count, capacity) for size in held]
        assert len(planned) == count
        assert all(1 <= size <= capacity for size in planned)


def test_the_fullest_bin_can_lead_astray():
    planted = [[12, 8], [10, 6, 4], [9, 7, 4]]
    assert fullest_bin_first(planted, 20) == 3
    assert (
        fullest_bin_first(planted, 20, small_first=True) == 4
    )  # 12 + 4 + 4 leaves nothing to fill 10's bin


@pytest.mark.parametrize("limit", [2**31, 2**53, 2**63])
def test_large_capacities_bring_sums_near_a_machines_limit(limit):
    instances = sample(strategies.bin_packings(max_size=6, max_capacity=limit - 1), 120)
    assert any(abs(sum(i.pieces) - limit) <= limit // 100 for i in instances)
    excesses = (
        (sum(some) - i.capacity) / i.capacity
        for i in instances
        for count in (2, 3)
        for some in combinations(i.pieces, count)
    )
    assert any(1e-9 < excess <= 1e-7 for excess in excesses)


def test_set_systems_reach_the_papers_own_case():
    def is_one_chain(instance):
        items = range(len(instance.demands))
        return all(
            instance.replaces(a, b) or instance.replaces(b, a) for a, b in combinations(items, 2)
        )

    instances = sample(strategies.set_systems(), 120)
    suspects = (i for i in instances if len(i.demands) > 8 and i.cost_values() == {1})
    solved = (sv.solve(i, exact_lp=True) for i in filter(is_one_chain, suspects))
    assert any(result.cost - result.lp_value >= 1 for result in solved)
