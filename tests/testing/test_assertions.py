import time
from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies, testing
from setcover_verify.testing import claims
from tests import brute_force
from tests.kernel.writing import shop, system
from tests.strategies.sampling import minimal, sample, sizes

from .solvers import first_fit_decreasing, greedy_sets, packing

SIX = packing(7, 3, 3, 2, 2, 2, 2)
LARGE = packing(7, *[3, 3, 2, 2, 2, 2] * 6)
ASSERTIONS = [testing.assert_feasible, testing.assert_optimal, testing.assert_within]


def failure(assertion, *arguments, **options):
    try:
        assertion(*arguments, **options)
    except AssertionError as error:
        return str(error)
    return None


def test_a_failure_shows_the_reason_the_instance_the_answer_and_a_better_cover():
    assert failure(testing.assert_optimal, SIX, first_fit_decreasing(SIX)).splitlines() == [
        "the answer costs 3, but a cover of cost 2 exists",
        f"instance:     {SIX!r}",
        "answer:       [[0, 1], [2, 3, 4], [5]]",
        "  as sizes:   3 + 3 | 2 + 2 + 2 | 2",
        "better cover: [[0, 4, 5], [1, 2, 3]]",
        "  as sizes:   3 + 2 + 2 | 3 + 2 + 2",
    ]


@pytest.mark.parametrize("assertion", ASSERTIONS)
@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ([[0, 1, 2], [3, 4, 5]], "overfull by 1"),
        ([[0, 2, 3], [1, 4]], "1 of item 5 missing"),
        ([[0, 2, 3], [1, 4, -1]], "unknown item -1"),
        ({"patterns": [[0, 2, 3], [1, 4, 5]], "cost": 1}, "stated cost is 1"),
        (None, "says that no cover exists"),
        ([0, 1, 0, 0, 1, 1], "unreadable"),
    ],
)
def test_a_wrong_answer_fails_every_assertion(assertion, answer, reason):
    message = failure(assertion, SIX, answer)
    assert reason in message
    assert "valid cover:" in message


def test_surplus_empty_bins_and_instances_without_a_cover():
    assert failure(testing.assert_optimal, packing(7, 3), [[0, 0]]) is None
    assert "surplus" in failure(
        testing.assert_optimal, packing(7, 3), [[0, 0]], allow_surplus=False
    )
    assert "as sizes:   empty" in failure(testing.assert_optimal, packing(7), [[]])
    assert "valid cover" not in failure(testing.assert_feasible, packing(7, 8), [[0]])


@pytest.mark.parametrize(
    ("instance", "options", "holds"),
    [
        (SIX, {"additive": 1}, True),
        (SIX, {"additive": "999/1000"}, False),
        (SIX, {"ratio": 1.5}, True),
        (SIX, {"ratio": Fraction(3, 2) - Fraction(1, 10**30)}, False),
        (SIX, {"ratio": 4 / 3, "additive": 1 / 3}, True),  # both floats are a little too small
        (LARGE, {}, False),
        (LARGE, {"additive": 1}, False),
        (LARGE, {"ratio": "7/6"}, True),
    ],
)
def test_the_bound_is_exact(instance, options, holds):
    message = failure(testing.assert_within, instance, first_fit_decreasing(instance), **options)
    assert (message is None) == holds


def test_a_large_optimum_is_proved_where_volume_says_little():
    instance = packing(10, *[4] * 21)
    assert failure(testing.assert_optimal, instance, first_fit_decreasing(instance)) is None
    assert "cost 11 exists" in failure(testing.assert_optimal, instance, [[i] for i in range(21)])


def test_huge_demands_are_shown_as_counts():
    items = [{"size": 3, "demand": 10**12}]
    instance = sv.Instance.from_dict({"kind": "bin_packing", "capacity": 7, "items": items})
    message = failure(testing.assert_optimal, instance, [{"items": [0], "count": 10**12}])
    assert "'count': 500000000000" in message


def test_undecided_is_not_a_pass(monkeypatch):
    answer = sv.Solution.from_dict(first_fit_decreasing(LARGE))
    still_open = SimpleNamespace(cost=14, lower_bound=12, best_cost=14, solution=answer)
    monkeypatch.setattr(claims, "audit", lambda *_, **__: still_open)
    with pytest.raises(sv.LimitError, match="between 12 and 14"):
        testing.assert_optimal(LARGE, answer, time_limit=0)


@pytest.mark.parametrize(
    "options", [{"ratio": 0.5}, {"additive": -1}, {"ratio": float("nan")}, {"time_limit": -1}]
)
def test_a_bad_claim_is_the_callers_error(options):
    with pytest.raises(sv.InputError):
        testing.assert_within(SIX, [], **options)


