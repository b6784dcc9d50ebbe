"""Covers that waste nothing: the beam, and the bins that an LP makes likely."""

from collections import Counter
from random import Random

import numpy as np
import pytest

import setcover_verify as sv
from setcover_verify.evidence.covers import covered_by
from setcover_verify.optimum import schedule
from setcover_verify.optimum.covers.beam import BeamSearch
from setcover_verify.optimum.covers.fixing import likely_bins
from setcover_verify.relaxation.short_fills import short_fills
from setcover_verify.runtime.deadline import NEVER
from tests.instances import bins


def triplets(count, capacity, seed):
    random, sizes = Random(seed), []
    for _ in range(count):
        first, second = (random.randint(capacity // 5, 2 * capacity // 5) for _ in range(2))
        sizes += [first, second, capacity - first - second]
    return bins(capacity, *sizes).merged()[0]


def only_stages(monkeypatch, *tasks):
    lp = schedule.Stage("LP", bool, [schedule.precise_lp])
    monkeypatch.setattr(schedule, "STAGES", [lp, schedule.Stage("covers", bool, tasks)])


def test_short_fills_are_all_full_bins_of_two_or_three_pieces():
    types = bins(12, 2, (3, 2), 4, 5, (6, 2), 10)
    found = [[types.sizes[i] for i, n in fill for _ in range(n)] for fill in short_fills(types)]
    assert sorted(found) == [[2, 4, 6], [2, 10], [3, 3, 6], [3, 4, 5], [6, 6]]


@pytest.mark.parametrize("seed", range(3))
def test_the_beam_covers_each_piece_once(seed):
    types = triplets(30, 1500, seed)
    assert max(types.demands) > 1
    fills = short_fills(types)
    cover = BeamSearch(fills, np.zeros(len(fills)), types.demands, 0).cover(64, NEVER)
    assert covered_by(cover) == Counter(dict(enumerate(types.demands)))


def test_the_beam_keeps_within_the_slack_and_reports_a_dead_end():
    pairs = [((0, 1), (1, 1)), ((2, 1), (3, 1)), ((0, 1), (2, 1)), ((1, 1), (3, 1))]
    costs = np.array([0.3, 0.3, 0.4, 0.1])
    assert BeamSearch(pairs, costs, [1] * 4, 0.55).cover(8, NEVER) == Counter(pairs[2:])
    assert BeamSearch(pairs, costs, [1] * 4, 0.45).cover(8, NEVER) is None
    hopeless = BeamSearch(pairs[:1], costs[:1], [1] * 4, 1)
    assert (hopeless.likely(), hopeless.cover(8, NEVER)) == (None, None)


def test_the_beam_alone_finds_the_planted_optimum_with_any_number_of_workers(monkeypatch):
    only_stages(monkeypatch, schedule.search_candidates)
    one, two = (sv.solve(triplets(30, 2500, 0), workers=workers) for workers in (1, 2))
    assert (one.status, one.cost) == ("optimal", 30)
    assert one.certificate == two.certificate


def test_likely_bins_are_full_and_leave_a_rest_that_completes_them():
    types = triplets(40, 10**5, 1)
    [fixed, *_] = likely_bins(types, NEVER)
    assert {types.load(pattern) for pattern in fixed} == {10**5}
    fixed = Counter(dict(list(fixed.items())[:30]))
    attempt = schedule.Attempt(schedule.Incumbent(types), NEVER)
    assert attempt.best.cost > 40
    list(schedule._completing(attempt, fixed))
    assert attempt.best.cost == 40
    assert covered_by(attempt.best.cover) >= Counter(dict(enumerate(types.demands)))
