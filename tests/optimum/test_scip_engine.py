"""Both engines find the same optimum, and SCIP's word never becomes the status."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.optimum import scip_engine, solving
from tests import brute_force
from tests.cli.helpers import EXAMPLES, run_json
from tests.instances import KINDS, bins

from .test_counting import cheapest, job

GREEDY_NEEDS_THREE = bins(10, (4, 2), (3, 4))
GAP_ABOVE_ONE = bins(30, (15, 3), (10, 5), (6, 9))  # the LP is 149/30, the optimum 6


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=20)
@given(data=st.data())
def test_both_engines_agree(kind, data):
    instance = data.draw(strategies.instances(kinds=kind, max_size=7))
    form, result = instance.to_dict(), sv.solve(instance, engine="scip")
    assert result.status == "optimal"
    assert result.cost == sv.solve(instance).cost == brute_force.optimum(form)
    assert result.scip_optimum == pytest.approx(float(result.cost), rel=1e-8)


def test_jobs_with_stock_and_materials():
    statuses = Counter()
    for data in map(job, range(30)):
        result, expected = sv.solve(sv.Instance.from_dict(data), engine="scip"), cheapest(data)
        statuses[result.status] += 1
        assert result.cost == expected
        assert result.scip_optimum == (None if expected is None else float(expected))
    assert set(statuses) == {"optimal", "infeasible"}


def test_scip_finds_the_cover_and_its_word_proves_nothing(monkeypatch):
    monkeypatch.setattr(solving, "close_gaps", lambda *_, **__: None)
    assert sv.solve(GREEDY_NEEDS_THREE).cost == 3
    assert sv.solve(GREEDY_NEEDS_THREE, engine="scip").cost == 2
    result = sv.solve(GAP_ABOVE_ONE, engine="scip")
    assert (result.status, result.lower_bound, result.scip_optimum) == ("feasible", 5, 6)


def test_a_cover_that_misses_pieces_is_not_taken(monkeypatch):
    monkeypatch.setattr(scip_engine, "paths", lambda *_: Counter({((0, 1),): 1}))
    assert sv.solve(GREEDY_NEEDS_THREE, engine="scip").cost == 2


def test_without_time_scip_says_nothing():
    result = sv.solve(GAP_ABOVE_ONE, engine="scip", time_limit=0)
    assert (result.status, result.scip_optimum) == ("feasible", None)


def test_what_floats_cannot_count_is_refused():
    with pytest.raises(sv.LimitError, match="default engine"):
        sv.solve(bins(10, (4, 10**18)), engine="scip")


def test_an_unknown_engine():
    with pytest.raises(sv.InputError, match="'gurobi'"):
        sv.solve(GAP_ABOVE_ONE, engine="gurobi")


def test_the_json_keeps_scips_word_apart():
    _, answer = run_json("solve", EXAMPLES / "bin_packing.json", "--engine", "scip")
    assert (answer["status"], answer["cost"], answer["scip_optimum"]) == ("optimal", "4", 4)
