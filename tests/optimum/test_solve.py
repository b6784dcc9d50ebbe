from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import constructions, strategies
from tests import brute_force
from tests.instances import KINDS, bins, cut_bins, narrow, with_demands

ORDER = [(1380, 22), (1520, 25), (1560, 12), (1710, 14), (1820, 18), (1880, 18), (1930, 20)]
ORDER += [(2000, 10), (2050, 12), (2100, 14), (2140, 16), (2150, 18), (2200, 20)]
STALLER = [80, 77, 67, 48, (45, 2), 44, (42, 2), 38, (36, 3), (33, 5), (30, 2), (27, 2), 24, 19]
TWO_ITEMS = {
    "kind": "generators",
    "items": [{}, {}],
    "generators": [
        {"items": items, "cost": cost} for items, cost in [([0], 16), ([1], 24), ([0, 1], 32)]
    ],
}
# Small instances on which public solvers went wrong, or their users got stuck.
FIELD_CASES = {
    "exact method misses": (bins(60, 44, (24, 2), 22, 21, 17, (8, 2), (6, 2)), 3),
    "heuristic taken for exact": (bins(12, (7, 2), 6, (4, 3), (3, 4), (2, 2)), 4),
    "oversize items": (bins(20, 42, 24), None),
    "no items": (bins(10), 0),
    "wrong duals": (bins(10, 1, 2, 3, 4), 1),
    "cutting stock example": (bins(4, (3, 3), (2, 4), (1, 4)), 6),
    "assignment model stalls": (bins(100, *STALLER), 11),
    "surplus pieces": (bins(6000, *ORDER), 69),
    "doubted optimum": (bins(100, (25, 150), (35, 200), (45, 300)), 263),
    "tolerance": (bins(3000000, (1000000, 2), 1000001), 2),
    "greedy set cover": (sv.Instance.from_dict(TWO_ITEMS), 32),
}
# Fieldhouse's instance: the LP is 149/30, the optimum 6.
FIELDHOUSE = bins(30, (15, 3), (10, 5), (6, 9))


@pytest.mark.parametrize(("instance", "optimum"), FIELD_CASES.values(), ids=FIELD_CASES)
def test_field_cases(instance, optimum):
    result = sv.solve(instance)
    assert (result.status, result.cost) == ("infeasible" if optimum is None else "optimal", optimum)
    assert optimum is None or result.lp_bound <= optimum


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_optimum_agrees_with_brute_force(kind, data):
    numbers = data.draw(st.sampled_from([{}, {"max_capacity": 10**25, "places": 3}]))
    instance = data.draw(strategies.instances(kinds=kind, max_size=8, **numbers))
    form, result = instance.to_dict(), sv.solve(instance)
    assert result.status == "optimal"
    assert result.cost == result.lower_bound == brute_force.optimum(form)
    assert brute_force.solution_cost(form, result.solution.to_dict(), False) == result.cost


@given(strategies.instances(max_size=6))
def test_exact_lp_agrees_with_another_solver(instance):
    value = sv.solve(instance, exact_lp=True).lp_value
    assert float(value) == pytest.approx(brute_force.lp_optimum(instance.to_dict()), rel=1e-7)


@settings(max_examples=12)
@given(st.integers(1, 10**12), st.lists(st.integers(0, 5), min_size=3, max_size=3))
def test_optimum_above_the_rounded_lp(stretch, shrinks):
    """Stretching all sizes and taking a little off each keeps Fieldhouse's patterns."""
    items = zip(FIELDHOUSE.sizes, FIELDHOUSE.demands, shrinks, strict=True)
    instance = bins(3000 * stretch, *((100 * stretch * s - less, d) for s, d, less in items))
    result = sv.solve(instance)
    assert result.lp_bound == Fraction(149, 30)
    assert (result.status, result.cost) == ("optimal", brute_force.optimum(instance.to_dict()))
    assert result.cost == 6


@pytest.mark.parametrize("more", [10**6, 10**9, 10**40])
def test_optimum_above_the_rounded_lp_with_huge_demands(more):
    result = sv.solve(bins(30, (15, 3 + 2 * more), (10, 5 + 3 * more), (6, 9 + 5 * more)))
    assert result.lp_bound == Fraction(149, 30) + 3 * more
    assert (result.status, result.cost) == ("optimal", 6 + 3 * more)


def test_long_decimals_stay_exact():
    third = "0." + "3" * 40
    assert sv.solve(bins(1, (third, 3))).cost == 1
    assert sv.solve(bins(1, (third, 2), third[:-1] + "5")).cost == 2


def test_a_pattern_may_hold_more_copies_than_floats_count():
    result = sv.solve(bins(10**20, (1, 10**21 + 1), (6 * 10**19, 3)))
    assert (result.status, result.cost) == ("optimal", 12)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("pieces", [3, 9])
def test_perfect_packings_are_found(pieces, seed):
    result = sv.solve(cut_bins(15, 1000, pieces, seed))
    assert (result.status, result.cost) == ("optimal", 15)


def test_a_million_copies_of_a_perfect_packing_waste_nothing():
    result = sv.solve(with_demands(cut_bins(20, 1000, 3, 0), 10**6))
    assert (result.status, result.cost) == ("optimal", 20 * 10**6)


def test_odd_cycles_need_no_exponential_tree():
    result = sv.solve(constructions.triangles(15))
    assert (result.status, result.cost) == ("optimal", 30)
    assert len(result.certificate["proof"]["steps"]) < 100


@pytest.mark.parametrize("kind", KINDS)
def test_time_limit_still_certifies_a_cover_and_a_bound(kind):
    result = sv.solve(with_demands(narrow(kind, 100), 3), time_limit=0)
    verdict = sv.check(result.certificate)
    assert verdict.status == "feasible"
    assert verdict.lower_bound < verdict.cost == result.cost


def test_a_proof_too_long_to_check_is_dropped(monkeypatch):
    def refuse(*_):
        raise sv.LimitError("too long")

    monkeypatch.setattr("setcover_verify.kernel.parts.check_tree", refuse)
    result = sv.solve(FIELDHOUSE)
    assert (result.status, result.lower_bound, result.cost) == ("feasible", 5, 6)


@pytest.mark.parametrize("limit", [-1, float("nan"), "60", True])
def test_bad_time_limit_is_refused(limit):
    with pytest.raises(sv.InputError, match="time_limit"):
        sv.solve(FIELDHOUSE, time_limit=limit)


def test_a_dict_is_no_instance():
    with pytest.raises(sv.InputError, match="from_dict"):
        sv.solve(TWO_ITEMS)