def test_swapped_arguments_are_the_callers_error():
    with pytest.raises(sv.InputError, match="Instance"):
        testing.assert_optimal([[0]], SIX)


@given(strategies.instances(max_size=6), st.data())
def test_exactly_the_optimal_solutions_pass(instance, data):
    solution, form = data.draw(strategies.solutions(instance)), instance.to_dict()
    optimal = brute_force.solution_cost(form, solution.to_dict()) == brute_force.optimum(form)
    assert failure(testing.assert_feasible, instance, solution) is None
    assert (failure(testing.assert_optimal, instance, solution) is None) == optimal


def refutes(instance):
    return failure(testing.assert_optimal, instance, first_fit_decreasing(instance))


@pytest.mark.parametrize("seed", range(5))
def test_first_fit_decreasing_shrinks_to_six_items(seed):
    assert len(sizes(minimal(strategies.bin_packings(), refutes, seed))) == 6


def test_the_exact_shrunk_example():
    instance = minimal(strategies.bin_packings(max_capacity=7), refutes)
    assert (instance.capacity, sizes(instance)) == (7, [3, 3, 2, 2, 2, 2])


def test_none_is_right_exactly_where_no_cover_exists():
    for data in (shop(7, (8, 1)), *(shop(7, (3, 2), (2, 4), stock=stock) for stock in (1, 2))):
        message = failure(testing.assert_optimal, sv.Instance.from_dict(data), None)
        assert (message is None) == (brute_force.optimum(data) is None)


def test_the_stock_decides_what_is_optimal():
    job = sv.Instance.from_dict(shop([(10, 1, 1), (10, 10), (5, 4)], (9, 1), (5, 2)))
    assert failure(testing.assert_optimal, job, [[0], [1], [1]]) is None
    assert "costs 11, but a cover of cost 9" in failure(testing.assert_optimal, job, [[0], [1, 1]])


def test_a_right_set_cover_solver_passes():
    for instance in sample(strategies.set_covers(), 30):
        testing.assert_within(instance, greedy_sets(instance), ratio="49/20")  # Chvátal's H(6)


def test_chosen_sets_pay_their_own_costs():
    instance = sv.Instance.from_dict(system([1] * 3, ([0], 10), ([1, 2], 1), ([0, 1], 1)))
    chosen = sv.Solution.from_sets(instance, [0, 1])
    assert "costs 11, but a cover of cost 2" in failure(testing.assert_optimal, instance, chosen)
    with pytest.warns(UserWarning, match="exactly a dearer generator"):
        testing.assert_optimal(instance, [[0], [1, 2]])
    with pytest.warns(UserWarning, match="exactly a dearer generator"):
        sv.audit(instance, [[0], [1, 2]])
    assert "Solution.from_sets" in failure(testing.assert_optimal, instance, [0, 1])


@pytest.mark.parametrize(
    ("answer", "hint"),
    [([[0, 2], [1]], "from_pieces"), ([[4, 6], [4]], "from_sizes"), ([[0, 2], [2]], None)],
)
def test_a_hint_where_another_reading_is_a_cover(answer, hint):
    message = failure(
        testing.assert_feasible, sv.Instance.from_dict(shop(10, (4, 2), (6, 1))), answer
    )
    assert hint in message if hint else "note:" not in message


def test_decimals_are_shown_as_decimals():
    message = failure(testing.assert_feasible, packing("3/10", "1/10", "21/100"), [[0, 1]])
    assert "/" not in message
    assert "0.1 + 0.21" in message
    assert "float-exact" in message


def test_hypothesis_does_not_charge_the_judge_to_the_solver(monkeypatch):
    delays = [0.7]
    monkeypatch.setattr(claims, "best_cover", lambda _: time.sleep(delays.pop() if delays else 0))

    @settings(deadline=500)
    @given(st.just(packing(10, 4, 4, 4, 4, 4)))
    def optimal(instance):
        testing.assert_optimal(instance, first_fit_decreasing(instance))

    optimal()
    assert not delays


def test_an_undecided_answer_is_not_reported_as_flaky(monkeypatch):
    def once(*_):
        monkeypatch.undo()
        raise sv.LimitError("undecided")

    monkeypatch.setattr(claims, "best_cover", once)

    @given(st.just(packing(10, 4, 4, 4, 4, 4)))
    def optimal(instance):
        testing.assert_optimal(instance, first_fit_decreasing(instance))

    with pytest.raises(sv.LimitError):
        optimal()
