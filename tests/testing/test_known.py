"""Planted instances, and assertions that are told the optimum."""

from collections import Counter
from pathlib import Path
from random import Random

import pytest
from hypothesis.errors import InvalidArgument
from setcover_verify.strategies import planted

import setcover_verify as sv
from setcover_verify import strategies, testing
from setcover_verify.testing import claims
from tests import brute_force
from tests.strategies.sampling import sample

from .solvers import first_fit_decreasing, greedy_sets, packing, singly
from .test_assertions import LARGE, SIX, failure


@pytest.fixture
def no_search(monkeypatch):
    for name in ("audit", "solve", "best_cover"):
        monkeypatch.delattr(claims, name)


@pytest.mark.parametrize("strategy", [strategies.planted_packings, strategies.planted_set_covers])
def test_small_planted_optima_are_the_true_ones(strategy):
    pairs = sample(strategy(max_size=6), 50)
    for instance, known in pairs:
        data = instance.to_dict()
        assert brute_force.solution_cost(data, known.to_dict(), False) == brute_force.optimum(data)
    assert {len(instance.pieces) for instance, _ in pairs} == set(range(7))


def test_planted_packings_are_proved_without_a_search_and_have_each_sort(no_search):
    seen = Counter()
    for instance, known in sample(strategies.planted_packings(min_size=60, max_size=120), 40):
        testing.assert_optimal(instance, known, known=known)
        bins, sizes = sum(use.times for use in known.patterns), instance.pieces
        assert 60 <= len(sizes) <= 120
        seen["triplets"] += sum(2 * s < instance.capacity < 4 * s for s in sizes) >= len(sizes) - 2
        seen["beyond volume"] += sum(sizes) <= (bins - 1) * instance.capacity
        seen["11/9"] += 9 * len(first_fit_decreasing(instance)) == 11 * bins
    assert min(seen.values()) >= 2, seen


def test_every_recipe_has_the_count_and_fits():
    random = Random(0)
    for recipe in planted._RECIPES * 100:
        count, capacity = random.randrange(70), random.choice([100, 104, 10**20])
        bins = recipe(random, count, capacity)
        assert sum(map(len, bins)) == count
        assert all(min(sizes) > 0 and sum(sizes) <= capacity for sizes in bins)


def test_a_large_failure_fits_a_screen_and_the_rest_is_in_a_file(no_search):
    instance, known = sample(strategies.planted_packings(min_size=5000, max_size=5000), 2)[-1]
    message = failure(testing.assert_optimal, instance, singly(instance), known=known)
    assert "costs 5000, but a cover" in message
    assert len(message) < 2000
    assert repr(instance) in Path(message.rpartition("in full:")[2].strip()).read_text()


def test_planted_set_covers_are_proved_without_a_search_and_defeat_greed(no_search):
    covers = strategies.planted_set_covers(min_size=40, max_size=60, min_sets=200, max_sets=250)
    missed = 0
    for instance, known in sample(covers, 12):
        assert 200 <= len(instance.generators) <= 250
        assert instance.cost_values() <= set(range(1, 101))
        testing.assert_optimal(instance, known, known=known)
        missed += bool(
            failure(testing.assert_optimal, instance, greedy_sets(instance), known=known)
        )
    assert missed > 6


@pytest.mark.parametrize("instance", [SIX, LARGE])
def test_a_known_cover_is_not_believed(instance):
    greedy = first_fit_decreasing(instance)
    assert "but a cover" in failure(testing.assert_optimal, instance, greedy, known=greedy)
    assert not failure(testing.assert_within, instance, greedy, ratio=2, known=singly(instance))
    for wrong in (greedy[1:], 2):
        with pytest.raises(sv.InputError, match="known"):
            testing.assert_optimal(instance, greedy, known=wrong)


def test_a_dear_known_set_cover_is_not_believed():
    sets = [{"items": [0, 1], "cost": 3}, {"items": [0]}, {"items": [1]}]
    instance = sv.Instance.from_dict({"kind": "generators", "items": [{}, {}], "generators": sets})
    dear = sv.Solution.from_sets(instance, [0])
    assert "cost 2 exists" in failure(testing.assert_optimal, instance, dear, known=dear)


def test_a_piece_of_exactly_a_share_does_not_exceed_it():
    halves = packing(10, 5, 5, 5, 5)
    three = [[0, 1], [2], [3]]
    assert "cost 2 exists" in failure(testing.assert_optimal, halves, three, known=three)


@pytest.mark.parametrize(
    ("strategy", "options"),
    [
        (strategies.planted_packings, {"max_capacity": 99}),
        (strategies.planted_packings, {"min_size": 10**7}),
        (strategies.set_covers, {"max_size": 20_001}),
        (strategies.set_covers, {"min_size": 7, "max_sets": 1}),
    ],
)
def test_bad_options(strategy, options):
    with pytest.raises(InvalidArgument):
        strategy(**options)
