from fractions import Fraction

import pytest
from hypothesis import given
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


@given(
    strategies.instances(max_size=10**12, max_capacity=200).filter(lambda i: len(i.demands) < 40)
)
def test_huge_demands_are_rounded_within_the_bound(instance):
    result = plain_rounding(instance)
    assert result.cost - result.lp_bound <= result.run_bound <= result.theorem_bound


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_reaches_a_second_round(kind):
    result = plain_rounding(narrow(kind, 200))
    assert result.rounds >= 2
    assert sv.check(result.certificate).run_bound == result.run_bound


def test_bin_packing_reaches_three_rounds():
    result = plain_rounding(narrow("bin_packing", 400))
    assert result.rounds >= 3
    assert result.theorem_bound == 9 * 1 * (16 + 5)
    assert result.cost - result.lp_bound < 10


def test_two_chains_with_unequal_costs_reach_three_rounds():
    instance = narrow("generators", 400)
    result = plain_rounding(instance)
    assert result.rounds >= 3
    assert len(result.certificate["order"]["chains"]) == 2
    assert len({instance.cost(use.items) for use in result.solution.patterns}) > 1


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
