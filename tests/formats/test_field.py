"""Small files modelled on public reports, each with its command and the right answer."""

import json
from pathlib import Path

import pytest

from tests.cli.helpers import run_json

FOLDER = Path(__file__).parent / "field"
CASES = [json.loads(line) for line in (FOLDER / "cases.jsonl").read_text().splitlines()]
# A case may allow a refusal. These are the ones that get it, with words of its cause and remedy.
REFUSED = {
    "rebar_members.csv": "'Members' may multiply the quantities; give --column multiplier=Members",
    "size_qty.txt": "is not one size; add a header, or give --column size=1 --column quantity=2",
    "no_header.csv": "may be one size or two columns",
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(case["command"]))
def test_case(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    code, answer = run_json(*case["command"])
    if code == 2 and case.get("or_refusal"):
        verb, instance, *rest = case["command"]
        assert (REFUSED[instance] if verb == "solve" else rest[0]) in answer["reason"]
        return
    assert answer["status"] == case["status"], answer.get("reason")
    assert code == (case["status"] != "optimal")
    if "cost" in case:
        assert answer["cost"] == case["cost"]
    if "note" in case:
        assert any(case["note"] in note for note in answer["notes"])


def test_all_cases_are_there():
    assert len(CASES) == 53
