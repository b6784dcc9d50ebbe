"""Statuses, claims, audits, bounds without a tree, and certificate files."""

import json
from fractions import Fraction

import pytest

from setcover_verify import CertificateError, InputError, Instance, LimitError, check
from setcover_verify.kernel import certificate as module
from setcover_verify.kernel.certificate import derive, load
from setcover_verify.kernel.verdict import claim_of
from setcover_verify.model.cover import Cover

from .rounding.test_rounds import with_epsilon
from .writing import accepted, assert_rejected, dual, evidence, packing, system, trivial, use

THREE = packing(10, (4, 3))
CLAIM = {"status": "optimal", "cost": "2", "lower_bound": "2", "lp_bound": "3/2"}
SOLVED = evidence(THREE, claim=CLAIM, cover=[[0, 0], [0]], dual=dual(2, 1))
HALVES = {"scale": 2, "patterns": [use([0, 0], 3)]}
ONE_CHAIN = {"chains": [[0]], "antichain": [0]}  # B = 21


def audit(solution, allow_surplus=True):
    return {"audit": {"solution": solution, "allow_surplus": allow_surplus}}


def test_a_verdict():
    verdict = check(SOLVED)
    assert (verdict.cost, verdict.lower_bound, verdict.lp_bound) == (2, 2, Fraction(3, 2))
    assert claim_of(verdict) == CLAIM
    assert (verdict.within_bound, verdict.rounds, verdict.reason) == (None, None, None)
    assert check(SOLVED | {"claim": CLAIM | {"cost": 2, "lp_bound": 1.5}}) == verdict
    assert verdict._details.empty_bins == 0
    assert derive(SOLVED | {"cover": [use([0], 3)]}).status == "feasible"


def test_the_evidence_is_no_part_of_a_verdicts_value():
    assert derive(with_epsilon(1)) == derive(with_epsilon(1))
    assert "Details" not in repr(check(SOLVED))


def test_a_rejection_starts_with_its_step():
    assert str(CertificateError("dual", "too high")) == "dual: too high"
    assert str(CertificateError("dual")) == "dual"


FULL = [with_epsilon(1), SOLVED | audit([[0]] * 3) | {"fractional": HALVES}]


@pytest.mark.parametrize("certificate", FULL)
def test_each_part_of_the_claim_is_compared(certificate):
    claim = claim_of(derive(certificate))
    assert len(claim) >= 6
    for key in claim.keys() - {"status"}:
        for wrong in (claim | {key: "1234"}, {k: v for k, v in claim.items() if k != key}):
            assert_rejected(certificate | {"claim": wrong}, "claim", key, judge=check)


WRONG = {
    "another status": ({"claim": CLAIM | {"status": "feasible"}}, "claim", "status is stated as"),
    "a claim too many": ({"claim": CLAIM | {"lp_value": "3/2"}}, "claim", "derived as None"),
    "an unknown claim": ({"claim": CLAIM | {"gap": 0}}, "form", "unknown key 'gap'"),
    "no claim": ({"claim": None}, "form", "claim must be an object"),
    "another format": ({"format": "vipr"}, "form", "whose format"),
    "a later version": ({"version": 3}, "form", "version is 3"),
    "true for version 1": ({"version": True}, "form", "version is True"),
    "an unknown part": ({"trust": "me"}, "form", "unknown key 'trust'"),
    "a bad instance": ({"instance": packing(10, (-4, 3))}, "form", "items[0].size is -4"),
    "a piece missing": ({"cover": [[0, 0]]}, "cover", "1 of item 0 missing"),
    "a piece in surplus": ({"cover": [[0, 0]] * 2}, "cover", "1 of item 0 in surplus"),
    "an overfull bin": ({"cover": [[0, 0, 0]]}, "cover", "pattern 0 is overfull by 2"),
    "a negative count": ({"cover": [use([0], 4), use([0], -1)]}, "form", "negative"),
    "negative copies": ({"cover": [{"0": 2}, {"0": 2}, {"0": -1}]}, "form", "negative"),
    "half a bin": ({"cover": [use([0, 0], "3/2")]}, "form", "whole number"),
    "a dual scaled up": ({"dual": dual(3, 2)}, "dual", "4/3, but costs only 1"),
    "a dual of items, not types": (
        {"instance": packing(10, (4, 3), (4, 0)), "dual": dual(2, 1, 1)},
        *("form", "2 values for 1"),
    ),
    "a dual that fits each item but not their type": (
        {"instance": packing(10, (4, 1), (4, 1)), "cover": [[0], [1]], "dual": dual(1, 1)},
        *("dual", "[0, 0]"),
    ),
    "a short fractional cover": (
        {"fractional": HALVES | {"scale": 3}},
        *("fractional", "covers type 0 2 times, demand 3"),
    ),
    "a fractional cover beyond the demands": (
        {"instance": packing(10, (4, 1)), "cover": [[0]]}
        | {"fractional": {"scale": 2, "patterns": [[0, 0]]}},
        *("fractional", "beyond its demand"),
    ),
    "only one type beyond its demand": (
        {"instance": packing(10, (4, 1), (1, 1)), "cover": [[0, 1]], "dual": dual(1, 0, 0)}
        | {"fractional": {"scale": 1, "patterns": [[0, 0, 1]]}},
        *("fractional", "beyond its demand"),
    ),
    "a negative scale": ({"fractional": HALVES | {"scale": -2}}, "form", "negative"),
    "a number for a use": ({"cover": [0, 0, 0]}, "form", "cover[0] must be a list"),
    "a negative claim": ({"claim": CLAIM | {"cost": -2}}, "form", "negative"),
    "an invalid audit with a cover": (audit([[0]]), "audit.solution", "missing"),
    "a string for allow_surplus": (audit([[0]] * 3, "no"), "form", "true or false"),
    "an audit with a rounding": (audit([[0]] * 3) | {"rounding": {}}, "form", "key 'rounding'"),
    "an unfit item with a cover": ({"unfit_item": 0}, "form", "unknown key 'cover'"),
}


