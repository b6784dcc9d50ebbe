"""Files that a release wrote open whole. No script rebuilds these, and none may be edited."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import setcover_verify as sv
from setcover_verify.search import largest_gap
from tests.cli.helpers import run

HERE = Path(__file__).parent
CERTIFICATES = sorted(HERE.glob("*/certificates/*.json"))


def test_every_kind_and_status_is_kept():
    stored = [json.loads(path.read_text()) for path in CERTIFICATES]
    assert len({data["instance"]["kind"] for data in stored}) == 9
    assert len({data["claim"]["status"] for data in stored}) == 5


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_a_certificate_keeps_its_claim_and_its_instance(path, tmp_path):
    stored = json.loads(path.read_text())
    verdict = sv.check(path)
    assert {key: str(getattr(verdict, key)) for key in stored["claim"]} == stored["claim"]
    assert sv.read_instance(path).to_dict() == stored["instance"]
    code = int(verdict.status in ("invalid", "infeasible"))
    assert run("check", path, "--z3").exit_code == code
    assert run("report", path, "-o", tmp_path / "page.html").exit_code == code


def test_a_half_done_journal_resumes(tmp_path):
    stored = HERE / "59be10a" / "half_done_journal.jsonl"
    path = Path(shutil.copy(stored, tmp_path))
    done = [json.loads(line) for line in stored.read_text().splitlines()[1:]]
    result = largest_gap(10, journal=path)
    assert (result.gap, result.complete) == (Fraction(54, 47), True)
    assert path.read_bytes().startswith(stored.read_bytes())
    added = [json.loads(line) for line in path.read_text().splitlines()[1 + len(done) :]]
    assert added
    assert not {entry["unit"] for entry in done} & {entry["unit"] for entry in added}
    assert result.nodes == sum(entry["nodes"] for entry in done + added)


@pytest.mark.parametrize("path", sorted(HERE.glob("*/gap_proofs/*.json")), ids=lambda p: p.stem)
def test_a_gap_proof_keeps_its_gap(path):
    verdict = sv.check(path)
    assert (verdict.status, str(verdict.gap)) == ("proved", json.loads(path.read_text())["gap"])


def test_a_journal_with_trees_gives_its_proof_without_more_search(tmp_path):
    stored = HERE / "0.2.0" / "journal_with_trees.jsonl"
    path = Path(shutil.copy(stored, tmp_path))
    assert largest_gap(7, 2, journal=path, proof=tmp_path / "proof.json").proved
    assert path.read_bytes() == stored.read_bytes()
