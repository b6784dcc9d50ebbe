from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import MisfitError
from tests import brute_force
from tests.testing.solvers import packing

from .sampling import minimal, sample

SMALL = strategies.instances(max_size=7)
REASONS = {
    "missing_item": "^1 of item .* missing",
    "overfull": "overfull|not dominated by any",
    "unknown_item": "unknown item",
    "wrong_cost": "stated cost",
    "wrong_bin": "overfull|not dominated by generator",
    "unknown_bin": "uses (bin type|generator)",
    "forbidden_rejection": "is rejected",
    "surplus": "^1 of item .* in surplus",
}


def paired(instances, strategy, **options):
    return instances.flatmap(lambda i: st.tuples(st.just(i), strategy(i, **options)))


def test_solutions_are_exact_covers_in_every_form():
    pairs = sample(paired(SMALL, strategies.solutions), 250)
    for instance, solution in pairs:
        assert brute_force.solution_cost(instance.to_dict(), solution.to_dict(), False) is not None
    assert any(s.rejected for _, s in pairs)
    assert any(s.cost for _, s in pairs)
    assert any(use.bin for _, s in pairs for use in s.patterns)
    assert any(use.times > 1 for _, s in pairs for use in s.patterns)


def test_surplus_comes_on_request():
    instance = packing(10, 6, 5, 4)
    drawn = sample(strategies.solutions(instance, allow_surplus=True), 30)
    assert {bool(judge(instance, solution)[1]) for solution in drawn} == {True, False}


def test_every_partition_is_reached_and_the_simplest_is_first_fit():
    solutions = strategies.solutions(packing(10, 3, 3, 4))
    assert len({frozenset(solution.patterns) for solution in sample(solutions, 100)}) == 5
    assert minimal(solutions, lambda _: True) == sv.Solution.from_dict([[0, 1, 2]])


def test_huge_demands_are_not_expanded():
    items = [{"size": size, "demand": 10**15 + size} for size in (0, 3, 7, 8)]
    instance = sv.Instance.from_dict({"kind": "bin_packing", "capacity": 20, "items": items})
    for solution in sample(strategies.solutions(instance), 10):
        assert judge(instance, solution, allow_surplus=False)[0] > 0
    for fault, solution in sample(strategies.broken_solutions(instance), 15):
        with pytest.raises(MisfitError, match=REASONS[fault]):
            judge(instance, solution)


@given(paired(SMALL, strategies.fractional_covers))
def test_fractional_covers_meet_each_demand(pair):
    instance, cover = pair
    covered = Counter()
    for pattern, amount in cover.items():
        assert amount > 0
        assert all(copies <= instance.demands[item] for item, copies in pattern)
        pieces = list(Counter(dict(pattern)).elements())
        assert brute_force.cost(instance.to_dict(), pieces) is not None
        covered.update({item: amount * copies for item, copies in pattern})
    assert covered == dict(enumerate(instance.demands))


def test_a_fractional_cover_can_undercut_every_cover():
    drawn = sample(strategies.fractional_covers(packing(10, 5, 5, 5)), 300)
    assert any(sum(cover.values()) < 2 for cover in drawn)


@pytest.mark.parametrize("fault", REASONS)
def test_a_broken_solution_has_its_named_fault(fault):
    kinds = ["variable_sized", "generators"] if fault == "wrong_bin" else None
    instances = strategies.instances(kinds=kinds, min_size=4, max_size=7)
    for instance, broken in sample(
        paired(instances, strategies.broken_solutions, faults=fault), 50
    ):
        assert broken.fault == fault
        form, surplus = broken.solution.to_dict(), fault != "surplus"
        assert brute_force.solution_cost(instance.to_dict(), form, surplus) is None
        with pytest.raises(MisfitError, match=REASONS[fault]):
            judge(instance, broken.solution, surplus)
        if fault not in ("missing_item", "unknown_item", "surplus"):  # and no other fault
            covered = Counter(dict(broken.solution.rejected))
            for items, times, _ in broken.solution.patterns:
                covered.update({item: copies * times for item, copies in items})
            assert covered == dict(enumerate(instance.demands))


def test_only_possible_faults_are_drawn():
    drawn = sample(strategies.broken_solutions(packing(10)), 30)
    assert {fault for fault, _ in drawn} == {"unknown_item", "wrong_cost"}
    assert strategies.broken_solutions(packing(10, 3), faults="overfull").is_empty


@pytest.mark.parametrize(
    "strategy", [strategies.solutions, strategies.fractional_covers, strategies.broken_solutions]
)
def test_an_instance_with_a_cover_is_required(strategy):
    with pytest.raises(InvalidArgument, match="item 0 fits no pattern"):
        strategy(packing(10, 11))
    with pytest.raises(InvalidArgument, match="flatmap"):
        strategy(SMALL)
