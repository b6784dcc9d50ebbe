from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from tests import brute_force
from tests.cli.helpers import EXAMPLES, run_json
from tests.instances import KINDS, bins, cut_bins, narrow, plain_rounding, with_demands


def first_fit_decreasing(sizes, capacity):
    loads = []
    for size in sorted(sizes, reverse=True):
        fitting = [k for k, load in enumerate(loads) if load + size <= capacity]
        if fitting:
            loads[fitting[0]] += size
        else:
            loads.append(size)
    return len(loads)


@pytest.mark.parametrize("method", ["additive", "doubling", "randomized"])
def test_it_is_no_worse_than_first_fit_decreasing(method):
    improved = 0
    for seed in range(8):
        sizes = Random(seed).choices(range(10, 70), k=28)
        result = sv.round_cover(bins(100, *sizes), method=method)
        assert result.cost <= first_fit_decreasing(sizes, 100)
        improved += result.cost < result.rounded_cost
    assert improved >= 4


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_the_cover_is_valid_and_the_rounds_are_the_plain_ones(kind, data):
    instance = data.draw(strategies.instances(kinds=kind, max_size=7))
    result, plain = sv.round_cover(instance), plain_rounding(instance)
    cost = brute_force.solution_cost(instance.to_dict(), result.solution.to_dict(), False)
    assert cost == result.cost <= result.rounded_cost == plain.cost == plain.rounded_cost
    assert result.certificate["rounding"] == plain.certificate["rounding"]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_improved(kind):
    results = (sv.round_cover(narrow(kind, 60, seed)) for seed in range(5))
    assert any(result.cost < result.rounded_cost for result in results)


def test_the_same_input_gives_the_same_certificate():
    instance = cut_bins(12, 500, 3, seed=1)
    assert sv.round_cover(instance).certificate == sv.round_cover(instance).certificate


def test_huge_demands_are_improved_without_expanding_them():
    result = sv.round_cover(with_demands(cut_bins(6, 500, 3, seed=1), 10**18 + 1))
    assert result.cost <= min(result.lower_bound + 1, result.rounded_cost)


def test_the_command_shows_both_costs():
    _, improved = run_json("round", EXAMPLES / "cutting_stock.json")
    _, plain = run_json("round", EXAMPLES / "cutting_stock.json", "--plain")
    assert (improved["status"], improved["cost"]) == ("optimal", "216")
    assert improved["rounded_cost"] == plain["rounded_cost"] == plain["cost"] != "216"
