from fractions import Fraction
from math import ceil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from tests import brute_force
from tests.instances import KINDS, bins, narrow, plain_rounding, with_demands


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_rounding_agrees_with_brute_force(kind, data):
    instance = data.draw(strategies.instances(kinds=kind, max_size=7))
    form, result = instance.to_dict(), plain_rounding(instance)
    assert brute_force.solution_cost(form, result.solution.to_dict(), False) == result.cost
    assert result.lower_bound <= brute_force.optimum(form) <= result.cost
    assert float(result.lp_bound) == pytest.approx(brute_force.lp_optimum(form), rel=1e-7)
    assert result.cost - result.lp_bound <= result.run_bound <= result.theorem_bound


def drawn_roundings(instances, share_of_examples):
    """Test Theorem 1 on each draw, and return the roundings, to show what the draws reached."""
    results = []

    @settings(max_examples=ceil(settings().max_examples * share_of_examples))
    @given(instances)
    def within_the_bound(instance):
        form, result = instance.to_dict(), plain_rounding(instance)
        if form["kind"] != "generators":  # whose reference tries every assignment to slots
            assert brute_force.solution_cost(form, result.solution.to_dict(), False) == result.cost
        assert 0 <= result.cost - result.lp_bound <= result.run_bound <= result.theorem_bound
        assert 2**result.rounds <= max(1, 2 * len(form["items"]))
        results.append(result)

    within_the_bound()
    return results


def chains_of(result):
    return len(result.certificate["order"]["chains"])


@pytest.mark.parametrize(
    ("kinds", "least_chains"),
    [
        (["bin_packing", "cardinality", "open_end", "concave_cost", "variable_sized"], 1),
        (["rejection", "train_delivery", "vector_packing"], 2),
        (["generators"], 2),
    ],
    ids=["packings on one chain", "packings on several chains", "partial orders"],
)
def test_most_draws_are_grouped_and_stay_within_the_bound(kinds, least_chains):
    results = []
    for kind in kinds:
        instances = strategies.multi_round_instances(kinds=kind)
        drawn = drawn_roundings(instances, 1 / 4 if kind == "generators" else 1 / 10)
        assert any(result.rounds >= 2 for result in drawn), kind
        results += drawn
    rounds = [result.rounds for result in results if chains_of(result) >= least_chains]
    assert sum(count >= 2 for count in rounds) >= len(results) / 2
    assert max(rounds) >= 3


@st.composite
def huge_demands(draw):
    form = draw(strategies.instances(min_size=1, max_capacity=200)).to_dict()
    for item in form["items"]:
        item["demand"] = draw(st.integers(10**9, 10**12))
    return sv.Instance.from_dict(form)


def test_huge_demands_are_rounded_within_the_bound():
    results = drawn_roundings(huge_demands(), 1)
    assert sum(result.rounds > 0 for result in results) >= 0.9 * len(results)


def test_huge_demands_are_grouped():
    instances = strategies.multi_round_instances(kinds="bin_packing", max_demand=10**12)
    results = drawn_roundings(instances, 1 / 15)
    assert any(result.rounds >= 2 and result.cost > 10**12 for result in results)


def test_bin_packing_reaches_three_rounds():
    result = plain_rounding(narrow("bin_packing", 400))
    assert result.rounds >= 3
    assert result.theorem_bound == 9 * 1 * (16 + 5)
    assert result.cost - result.lp_bound < 10


@pytest.mark.parametrize("factor", [10**9, 10**30, 10**400])
def test_demands_are_never_expanded(factor):
    result = plain_rounding(with_demands(bins(10, (4, 3), (7, 1)), factor))
    assert result.lp_bound == result.cost == Fraction(5, 2) * factor


def test_bound_counts_tiny_items():
    result = plain_rounding(bins(1000, (600, 2), (1, 3), (0, 1)))
    # T = d + 2, R = 2 for three types, and one cell.
    assert result.theorem_bound == 3 + 2 * 1 * 21
    assert result.cost == 3


def test_capacity_beyond_exact_pricing_is_certified_with_an_allowance(monkeypatch):
    monkeypatch.setattr("setcover_verify.relaxation.certify.PRICING_WORK", 1000)
    result = plain_rounding(bins(10**9, *range(10**8, 2 * 10**8, 10**7 + 7), 10**8 + 1))
    assert 0 < result._details.runs[0].allowance <= Fraction(1, 2)


def test_lp_out_of_reach_is_a_limit_not_a_rejection(monkeypatch):
    monkeypatch.setattr("setcover_verify.relaxation.certify.PRICING_WORK", 1000)
    with pytest.raises(sv.LimitError, match="exact pricing is out of reach"):
        plain_rounding(bins(100, (51, 100), (52, 100)))


@pytest.mark.parametrize("kind", ["rejection", "train_delivery"])
@given(data=st.data(), epsilon=st.sampled_from(["1/100", "1/4", 3]))
def test_rounded_costs_are_certified_against_the_original(kind, data, epsilon):
    instance = data.draw(strategies.instances(kinds=kind, max_size=7))
    form, result = instance.to_dict(), plain_rounding(instance, epsilon=epsilon)
    assert result.certificate["instance"] == form
    assert brute_force.solution_cost(form, result.solution.to_dict()) == result.cost
    assert result.lower_bound <= brute_force.optimum(form)
    assert result.cost <= (1 + Fraction(epsilon)) * result.lp_bound + result.run_bound


def test_rounded_costs_leave_few_chains():
    items = [{"size": 100 - k, "position": 1000 + k} for k in range(60)]
    instance = sv.Instance.from_dict({"kind": "train_delivery", "capacity": 200, "items": items})
    plain, rounded = plain_rounding(instance), sv.round_cover(instance, epsilon="0.05")
    assert [len(r.certificate["order"]["chains"]) for r in (plain, rounded)] == [60, 2]
    assert rounded.theorem_bound < plain.theorem_bound / 10


def test_no_items_and_no_cover():
    empty, oversize = plain_rounding(bins(10)), sv.round_cover(bins(10, 3, 11))
    assert (empty.status, empty.cost, empty.rounds) == ("optimal", 0, 0)
    assert (oversize.status, oversize.solution) == ("infeasible", None)
    assert "item 1" in oversize.reason


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best"}, "use one of additive"),
        ({"epsilon": 0}, "epsilon is 0"),
        ({"epsilon": 1}, "not to bin_packing"),
        ({"epsilon": 1, "method": "doubling"}, "not to doubling"),
        ({"seed": "x"}, "seed must be a number"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(sv.InputError, match=message):
        plain_rounding(bins(10, 3), **options)
