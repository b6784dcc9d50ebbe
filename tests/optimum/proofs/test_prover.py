"""The prover alone, steered into each rule, against brute force."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from setcover_verify import Instance, strategies
from setcover_verify.evidence.covers import cost_of
from setcover_verify.evidence.json_form import as_json
from setcover_verify.kernel.bounds.columns import Listed
from setcover_verify.kernel.bounds.duals import Totals
from setcover_verify.kernel.bounds.tree import check_tree
from setcover_verify.optimum import program
from setcover_verify.optimum.covers.mip import propose
from setcover_verify.optimum.proofs import node_lp, prover
from setcover_verify.optimum.proofs.parity import odd_subsets
from setcover_verify.relaxation.certify import started_master
from setcover_verify.runtime.tasks import finish
from tests import brute_force
from tests.instances import bins

STEERING = {
    "lists": [],
    "splits": [(prover, "FEW_PATTERNS", 0), (prover, "_MANY_PATTERNS", 1)],
    "barring": [(node_lp, "_FEWEST_BARRED", 1), (node_lp, "_BARRED_SHARE", 0)],
    "exact arithmetic": [(program, "fits_floats", lambda *_: False)],
}


@pytest.mark.parametrize("steering", STEERING)
@given(instance=strategies.instances(max_size=8))
def test_refutes_exactly_the_budgets_below_the_optimum(steering, instance):
    types, optimum = instance.merged()[0], brute_force.optimum(instance.to_dict())
    with pytest.MonkeyPatch.context() as patch:
        for setting in STEERING[steering]:
            patch.setattr(*setting)
        below = Totals(types).below(optimum)
        check_tree(types, as_json(prover.refute(types, below)), below, 1)
        cover = prover.refute(types, optimum)
    assert isinstance(cover, Counter)
    assert cost_of(types, cover) == optimum


@given(st.lists(st.integers(1, 9), max_size=8))
def test_splits_peel_off_full_bins_around_a_hard_core(extras):
    """Each added pair or triple fills a bin, and its large item has no better partners."""
    fillers = [size for k in extras for size in (300 - 3 * k, k, 2 * k)]
    types = bins(300, (150, 3), (100, 5), (60, 9), *fillers).merged()[0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(prover, "FEW_PATTERNS", 10)
        steps = prover.refute(types, 5 + len(extras))
    check_tree(types, as_json(steps), 5 + len(extras), 1)
    assert len(set(extras)) < 3 or steps[0].rule == "split"


def test_a_triangle_is_an_odd_subset():
    halves = {((a, 1), (b, 1)): 0.5 for a, b in [(0, 1), (1, 2), (0, 2)]}
    assert odd_subsets(halves, [1, 1, 1], 5) == [[0, 1, 2]]
    assert odd_subsets(dict.fromkeys(halves, 1.0), [2, 2, 2], 5) == []


def test_scip_proposes_the_cheapest_cover_within_the_budget():
    listed = program.Program(Listed({((0, 1),): 3, ((0, 2),): 5}), [5])
    assert propose(listed, 20, 0, 10) == {((0, 1),): 1, ((0, 2),): 2}
    assert propose(listed, 12, 0, 10) is None


@pytest.mark.parametrize("core", [[], [(150_000, 3), (100_000, 5), (60_000, 9), (10_000, 1)]])
def test_exact_fills_peel_off_bins_without_an_lp(core, monkeypatch):
    """Each large piece has one way to be filled, if the bins of the larger ones are gone."""
    monkeypatch.setattr(prover, "_SMALL_CORE", 18 * bool(core))
    small = [(101 + 2 * k, 1009 + 4 * k * k) for k in range(12)]
    triples = [size for a, b in small for size in (300_000 - a - b, a, b)]
    types = bins(300_000, *core, *triples).merged()[0]
    budget = 12 + 5 * bool(core)
    outcome = finish(prover.refuting(started_master(types), budget, only_if_reducible=True))
    if core:  # Fieldhouse's pieces fill five bins by volume, and need six
        check_tree(types, as_json(outcome), budget, 1)
        assert [step.rule for step in outcome[:12]] == ["split"] * 12
    else:
        assert cost_of(types, outcome) == budget


def test_dear_sets_are_barred_in_one_step():
    """Five elements in a ring of pairs need three pairs; the dear sets cannot help."""
    ring = [{"items": [k, (k + 1) % 5], "cost": 2} for k in range(5)]
    dear = [{"items": [k % 5], "cost": 3 + k} for k in range(100)]
    types = Instance.from_dict({"kind": "generators", "items": [{}] * 5, "generators": ring + dear})
    steps = prover.refute(types, 5)
    assert (steps[1].columns, steps[1].at_most) == (list(range(5, 105)), 0)
    check_tree(types, as_json(steps), 5, 1)
    assert cost_of(types, prover.refute(types, 6)) == 6