@pytest.mark.parametrize("name", WRONG)
def test_rejected(name):
    changes, named, words = WRONG[name]
    assert_rejected(SOLVED | changes, named, words, judge=check)


@pytest.mark.parametrize("key", SOLVED)
def test_nothing_stands_in_for_a_missing_part(key):
    assert_rejected({k: v for k, v in SOLVED.items() if k != key}, "form", judge=check)


@pytest.mark.parametrize("value", [None, 3, [SOLVED]])
def test_a_certificate_is_an_object(value):
    assert_rejected(value, "form", "is an object", judge=check)


def test_a_certificate_for_another_instance():
    named = THREE | {"items": [{"size": "8/2", "demand": 3, "name": "rail"}]}
    assert check(SOLVED, instance=Instance.from_dict(named)).status == "optimal"
    for other in (packing(11, (4, 3)), packing(10, (4, 2)), THREE | {"kind": "open_end"}):
        instance = Instance.from_dict(other)
        assert_rejected(SOLVED, "instance", judge=lambda c, i=instance: check(c, instance=i))
    with pytest.raises(InputError, match="must be an Instance, not an object"):
        check(SOLVED, instance=THREE)


def test_the_lp_value_is_claimed_only_if_it_is_attained():
    assert accepted(SOLVED | {"fractional": HALVES}).lp_value == Fraction(3, 2)
    assert accepted(SOLVED | {"fractional": HALVES, "dual": dual(3, 1)}).lp_value is None
    dearer = {"scale": 1, "patterns": [use([0, 0], 2)]}
    assert accepted(SOLVED | {"fractional": dearer}).lp_value is None
    whole = trivial(
        packing(10, (4, 1)), dual=dual(1, 1), fractional={"scale": 1, "patterns": [[0]]}
    )
    assert accepted(whole).lp_value == 1


def test_slots_of_generators_may_repeat_an_item_beyond_its_demand():
    instance, half = system([1], ([0, 0], 1)), {"scale": 2, "patterns": [[0, 0]]}
    assert accepted(trivial(instance, dual=dual(2, 1), fractional=half)).lp_value == Fraction(1, 2)
    assert_rejected(trivial(instance, dual=dual(1, 1)), "dual", "[0, 0]")


def test_infeasible():
    instance = packing(10, (10, 1), (11, 0), (11, 1))
    instance["items"][2]["name"] = "beam"
    verdict = accepted(evidence(instance, unfit_item=2))
    assert (verdict.status, verdict.cost) == ("infeasible", None)
    assert "item 2 ('beam') is overfull by 1" in verdict.reason
    for item in (0, 1):
        assert_rejected(evidence(instance, unfit_item=item), "unfit_item")
    for item in (-1, 3):
        assert_rejected(evidence(instance, unfit_item=item), "form")


INVALID = {
    "overfull by 2": [[0, 0, 0]],
    "2 of item 0 missing": [[0]],
    "pattern 1 names the unknown item 1": [[0, 0], [0, 1]],
    "unknown item -1": [[0, 0], [0, -1]],
    "bin type 1": [use([0], 3) | {"bin": 1}],
    "bin type -1": [use([0], 3) | {"bin": -1}],
    "unknown item: 'size 7'": {"patterns": [[0]] * 3, "unknown": ["size 7"]},
    "rejected items names the unknown item 4": {"patterns": [[0]] * 3, "rejected": [4]},
    "item 0 is rejected": {"patterns": [[0, 0]], "rejected": [0]},
    "stated cost is 2, but the solution costs 3": {"patterns": [[0]] * 3, "cost": 2},
    "stated cost is -3": {"patterns": [[0]] * 3, "cost": -3},
    "1 of item 0 in surplus": [[0, 0]] * 2,
}


