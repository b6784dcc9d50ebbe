"""A short run of alterations.py, and that it would notice an unsound kernel."""

import pytest

from setcover_verify.kernel import infeasible
from setcover_verify.kernel.bounds import columns, counts, knapsack, tree
from setcover_verify.kernel.certificate import derive
from setcover_verify.kernel.rounding import cells
from setcover_verify.model import cover
from tests.kernel.tiny import ALL_KINDS

from .alterations import campaign
from .originals import originals


@pytest.fixture(scope="module")
def valid():
    return originals(1)


def test_the_originals_are_of_every_sort(valid):
    verdicts = [derive(certificate) for certificate in valid]
    statuses = {"optimal", "feasible", "suboptimal", "invalid", "infeasible"}
    assert {verdict.status for verdict in verdicts} == statuses
    assert {v._details.method for v in verdicts} == {None, "additive", "doubling", "randomized"}
    proved = [certificate for certificate in valid if "proof" in certificate]
    assert {certificate["instance"]["kind"] for certificate in proved} == set(ALL_KINDS)
    rules = {step["rule"] for certificate in proved for step in certificate["proof"]["steps"]}
    assert rules == {*tree._FIRST_RULES, *tree._LISTED_RULES}
    assert {"parts", "shortage", "worths"} <= {key for certificate in valid for key in certificate}


def test_whatever_is_still_accepted_is_true(valid):
    outcomes = campaign(valid, 1400, seed=1)
    assert min(outcomes["accepted and true"], outcomes["rejected by a check"]) > 150
    assert outcomes["accepted, not judged"] < 20


FAULTS = {
    "no pricing": (knapsack.Knapsack, "best", lambda *_: None, "dual"),
    "any case supersedes": (tree, "supersedes", lambda *_: True, "proof"),
    "columns are not priced": (columns.Columns, "require_within_costs", lambda *_: None, "proof"),
    "B is too large": (cells.Cells, "tiny_bound", 1000, "order"),
    "worths are not priced": (counts, "above_worth", lambda *_: None, "worths"),
    "no stock is short": (cover, "within_stock", lambda _, uses: [uses], "worths"),
    "any bound is a shortage": (infeasible, "dearest_cover", lambda _: 0, "shortage"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_an_unsound_kernel_is_noticed(name, valid, monkeypatch):
    *fault, part = FAULTS[name]
    monkeypatch.setattr(*fault)
    with pytest.raises(AssertionError):
        campaign([certificate for certificate in valid if part in certificate], 5000, seed=1)
