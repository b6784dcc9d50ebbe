"""The schema and the kernel agree on what is well formed."""

import json

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

from tests.kernel.writing import STORED

from .test_steps import TABLE
from .writing import NAMES, stored

SCHEMA, WITNESS = (
    json.loads((STORED / f"{name}.schema.json").read_text(encoding="utf-8"))
    for name in ("gap-proof", "certificate")
)
REGISTRY = Registry().with_resource("certificate.schema.json", Resource.from_contents(WITNESS))
VALIDATOR = Draft202012Validator(SCHEMA, registry=REGISTRY)


@pytest.mark.parametrize("name", NAMES)
def test_proofs_fit_the_schema(name):
    VALIDATOR.validate(stored(name))


def test_the_schema_is_strict():
    VALIDATOR.check_schema(SCHEMA)
    proof = stored("one_item")
    assert set(SCHEMA["required"]) == SCHEMA["properties"].keys() == proof.keys()
    for change in {"version": 2}, {"gap": 0}, {"gap_witness": {}}, {"costs": [-1]}, {"more": 1}:
        assert not VALIDATOR.is_valid(proof | change)


def test_the_grammar_of_steps():
    grammar = Draft202012Validator(SCHEMA["properties"]["cases"]["items"]["properties"]["steps"])
    for _, steps, expected in TABLE.values():
        if "\n" not in steps:  # Python lets $ stand before a last newline
            assert grammar.is_valid(steps) == (expected != "is no step"), steps