@pytest.mark.parametrize("reason", INVALID)
def test_invalid(reason):
    certificate = evidence(THREE, **audit(INVALID[reason], allow_surplus="surplus" not in reason))
    verdict = accepted(certificate)
    assert (verdict.status, verdict.cost) == ("invalid", None)
    assert reason in verdict.reason
    assert verdict._details.submission == Cover.from_dict(INVALID[reason])
    assert_rejected(certificate | {"dual": dual(2, 1)}, "form", "unknown key 'dual'")


def test_a_valid_solution_is_not_called_invalid():
    assert_rejected(evidence(THREE, **audit([[0]] * 3)), "form", "lacks the key 'cover'")


@pytest.mark.parametrize(
    ("audited", "cover", "scale", "expected"),
    [
        (2, 2, 2, ("optimal", 2, 2)),
        (2, 3, 2, ("optimal", 2, 2)),
        (3, 2, 2, ("suboptimal", 3, 2)),
        (3, 3, 2, ("feasible", 3, 3)),
        (2, 3, 3, ("feasible", 2, 2)),
    ],
)
def test_audits(audited, cover, scale, expected):
    bins = {2: [{"items": [0, 0]}, [0]], 3: [[0]] * 3}
    parts = audit({"patterns": bins[audited], "cost": audited}, allow_surplus=False)
    verdict = accepted(evidence(THREE, cover=bins[cover], dual=dual(scale, 1), **parts))
    assert (verdict.status, verdict.cost, verdict.best_cost) == expected
    assert (verdict._details.surplus, verdict._details.empty_bins) == ((), 0)


def test_surplus_and_empty_bins_are_charged_and_reported():
    verdict = accepted(SOLVED | audit([use([0, 0], 4), use([], 2)]))
    assert (verdict.cost, verdict._details.surplus, verdict._details.empty_bins) == (
        6,
        ((0, 5),),
        2,
    )


@pytest.mark.parametrize(
    ("cost", "parts", "within"),
    [
        (22, {"dual": dual(3, 1)}, True),
        (23, {}, None),
        (24, {}, False),
        (23, {"fractional": HALVES}, False),
        (22, {"dual": dual(1, 0), "fractional": HALVES}, None),
    ],
)
def test_within_bound_is_decided_only_by_proved_bounds_on_the_lp(cost, parts, within):
    verdict = accepted(SOLVED | audit([use([0], cost)]) | {"order": ONE_CHAIN} | parts)
    assert (verdict.theorem_bound, verdict.within_bound) == (21, within)
    assert verdict._details.cells[0].members == {(0, 1): [0]}


def test_a_solution_is_written_as_it_was_read():
    patterns = [use([0, 0, 2], 0) | {"bin": 0}, use({"1": 33}, 2)]
    data = {"patterns": patterns, "rejected": [1], "cost": "1/2", "unknown": ["x"]}
    assert Cover.from_dict(data).to_dict() == data
    assert Cover.from_dict([[1]]).to_dict() == {"patterns": [use([1], 1)]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files(tmp_path, encoding):
    path = tmp_path / "c.json"
    path.write_text(" " * 2**20 + json.dumps(SOLVED), encoding=encoding)
    assert check(path) == check(str(path)) == check(SOLVED)


TEXT = json.dumps(SOLVED).encode()
DAMAGED = {
    "Extra data": TEXT + b" {}",
    "line 1, column": TEXT[:-9],
    "'version' appears twice": TEXT[:-1] + b', "version": 1}',
    "byte 1 is not valid utf-8": b"{\xff" + TEXT[1:],
    "is an object": b'"another.json"',
}


@pytest.mark.parametrize("words", DAMAGED)
def test_damaged_files(tmp_path, words):
    path = tmp_path / "c.json"
    path.write_bytes(DAMAGED[words])
    assert_rejected(path, "form", words, judge=load)


@pytest.mark.parametrize("name", ["missing.json", ".", "nul\0.json"])
def test_unreadable_files(tmp_path, name):
    with pytest.raises(InputError, match="cannot read"):
        check(tmp_path / name)


def test_the_size_of_a_file_is_limited(tmp_path, monkeypatch):
    path = tmp_path / "c.json"
    monkeypatch.setattr(module, "MAX_CERTIFICATE_BYTES", len(TEXT))
    path.write_bytes(TEXT)
    assert load(path) == SOLVED
    path.write_bytes(TEXT + b" ")
    with pytest.raises(LimitError, match="is larger than"):
        load(path)


@pytest.mark.parametrize(("fault", "raised"), [(ValueError, ValueError), (MemoryError, LimitError)])
def test_a_fault_in_the_kernel_is_no_verdict(fault, raised, monkeypatch):
    def failing(*_, **__):
        raise fault("unforeseen")

    monkeypatch.setattr(module, "covered", failing)
    with pytest.raises(raised):
        check(SOLVED)
