import re
from dataclasses import replace
from fractions import Fraction

import pytest
import z3

from setcover_verify.smt.claim import Sizes
from setcover_verify.smt.claims import CATALOGUE
from setcover_verify.smt.prover import decide, to_smtlib

TRUE = [claim.up_to(4) for claim in CATALOGUE.values() if claim.expected == "proved"]
FALSE = [claim for claim in CATALOGUE.values() if claim.expected == "refuted"]
WEAKENINGS = [
    pytest.param(claim, name, id=f"{claim.name}: {name}")
    for claim in TRUE
    for name in dict.fromkeys(name for part in claim.obligations() for name in part.hypotheses)
]


def name_of(claim):
    return claim.name


def without(claim, dropped):
    weakened = [
        replace(part, hypotheses={k: v for k, v in part.hypotheses.items() if k != dropped})
        for part in claim.obligations()
        if dropped in part.hypotheses
    ]
    return replace(claim, proof=lambda: weakened)


@pytest.mark.parametrize("claim", TRUE, ids=name_of)
def test_true_claims_are_proved(claim):
    outcome = decide(claim)
    assert (outcome.status, outcome.counterexample, outcome.reason) == ("proved", None, None)
    assert outcome.obligations == len(list(claim.obligations()))


def test_every_true_claim_has_a_hypothesis_to_drop():
    assert {case.values[0].name for case in WEAKENINGS} == {claim.name for claim in TRUE}


@pytest.mark.parametrize(("claim", "hypothesis"), WEAKENINGS)
def test_without_any_one_hypothesis_a_claim_is_refuted(claim, hypothesis):
    assert decide(without(claim, hypothesis)).status == "refuted"


@pytest.mark.parametrize("claim", FALSE, ids=name_of)
def test_false_claims_are_refuted(claim):
    outcome = decide(claim)
    assert outcome.status == "refuted"
    assert outcome.counterexample


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("appendix-b-edges", "Slots (2, 0) meet"),
        ("principal-up-sets", "1 ≽ 2 and 1 ≽ 3, slots (1, 0, 0) and demands (0, 1, 1)"),
        ("alpha-log-k1", "k = 1"),
        ("prop7-no-repeats", "2 copies of the only generator {1} cover 2 elements"),
        ("integral-residual", "x = (1/2, 1/2, 1/2) gives element 4 the residual 3/2"),
    ],
)
def test_the_counterexamples_are_the_smallest(name, shown):
    assert shown in decide(CATALOGUE[name]).counterexample


@pytest.mark.parametrize(
    ("name", "size"), [("appendix-b-edges", 1), ("principal-up-sets", 2), ("prop7-no-repeats", 1)]
)
def test_false_claims_hold_below_their_counterexample(name, size):
    """So the refutation is no artefact of a conclusion that could never hold."""
    assert decide(CATALOGUE[name].up_to(size)).status == "proved"


def test_the_printed_alpha_fails_at_k_1_alone():
    claim = CATALOGUE["alpha-log-k1"].up_to(8)
    assert decide(replace(claim, proof=lambda: list(claim.obligations())[1:])).status == "proved"


def test_hall_is_proved_on_five_elements():
    assert decide(CATALOGUE["hall-sufficient"].up_to(5)).status == "proved"


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("theorem9-doubling", "(= copies 2)", "(= copies 1)"),
        ("lemma10-slots", "(>= own (* 2 leader))", "(>= own leader)"),
        ("halving", "(* 4 alpha)", "(* 3 alpha)"),
        ("discard-cost", "(* 16 alpha) 5", "(* 16 alpha) 4"),
        ("theorem8-prefix", "(< (* 3 k) n)", "(<= (* 3 k) n)"),
        ("lemma5", "surplus 100", "surplus 1"),
    ],
)
def test_the_constants_matter(name, right, wrong):
    def changed(part):
        return replace(
            part,
            conclusion=part.conclusion.replace(right, wrong),
            hypotheses={k: v.replace(right, wrong) for k, v in part.hypotheses.items()},
        )

    claim = CATALOGUE[name]
    assert (
        decide(replace(claim, proof=lambda: map(changed, claim.obligations()))).status == "refuted"
    )


def test_no_two_claims_send_z3_the_same_text():
    senders = {}
    for claim in CATALOGUE.values():
        queries = (p.premises() + p.negated_conclusion() for p in claim.up_to(3).obligations())
        text = frozenset(re.sub(r"(?m)^;.*\n", "", query) for query in queries)
        assert senders.setdefault(text, claim.name) == claim.name


def test_a_scope_names_its_size():
    for claim in CATALOGUE.values():
        assert ("{size}" in claim.scope) == isinstance(claim.proof, Sizes)
    assert CATALOGUE["prop7-i"].up_to(3).exact_scope().startswith("all n ≤ 3,")


@pytest.mark.parametrize("name", ["prop7-ii", "halving", "generated-family", "appendix-b-edges"])
def test_the_smtlib_script_gets_the_same_answers(name):
    claim, context = CATALOGUE[name].up_to(2), z3.Context()
    answers = z3.Z3_eval_smtlib2_string(context.ref(), to_smtlib(claim)).split()
    assert answers[0::2] == ["sat"] * len(list(claim.obligations()))
    assert ("sat" in answers[1::2]) == (claim.expected == "refuted")
    assert set(answers) <= {"sat", "unsat"}


def test_the_rational_counterexample_really_is_one():
    words = decide(CATALOGUE["groups-rounded-down"]).counterexample.replace(",", "").split()
    alpha, group, size = (Fraction(words[words.index(w) + 1]) for w in ("=", "of", "size"))
    assert group == int(4 * alpha)
    assert group / 2 < size < 2 * alpha
