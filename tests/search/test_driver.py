from fractions import Fraction
from random import Random

import pytest

from setcover_verify import InputError
from setcover_verify.runtime import progress
from setcover_verify.search import driver, families, largest_gap
from setcover_verify.search.problem import Problem
from setcover_verify.search.running import forecast
from setcover_verify.search.running.ledger import Ledger, Plan
from setcover_verify.search.tree.spaces import Case


@pytest.mark.parametrize(
    ("limits", "options"),
    [
        ((1,), {}),
        ((4, 1, 1), {}),
        ((5, 1, 3), {}),
        ((4, 9, 9), {}),
        ((5, 1, 4), {"bin_packing": True}),
        ((4,), {"costs": [0, "0.4", 3]}),
        ((4, 2, 2), {"costs": ["2/3", 1]}),
    ],
    ids=str,
)
def test_agrees_with_plain_enumeration(limits, options):
    listed = list(families(*limits, **options))
    result = largest_gap(*limits, **options)
    assert (result.complete, result.reason) == (True, None)
    assert result.gap == result.gap_witness.gap == max(family.gap for family in listed)
    assert result.ratio == result.ratio_witness.ratio == max(family.ratio for family in listed)
    assert result.gap_witness in listed
    assert result.ratio_witness in listed


def test_ordered_replacement_reaches_one_on_nine_items_and_bin_packing_does_not(undisturbed):
    assert largest_gap(8).gap == Fraction(38, 39)
    assert largest_gap(9).gap == Fraction(14, 13)
    assert (undisturbed.gap, undisturbed.complete) == (Fraction(103, 104), True)


def test_ten_items_whatever_the_start():
    results = [largest_gap(10, seed=seed) for seed in range(3)]
    assert {(r.gap, r.ratio, r.complete) for r in results} == {
        (Fraction(54, 47), Fraction(9, 5), True)
    }


def test_the_largest_numbers_do_not_overflow():
    # Every find is evaluated again in Python integers, and a difference raises.
    case = Case(Problem.of(16, costs=[9999, 10_000]), (16,), 29_999)
    _, find, _ = case.explore((), Fraction(29_999 * 2**36 - 1, 2**36), 40)
    assert case.family(find).gap > 0


def test_the_order_of_units_and_repeats_change_nothing():
    states = []
    for seed in range(2):
        ledger, random = Ledger(Plan(Problem.of(8, 2))), Random(seed)
        while ledger.waiting:
            name, unit = random.choice(list(ledger.waiting.items()))
            outcome = unit.run()
            for _ in range(1 + seed):
                ledger.record(name, outcome)
        states.append((ledger.gap_witness, ledger.ratio_witness, ledger.nodes, ledger.complete))
    assert states[0] == states[1]


def test_a_random_search_finds_a_large_gap_and_is_never_complete():
    result = largest_gap(9, random_rounds=2)
    assert (result.gap, result.complete) == (Fraction(14, 13), False)
    assert result == largest_gap(9, random_rounds=2)
    assert result != largest_gap(9, random_rounds=2, seed=1)


def test_a_random_search_keeps_to_bin_packing():
    assert largest_gap(8, bin_packing=True, random_rounds=1).gap_witness.packing is not None


def test_a_time_limit_leaves_the_search_incomplete():
    result = largest_gap(9, time_limit=0)
    assert (result.gap, result.complete, result.reason) == (0, False, "the time limit came first")


def test_a_search_out_of_reach_says_so_and_runs_only_with_a_time_limit(monkeypatch):
    monkeypatch.setattr(driver, "REACH_SECONDS", 0)
    notices = []
    (result,) = driver.run_plans([Plan(Problem.of(8))], notify=notices.append)
    assert not result.complete
    assert result.gap > 0
    assert "out of reach" in result.reason
    assert "out of reach" in notices[0]
    assert largest_gap(8, time_limit=3600).complete


def test_growth_is_extrapolated_past_what_a_sample_sees(monkeypatch):
    def tenfold_with_each_item(waiting):
        return 10.0 ** (next(iter(waiting)).case.problem.items - 10)

    monkeypatch.setattr(forecast, "seconds_needed", tenfold_with_each_item)
    assert forecast.seconds_extrapolated(Problem.of(16), 3600) == pytest.approx(1e6)
    assert forecast.seconds_extrapolated(Problem.of(12), 3600) == 0


@pytest.mark.parametrize(
    ("seconds", "words"), [(0.1, "2 seconds"), (600, "10 minutes"), (4e10, "1,300 years")]
)
def test_durations_in_words(seconds, words):
    assert forecast.in_words(seconds) == words


def test_progress_tells_the_time_left():
    told = []
    with progress.listening(lambda text, done: told.append((text, done))):
        largest_gap(8)
    assert any("exhaustive" in text and "left" in text and 0 <= done < 1 for text, done in told)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"items": 0}, "number of items"),
        ({"items": True}, "number of items"),
        ({"items": 17}, "out of reach"),
        ({"width": 1.5}, "width"),
        ({"max_set_size": 0}, "set size"),
        ({"costs": []}, "above 0"),
        ({"costs": [0]}, "above 0"),
        ({"costs": "12"}, "a list"),
        ({"costs": [-1]}, "at least 0"),
        ({"costs": ["1/0"]}, "at least 0"),
        ({"costs": ["1e999999999"]}, "at least 0"),
        ({"costs": ["1/10001", 1]}, "finely graded"),
        ({"costs": range(7)}, "at most 6"),
        ({"bin_packing": True, "width": 2}, "width 1"),
        ({"bin_packing": True, "costs": [2]}, "unit costs"),
        ({"workers": 0}, "workers"),
        ({"random_rounds": 0}, "rounds"),
        ({"seed": "x"}, "seed"),
        ({"time_limit": -1}, "time_limit"),
    ],
    ids=str,
)
def test_unusable_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        largest_gap(**({"items": 3} | arguments))
