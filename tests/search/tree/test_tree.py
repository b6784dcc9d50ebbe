"""The tree alone. In a whole search the random start finds most optima and could hide a fault."""

from collections import defaultdict
from fractions import Fraction

import pytest

from setcover_verify.search import families
from setcover_verify.search.problem import Problem
from setcover_verify.search.running.units import halves
from setcover_verify.search.tree.branching import ADMITTED, EXCLUDED, OPEN
from setcover_verify.search.tree.spaces import Case, Find, cases

NO_BOUND = Fraction(10**6)


def least_lp_value(case, budget, reserve):
    """Search in pieces of `budget` nodes, each of which knows only its ancestors' finds."""
    waiting, values = [((), NO_BOUND)], []
    while waiting:
        path, bound = waiting.pop()
        _, find, rest = case.explore(path, bound, budget, reserve)
        if find:
            values.append(case.family(find).lp_value)
            bound = find.lp_value
        waiting += [(half, bound) for half in halves(rest)]
    return min(values, default=None)


@pytest.mark.parametrize(
    "arguments",
    [
        (6, 1, 6),
        (6, 1, 3),
        (7, 1, 3),
        (6, 2, 2),
        (5, 2, 5),
        (4, 3, 4),
        (4, 4, 4),
        (5, 1, 5, ["1/2", 1]),
        (4, 1, 4, [0, 2, 3, 7]),
        (4, 2, 3, ["2/3", 1]),
        (6, 1, 6, [1], True),
        (6, 1, 3, [1], True),
    ],
    ids=str,
)
def test_each_case_has_the_least_lp_value_of_plain_enumeration(arguments):
    problem = Problem.of(*arguments)
    values = defaultdict(set)
    for family in families(*arguments[:3], costs=problem.costs, bin_packing=problem.bin_packing):
        values[family.chains].add((family.optimum, family.lp_value))
    for case in cases(problem):
        target = case.target * problem.cost_unit
        expected = min(value for optimum, value in values[case.chains] if optimum >= target)
        for budget, reserve in (10**6, 0), (3, 0), (5, 2):
            assert least_lp_value(case, budget, reserve) == expected, case


def test_a_bound_is_strict_and_exact():
    case = Case(Problem.of(8), (8,), 3)
    least = 3 - Fraction(38, 39)
    assert case.explore((), least, 10**6)[1] is None
    assert case.explore((), least + Fraction(1, 10**9), 10**6)[1].lp_value == least


def test_halves_share_out_the_open_branches():
    path = ((1, 1, OPEN), (2, 1, EXCLUDED), (3, 1, OPEN), (4, 1, OPEN))
    assert halves(path) == [
        ((1, 1, OPEN), (2, 1, EXCLUDED), (3, 1, ADMITTED), (4, 1, EXCLUDED)),
        ((1, 1, ADMITTED), (2, 1, EXCLUDED), (3, 1, OPEN), (4, 1, ADMITTED)),
    ]
    assert halves(((1, 1, EXCLUDED | OPEN),)) == [((1, 1, ADMITTED),), ((1, 1, EXCLUDED),)]
    assert halves(path[1:2]) == [path[1:2]]
    assert halves(()) == []


@pytest.mark.parametrize(
    "find", [Find(((0b111, 1),), Fraction(1)), Find(((0b11, 1),), Fraction(1))]
)
def test_a_misjudged_find_is_caught(find):
    with pytest.raises(RuntimeError, match="misjudged"):
        Case(Problem.of(3), (3,), 2).family(find)


def test_the_sampled_size_is_near_the_true_size():
    case, bound = Case(Problem.of(10), (10,), 4), 4 - Fraction(54, 47)
    nodes = case.explore((), bound, 10**6)[0]
    estimate, visited = case.sample((), bound, 12, 10**6)
    assert visited < nodes / 2
    assert nodes / 4 < estimate < nodes * 4
