"""`check --verified`. Most of these stand a script in for the checker, and need no Coq."""

import json
import os

import pytest

from setcover_verify.verified import program as running
from setcover_verify.verified.program import VARIABLE
from tests.cli.helpers import CORPUS, run, run_json, spawn, write

GOOD = CORPUS / "solve_bin_packing.json"
pytestmark = pytest.mark.skipif(os.name == "nt", reason="the checker is started by sh")


@pytest.fixture
def checker_that(tmp_path, monkeypatch):
    def install(script):
        path = write(tmp_path / "checker", f"#!/bin/sh\ncat > '{tmp_path}/given'\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv(VARIABLE, str(path))

    return install


@pytest.mark.parametrize(
    ("script", "code", "words"),
    [
        ("echo 'refused: cover'", 1, "THE CHECKERS DISAGREE"),
        ("true", 1, "THE CHECKERS DISAGREE"),
        ("echo 'undecided: it ran out of memory'", 3, "not covered"),
        ("echo accepted; echo crash >&2; exit 2", 3, "code 2 (crash)"),
    ],
)
def test_only_its_acceptance_is_verified(checker_that, script, code, words):
    checker_that(script)
    found, summary = run_json("check", GOOD, "--verified")
    assert (found, summary["accepted"], summary.get("verified")) == (code, False, None)
    assert words in summary["reason"]


def test_it_is_given_the_file_itself(checker_that, tmp_path):
    checker_that("echo accepted")
    code, summary = run_json("check", GOOD, "--verified")
    assert (code, summary["verified"]) == (0, True)
    assert (tmp_path / "given").read_bytes().partition(b"\n")[2] == GOOD.read_bytes()
    assert "verified" not in run_json("check", GOOD)[1]


def test_the_kernel_must_accept_too(checker_that, tmp_path):
    checker_that("echo accepted")
    forged = json.loads(GOOD.read_text())
    forged["dual"]["values"][0] *= 2
    code, summary = run_json("check", write(tmp_path / "forged.json", forged), "--verified")
    assert (code, summary.get("verified")) == (1, None)


def test_a_gap_proof_is_not_covered(checker_that, tmp_path):
    checker_that("echo accepted")
    proof = tmp_path / "gap.json"
    assert run("search", "--items", 3, "--proof", proof).exit_code == 0
    code, summary = run_json("check", proof, "--verified")
    assert (code, summary.get("verified")) == (3, None)
    assert "not covered" in summary["reason"]


def test_a_missing_checker_is_named(monkeypatch, tmp_path):
    monkeypatch.delenv(VARIABLE, raising=False)
    monkeypatch.setattr(running, "BUILT", tmp_path / "absent")
    result = run("check", GOOD, "--verified")
    assert (result.exit_code, "run.py proofs" in result.output) == (2, True)
    monkeypatch.setenv(VARIABLE, str(tmp_path))
    result = run("check", GOOD, "--verified")
    assert (result.exit_code, VARIABLE in result.output) == (2, True)


def test_with_the_real_checker_and_a_pipe(program):
    done = spawn("check", "/dev/stdin", "--verified", input=GOOD.read_bytes())
    assert (done.returncode, b"also by the verified checker" in done.stdout) == (0, True)
    code, summary = run_json("check", CORPUS / "job_shortage.json", "--verified")
    assert (code, summary["status"], summary["verified"]) == (1, "infeasible", True)
