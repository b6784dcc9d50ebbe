"""Cutting jobs: the strategies' promises, and the solvers against brute force."""

from collections import Counter
from fractions import Fraction
from functools import cache

import pytest
from hypothesis.errors import InvalidArgument
from scipy.optimize import linprog
from setcover_verify.strategies.jobs import JOB_OPTIONS

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.kernel.certificate import least_version
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import MisfitError
from tests import brute_force
from tests.kernel.writing import shop

from .sampling import sample
from .test_solutions import REASONS, paired

SAW = {"kerf": True, "trim": True, "materials": True}
STOCKED = ["bin_packing", "cardinality", "variable_sized"]
JOBS = strategies.instances(kinds=list(JOB_OPTIONS), max_size=6, stock=True, **SAW)
TIGHT = strategies.instances(kinds=STOCKED, min_size=3, max_size=6, stock=True, **SAW)


@cache
def judged(kind):
    """Jobs with their optimum, or None."""
    options = dict.fromkeys(JOB_OPTIONS[kind], True)
    jobs = strategies.instances(kinds=kind, min_size=3, max_size=6, max_capacity=60, **options)
    drawn = sample(jobs, 90 if kind == "variable_sized" else 30)
    return [(instance, brute_force.optimum(instance.to_dict())) for instance in drawn]


def test_no_new_key_comes_unasked():
    assert {least_version(i.to_dict()) for i in sample(strategies.instances(), 60)} == {1}


@pytest.mark.parametrize("option", ["kerf", "trim", "materials", "stock"])
def test_each_option_brings_its_own_key_and_keeps_a_cover(option):
    keys = {"kerf": "'kerf'", "trim": "'trim'", "materials": "'material'", "stock": "'stock'"}
    jobs = strategies.instances(kinds=STOCKED, max_size=5, places=1, **{option: True})
    drawn = sample(jobs, 40)
    assert {name for name, key in keys.items() for i in drawn if key in repr(i)} == {option}
    for instance in drawn:
        assert brute_force.optimum(instance.to_dict()) is not None
        assert instance.capacity <= 1000
        assert all(size > 0 for size in instance.sizes)


@pytest.mark.parametrize("kind", JOB_OPTIONS)
def test_solve_audit_and_round_agree_with_brute_force(kind):
    seen = Counter()
    for instance, optimum in judged(kind):
        data, solved = instance.to_dict(), sv.solve(instance)
        alone = [[item] for item in instance.piece_items]
        cost, audited = brute_force.solution_cost(data, alone), sv.audit(instance, alone)
        assert (solved.cost, audited.cost) == (optimum, cost), data
        assert solved.status == ("infeasible" if optimum is None else "optimal"), data
        expected = "invalid" if cost is None else "optimal" if cost == optimum else "suboptimal"
        assert audited.status == expected, data
        seen.update([expected, solved.status], materials=len(instance.by_material) > 1)
        seen.update(saw=bool(instance.kerf and instance.trim))
        if optimum is None:
            continue
        assert brute_force.solution_cost(data, solved.solution.to_dict(), False) == optimum
        assert sv.audit(instance, solved.solution).status == "optimal"
        try:
            rounded = sv.round_cover(instance)
        except sv.InputError:
            assert any(stock < len(alone) for stock in instance.stocks.values())
            seen["binds"] += 1
            continue
        assert brute_force.solution_cost(data, rounded.solution.to_dict(), False) == rounded.cost
        assert rounded.lower_bound <= optimum <= rounded.cost
        assert rounded.lp_bound <= brute_force.lp_optimum(data) + 1e-6
    cases = ["materials", "saw", "suboptimal"] + ["infeasible", "invalid", "binds"] * (
        kind in STOCKED
    )
    assert all(seen[case] for case in cases), seen


def test_solutions_keep_to_the_job():
    pairs = sample(paired(JOBS | TIGHT, strategies.solutions, allow_surplus=True), 100)
    for instance, solution in pairs:
        assert brute_force.solution_cost(instance.to_dict(), solution.to_dict()) is not None
    assert sum(instance.stock_can_bind for instance, _ in pairs) > 10


def test_a_stock_that_only_the_optimum_meets():
    data = shop(7, (3, 2), (2, 4), stock=2)
    for solution in sample(strategies.solutions(sv.Instance.from_dict(data)), 10):
        assert brute_force.solution_cost(data, solution.to_dict(), False) == 2
    with pytest.raises(InvalidArgument, match="too little stock"):
        strategies.solutions(sv.Instance.from_dict(data | {"stock": 1}))


def test_fractional_covers_keep_within_the_stock():
    pairs = sample(paired(TIGHT, strategies.fractional_covers), 40)
    for instance, cover in pairs:
        data, covered = instance.to_dict(), Counter()
        for pattern, amount in cover.items():
            covered.update({item: amount * copies for item, copies in pattern})
        assert covered == dict(enumerate(instance.demands))
        ways = [
            (p, k) for p in cover for k in brute_force.offers(data, brute_force.pieces_of(dict(p)))
        ]
        stocks = [99 if stock is None else stock for stock in brute_force.stocks(data)]
        by_type = [[k == number for _, k in ways] for number in range(len(stocks))]
        by_pattern = [[p == pattern for p, _ in ways] for pattern in cover]
        amounts = list(map(float, cover.values()))
        assert linprog([0] * len(ways), by_type, stocks, by_pattern, amounts).success
    binding = [cover for instance, cover in pairs if instance.stock_can_bind]
    assert any(Fraction(amount).denominator > 1 for cover in binding for amount in cover.values())


def test_a_broken_plan_has_its_named_fault():
    reasons = REASONS | {"mixed_materials": "mixes", "beyond_stock": "exceeds the stock"}
    reasons["wrong_bin"] += "|is of material"
    reasons["overfull"] += "|out of stock"
    seen = Counter()
    for faults in (list(reasons), ["mixed_materials", "beyond_stock", "wrong_bin", "surplus"]):
        jobs = strategies.instances(kinds="variable_sized", min_size=4, max_size=6, **SAW) | TIGHT
        for instance, broken in sample(
            paired(jobs, strategies.broken_solutions, faults=faults), 70
        ):
            data, plan = instance.to_dict(), broken.solution.to_dict()
            assert brute_force.solution_cost(data, plan, False) is None
            assert (brute_force.solution_cost(data, plan) is None) == (broken.fault != "surplus")
            with pytest.raises(MisfitError, match=reasons[broken.fault]):
                judge(instance, broken.solution, False)
            seen[broken.fault] += 1
    assert seen.keys() == reasons.keys()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"kinds": "rejection", "stock": True}, "does not apply"), ({"kerf": 3}, "True or False")],
)
def test_bad_options(options, message):
    with pytest.raises(InvalidArgument, match=message):
        strategies.instances(**options)
