"""Jobs in which nearly every size occurs, against the LP over all their types."""

from fractions import Fraction
from random import Random

import pytest

import setcover_verify as sv
from setcover_verify.relaxation import bulk
from setcover_verify.runtime.deadline import NEVER
from tests.instances import bins


def histogram(seed, capacity=200):
    """Mostly short pieces, but none short enough for the gaps of the longest."""
    random = Random(seed)
    counts = {size: random.randint(20, 40) * 60 // (10 + size) for size in range(6, capacity + 1)}
    return bins(capacity, *counts.items())


@pytest.fixture(autouse=True)
def few_types_count_as_many(monkeypatch):
    monkeypatch.setattr(bulk, "MANY_TYPES", 150)
    monkeypatch.setattr(bulk, "_KEPT_TYPES", 12)


@pytest.mark.parametrize("seed", range(2))
def test_the_dual_is_feasible_and_as_good_as_the_whole_lp(seed, monkeypatch):
    types = histogram(seed)
    found = bulk.in_bulk(types, NEVER)
    bound = found.dual.bound(types, types.demands, "dual")
    assert bound > Fraction(sum(types.pieces), 200)
    assert all(types.load(pattern) <= 200 for pattern in found.fixed)
    rounded, solved = sv.round_cover(types), sv.solve(types)
    assert (rounded.lp_bound, rounded.within_bound, solved.status) == (bound, True, "optimal")
    monkeypatch.setattr(bulk, "MANY_TYPES", 600)
    assert abs(sv.round_cover(types, plain=True).lp_bound - bound) < Fraction(1, 1000)


def test_sizes_that_fill_no_bin_are_left_to_the_whole_lp():
    assert bulk.in_bulk(bins(1000, *((size, 3) for size in range(340, 495))), NEVER) is None
