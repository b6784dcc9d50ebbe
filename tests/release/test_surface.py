"""Programs written against a release keep working. Each folder here was written by one release."""

import json
from pathlib import Path

import pytest

from setcover_verify.smt.claims import CATALOGUE

from . import surface

RECORDS = sorted(Path(__file__).parent.glob("*/surface.json"))


@pytest.fixture(params=RECORDS, ids=lambda path: path.parent.name)
def released(request):
    return json.loads(request.param.read_text())


def test_the_first_release_is_recorded():
    assert "59be10a" in [path.parent.name for path in RECORDS]


def test_names_and_parameters_stay(released):
    today = surface.names()
    for name, before in released["names"].items():
        assert name in today
        if before is not None:
            now = today[name]
            positional = [p for p in before if p[1] != "KEYWORD_ONLY"]
            assert now[: len(positional)] == positional, name
            assert all(parameter in now for parameter in before), name
            assert all(p[2] is not None for p in now if p not in before), name


def test_flags_stay(released):
    today = surface.flags()
    for flag, before in released["flags"].items():
        now = today[flag]
        assert not now["choices"] or set(before["choices"]) <= set(now["choices"]), flag
        assert (now["default"], now["takes_value"]) == (before["default"], before["takes_value"])
    required = {flag for flag, now in today.items() if now["required"]}
    assert required <= {flag for flag, before in released["flags"].items() if before["required"]}


def test_exit_codes_and_json_keys_stay(released):
    today = surface.outputs(released["outputs"])
    for call, before in released["outputs"].items():
        assert today[call]["exit"] == before["exit"], call
        assert set(before["keys"]) <= set(today[call]["keys"]), call


def test_claims_keep_their_names(released):
    assert {name: CATALOGUE[name].expected for name in released["claims"]} == released["claims"]
