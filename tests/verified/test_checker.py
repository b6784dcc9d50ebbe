"""The extracted program, with the translator's hints. Its soundness is a theorem; these tests are
for what the theorem leaves open: that it accepts true claims, and reads the file as it is meant.
"""

import json
from fractions import Fraction

import pytest

import setcover_verify as sv
from benchmarks.agreement import on_alterations
from setcover_verify.kernel.certificate import derive
from setcover_verify.kernel.verdict import claim_of
from setcover_verify.model.reading import parse_json
from setcover_verify.verified.hints import hints_for
from setcover_verify.verified.program import answer
from tests.kernel.bounds import test_counts, test_tree
from tests.kernel.test_parts import PARTS, SHORTAGES
from tests.kernel.writing import STORED, packing, proving, shop, stored, system, use

CORPUS = sorted((STORED / "corpus").glob("*.json"))


def claimed(certificate):
    return certificate | {"claim": claim_of(derive(certificate))}


def said(program, certificate, hinted=None):
    return answer(program, json.dumps(certificate).encode(), hints_for(hinted or certificate))


def test_it_accepts_the_corpus(program):
    answers = {p.name: answer(program, p.read_bytes(), hints_for(stored(p.stem))) for p in CORPUS}
    assert answers == dict.fromkeys(answers, "accepted")


def test_it_accepts_each_case_of_each_rule(program):
    cases = {name: proving(*case) for name, case in test_tree.ACCEPTED.items()}
    cases |= {f"counts, {name}": test_counts.shown(*c) for name, c in test_counts.ACCEPTED.items()}
    cases |= {name: certificate for name, (certificate, _) in (PARTS | SHORTAGES).items()}
    answers = {name: said(program, claimed(certificate)) for name, certificate in cases.items()}
    assert answers == dict.fromkeys(cases, "accepted")


OFFCUT = shop([(10, 0, 1), (6, 3), (10, 5)], (9, 1), (5, 1))
SCARCE = shop([(10, 1, 1), (6, 1, 5)], (9, 2), (5, 1))
# The second piece can only have the slot that the first would take.
SLOTS = system([1, 1, 1], ([0, 1], 1), ([0, 0, 0], 4), order=[(0, 1), (0, 2)])
PENALTIES = packing(10, (6, 2, 3), (99, 1, 7), kind="rejection", bin_cost=5)
AUDITS = {
    "the fullest bin takes the offcut": (OFFCUT, [[1], [0]], "optimal", 3),
    "a stated bin takes it first": (OFFCUT, [[0], {"items": [1], "bin": 0}], "suboptimal", 5),
    "an empty bin uses stock": (OFFCUT, [[0], [1], []], "suboptimal", 6),
    "beyond the stock": (SCARCE, [use([0], 2), [1]], "invalid", None),
    "a wrong cost": (OFFCUT, {"patterns": [[1], [0]], "cost": 5}, "invalid", None),
    "unused, but no pattern": (OFFCUT, [[1], [0], use([0, 1], 0)], "invalid", None),
    "an unknown item": (OFFCUT, [[1], [0], [-1]], "invalid", None),
    "a rejection in another kind": (OFFCUT, {"patterns": [[1]], "rejected": [0]}, "invalid", None),
    "a piece changes slots": (SLOTS, [[1, 2], [0]], "optimal", 2),
    "each fits the cheaper, but not both": (SLOTS, [[0, 2], [1]], "suboptimal", 5),
    "a negative item in a slot": (SLOTS, [[1, 2], [0], [-1]], "invalid", None),
    "a huge item in a slot": (SLOTS, [[1, 2], [0], [10**30]], "invalid", None),
    "too few slots": (SLOTS, [{"items": [0, 2], "bin": 0}, [1]], "invalid", None),
    "a bin is a bin": (PENALTIES, {"patterns": [[0]], "rejected": [1, 0]}, "suboptimal", 15),
}


