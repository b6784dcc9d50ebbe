import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from tests import brute_force
from tests.instances import bins

INSTANCE = bins(10, (6, 2), (4, 2))


@given(st.data())
def test_verdict_on_a_valid_solution_agrees_with_brute_force(data):
    instance = data.draw(strategies.instances(max_size=7))
    solution, form = data.draw(strategies.solutions(instance)), instance.to_dict()
    cost, optimum = brute_force.solution_cost(form, solution.to_dict()), brute_force.optimum(form)
    result = sv.audit(instance, solution)
    assert result.status == ("optimal" if cost == optimum else "suboptimal")
    assert (result.cost, result.best_cost, result.lower_bound) == (cost, optimum, optimum)
    assert brute_force.solution_cost(form, result.solution.to_dict()) == optimum


@pytest.mark.parametrize(
    ("solution", "reason"),
    [
        ([[0, 0], [1, 1]], "pattern 0 is overfull by 2"),
        ([[0, 1], [0]], "1 of item 1 missing"),
        ([[0, 1], [0, 1], [2]], "pattern 2 names the unknown item 2"),
        ([[0, 1], [0, -1]], "pattern 1 names the unknown item -1"),
        ({"patterns": [[0, 1], [0, 1]], "cost": 1}, "stated cost is 1, but the solution costs 2"),
        ({"patterns": [[0, 1], [0]], "rejected": [1]}, "item 1 is rejected"),
        (sv.Solution.from_sizes(INSTANCE, [[6, 4], [6, 3]]), "size 3 in bin 1"),
    ],
)
def test_invalid_names_the_place_and_the_amount(solution, reason):
    result = sv.audit(INSTANCE, solution)
    assert (result.status, result.cost) == ("invalid", None)
    assert reason in result.reason
    assert sv.check(result.certificate).reason == result.reason


def test_surplus_is_reported_or_refused():
    instance, solution = bins(10, (5, 3)), [[0, 0], [0, 0]]
    assert sv.audit(instance, solution)._details.surplus == ((0, 1),)
    assert "1 of item 0 in surplus" in sv.audit(instance, solution, allow_surplus=False).reason


def test_an_empty_bin_is_reported_and_charged():
    result = sv.audit(INSTANCE, [[0, 1], [], [0, 1]])
    assert (result.status, result.cost, result._details.empty_bins) == ("suboptimal", 3, 1)


@pytest.mark.parametrize(("singles", "within"), [(42, True), (44, False)])
def test_theorem_bound_is_decided_on_both_sides(singles, within):
    # One type in one cell, so B = 21; the LP is 500, and two singles waste one bin.
    uses = [{"items": [0, 0], "count": 500 - singles // 2}, {"items": [0], "count": singles}]
    result = sv.audit(bins(10, (4, 1000)), {"patterns": uses})
    assert (result.theorem_bound, result.within_bound) == (21, within)


def test_theorem_bound_between_the_lp_and_the_optimum_takes_the_exact_lp():
    # The LP is 500.5 and the optimum 501, so 522 is beyond LP + B but not beyond optimum + B.
    uses = [{"items": [0, 0], "count": 479}, {"items": [0], "count": 43}]
    result = sv.audit(bins(10, (4, 1001)), {"patterns": uses})
    assert (result.cost, result.within_bound) == (522, False)


def test_undecided_at_the_time_limit_is_feasible():
    instance = bins(30, (15, 3), (10, 5), (6, 9))
    assert sv.audit(instance, sv.solve(instance).solution, time_limit=0).status == "feasible"


@pytest.mark.parametrize(
    "solution", [np.array([[0, 1], [1, 0]]), [{0, 1}, (1, 0)], [{0: 1, 1: 1}] * 2]
)
def test_solutions_in_any_container(solution):
    assert sv.audit(INSTANCE, solution).status == "optimal"


@pytest.mark.parametrize("solution", [None, "01", [0, 1], [[0.5]], [[True]], {"bins": []}])
def test_malformed_solution_is_an_input_error(solution):
    with pytest.raises(sv.InputError, match="solution"):
        sv.audit(INSTANCE, solution)
