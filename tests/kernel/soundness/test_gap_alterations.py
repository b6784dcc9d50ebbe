"""A short run of gap_alterations.py, and that it would notice an unsound kernel."""

import pytest

from setcover_verify.kernel.gaps import knowledge, question, steps

from .gap_alterations import campaign, originals


@pytest.fixture(scope="module")
def valid():
    return originals(4)


def test_whatever_is_still_accepted_is_true(valid):
    outcomes = campaign(valid, 400, seed=1)
    assert min(outcomes["accepted and true"], outcomes["rejected at a step"]) > 25


def anything(*_):
    return None


def refuses_both_sides(self, node, pattern, level):
    return node._replace(contradictory=True)


FAULTS = {
    **{
        f"any leaf {rule} is accepted": (steps, "_LEAVES", steps._LEAVES | {rule: anything})
        for rule in steps._LEAVES
    },
    "any instance is a witness": (question.Question, "objection", anything),
    "no set can be excluded": (knowledge.Case, "exclude", refuses_both_sides),
}


@pytest.mark.parametrize("name", FAULTS)
def test_an_unsound_kernel_is_noticed(name, valid, monkeypatch):
    monkeypatch.setattr(*FAULTS[name])
    with pytest.raises(AssertionError):
        campaign(valid, 5000, seed=1)