@pytest.mark.parametrize("name", AUDITS)
def test_it_confirms_an_audit(program, name):
    instance, solution, status, cost = AUDITS[name]
    result = sv.audit(sv.Instance.from_dict(instance), sv.Solution.from_dict(solution))
    assert (result.status, result.cost) == (status, cost)
    assert said(program, result.certificate) == "accepted"


def test_the_lp_of_equal_items_is_spread_over_them(program):
    instance = packing(10, (3, 1), (4, 1), (3, 0), (3, 4), (4, 2))
    result = sv.solve(sv.Instance.from_dict(instance), exact_lp=True)
    assert result.lp_value == Fraction(11, 4)
    assert said(program, result.certificate) == "accepted"


@pytest.mark.parametrize(
    ("name", "key", "change"),
    [
        *(("solve_variable_sized", key, 1) for key in ("cost", "lower_bound", "lp_bound")),
        ("solve_variable_sized", "cost", -1),
        ("solve_generators", "lower_bound", 1),
        ("solve_exact_lp", "lp_value", -1),
        ("audit_suboptimal", "best_cost", -1),
        ("round_doubling", "factor", Fraction(-3, 2)),
        ("round_bin_packing", "run_bound", 10**6),
    ],
)
def test_it_reads_each_figure_from_the_certificate(program, name, key, change):
    true = stored(name)
    claim = true["claim"] | {key: str(Fraction(true["claim"][key]) + change)}
    assert said(program, true | {"claim": claim}, true).startswith("refused")


def test_it_reads_the_status_the_instance_and_the_solution_from_the_certificate(program):
    true = stored("audit_suboptimal")
    instance, cover = true["instance"], true["cover"]
    for changed, expected in [
        ({"claim": true["claim"] | {"status": "optimal"}}, "figures"),
        ({"claim": {"status": "infeasible"}}, "status"),
        ({"instance": instance | {"capacity": 10 * instance["capacity"]}}, "lower bound"),
        ({"instance": instance | {"kerf": instance["capacity"]}}, "cover"),
        ({"instance": instance | {"conflicts": []}}, "form"),
        ({"audit": true["audit"] | {"solution": cover}}, "audited solution"),
    ]:
        assert said(program, true | changed, true) == f"refused: {expected}"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32-be"])
def test_decimals_are_exact_in_each_encoding(program, encoding):
    """In floating point, 0.1 + 0.2 is above 0.3, and 0.3 - 1e-20 is 0.3."""
    text = """{"format": "setcover-verify-certificate", "version": 2,
        "cover": [{"0": 1.0, "+1": 1}],
        "claim": {"status": "optimal", "cost": 1, "lower_bound": "2/2", "lp_bound": ".1e1"},
        "instance": {"kind": "bin_packing", "capacity": 0.3, "items":
            [{"size": 0.1, "material": "\\u00d6"}, {"size": 2E-1, "material": "Ö"}]},
        "dual": {"scale": 1, "values": [1, 0]}}"""
    hints = hints_for(parse_json(text))
    assert answer(program, text.encode(encoding), hints) == "accepted"
    shorter = text.replace("0.3", "0.29999999999999999999")
    assert answer(program, shorter.encode(encoding), hints) == "refused: cover"
    twice = text.replace('"capacity"', '"capacity": 0.3, "capacity"')
    assert answer(program, twice.encode(encoding), hints) == "refused: form"
    assert answer(program, f"{text} 1".encode(encoding), hints).startswith("undecided")


def test_the_checkers_agree_on_alterations(program):
    valid = [stored(path.stem) for path in CORPUS if path.stem.startswith(("proof", "job"))]
    outcomes = on_alterations(program, valid, 100, seed=0)
    assert [outcome for outcome in outcomes if outcome.startswith("DISAGREEMENT")] == []
    assert min(outcomes["both accept"], outcomes["neither accepts"]) >= 5
