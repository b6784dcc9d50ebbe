import copy
import json
from random import Random

import pytest
from hypothesis import given
from jsonschema import Draft202012Validator

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.model.instance import KINDS
from setcover_verify.model.reading import number, positive, signed
from tests.cli.helpers import CORPUS, EXAMPLES

from .test_corpus import FOLDER, every_certificate

INSTANCE, CERTIFICATE = (
    Draft202012Validator(json.loads((FOLDER / f"{name}.schema.json").read_text()))
    for name in ("instance", "certificate")
)


def test_the_schemas_are_valid_and_agree_on_instances():
    for validator in (INSTANCE, CERTIFICATE):
        validator.check_schema(validator.schema)
    assert INSTANCE.schema["$defs"].items() <= CERTIFICATE.schema["$defs"].items()


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_each_kind_has_the_kernels_keys(kind):
    schema = INSTANCE.schema["$defs"][kind.kind]
    item = schema["properties"]["items"]["items"]
    assert set(schema["required"]) == {"kind", "items", *kind.keys.split()}
    assert schema["properties"].keys() - schema["required"] == {"unit", *kind.optional_keys.split()}
    assert item.get("required", []) == kind.item_keys.split()
    keys = f"demand name {kind.item_keys} {kind.optional_item_keys}"
    assert item["properties"].keys() == set(keys.split())


@every_certificate
def test_each_certificate_is_valid(path):
    CERTIFICATE.validate(json.loads(path.read_text()))


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_each_example_is_valid(path):
    INSTANCE.validate(json.loads(path.read_text()))


@given(strategies.instances())
def test_what_the_package_writes_is_valid(instance):
    INSTANCE.validate(instance.to_dict())


@pytest.mark.parametrize(
    ("name", "read"), [("number", signed), ("nonnegative", number), ("positive", positive)]
)
def test_numbers_are_those_that_the_kernel_reads(name, read):
    validator = Draft202012Validator(INSTANCE.schema | {"$ref": f"#/$defs/{name}"})
    texts = "0 -0 +3 -3 0.0 0.01 -.5 5. 0/7 -0/7 1/3 -1/3 1/0 1/00 2/04 0e5 1E-3 . e3 1/2.5 0x1 nan"
    for value in (0, 7, -7, 0.5, -0.5, True, None, [1], "", " 1", "٣", *texts.split()):
        try:
            accepted = read(value, "it") is not None
        except sv.InputError:
            accepted = False
        assert validator.is_valid(value) == accepted, value


def places(value, path=()):
    if isinstance(value, dict | list):
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value[:1]):
            yield (*path, key)
            yield from places(entry, (*path, key))


def damaged(certificate, path, damage):
    result = parent = copy.deepcopy(certificate)
    for key in path[:-1]:
        parent = parent[key]
    if damage == "drop":
        del parent[path[-1]]
    else:
        old = parent[path[-1]]
        parent[path[-1]] = old | {"extra": 1} if damage == "add" and isinstance(old, dict) else None
    return result


@pytest.mark.parametrize(
    "name",
    [
        *("round_epsilon", "round_doubling", "solve_exact_lp", "solve_infeasible"),
        *("audit_invalid", "audit_suboptimal", "proof_slots_branch_leaf", "proof_split_dual"),
        *("proof_counts", "job_worths", "job_shortage", "job_round"),
    ],
)
def test_schema_and_kernel_agree_on_damage_to_the_form(name):
    certificate = json.loads((CORPUS / f"{name}.json").read_text())
    trials = [(path, damage) for path in places(certificate) for damage in ("drop", "add", "null")]
    for path, damage in Random(0).sample(trials, min(20, len(trials))):
        broken = damaged(certificate, path, damage)
        try:
            accepted = sv.check(broken) is not None
        except sv.CertificateError:
            accepted = False
        # What is left after a drop may be well-formed and only wrong.
        if accepted or damage != "drop":
            assert CERTIFICATE.is_valid(broken) == accepted, (path, damage)


@pytest.mark.parametrize(
    ("name", "part", "donor"),
    [
        ("round_bin_packing", "order", None),
        ("solve_bin_packing", "dual", None),
        ("solve_bin_packing", "order", "round_bin_packing"),
        ("solve_bin_packing", "unfit_item", "solve_infeasible"),
        ("audit_optimal", "rounding", "round_doubling"),
        ("audit_invalid", "dual", "solve_bin_packing"),
        ("job_solve", "dual", "solve_bin_packing"),
        ("job_solve", "shortage", "job_shortage"),
        ("job_worths", "parts", "job_solve"),
        ("job_audit", "parts", "job_round"),
        ("solve_bin_packing", "worths", "job_worths"),
        ("proof_split_dual", "proof", "proof_counts"),
        ("proof_counts", "version", "proof_split_dual"),
    ],
)
def test_parts_that_do_not_go_together_are_invalid(name, part, donor):
    certificate = json.loads((CORPUS / f"{name}.json").read_text())
    certificate.pop(part, None)
    if donor:
        certificate[part] = json.loads((CORPUS / f"{donor}.json").read_text())[part]
    assert not CERTIFICATE.is_valid(certificate)
    with pytest.raises(sv.CertificateError, match=r"^form"):
        sv.check(certificate)
