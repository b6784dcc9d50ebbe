import json
import os

import pytest

import setcover_verify as sv

from .helpers import CORPUS, EXAMPLES, run, write

CRATES = EXAMPLES / "bin_packing.json"


@pytest.fixture
def no_work(monkeypatch):
    for name in ("optimum.solve", "optimum.audit", "rounding.round_cover"):
        monkeypatch.setattr(f"setcover_verify.{name}", None)


@pytest.mark.parametrize("command", ["round", "solve"])
@pytest.mark.parametrize(
    ("output", "reason"),
    [
        (".", "it is a folder"),
        ("absent/out.json", "No such file or directory"),
        ("x" * 300, "File name too long"),
        ("-", "needs a file name"),
    ],
)
def test_an_unusable_output_is_refused_before_the_work(command, output, reason, no_work):
    result = run(command, CRATES, "-o", output)
    assert result.exit_code == 2
    assert reason in result.stderr


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_no_input_is_overwritten(link, tmp_path, no_work):
    instance = write(tmp_path / "instance.json", CRATES.read_text())
    solution = write(tmp_path / "solution.json", "[]")
    certificate = write(tmp_path / "certificate.json", (CORPUS / "audit_optimal.json").read_text())
    attempts = [
        (["round", instance], instance),
        (["solve", instance], instance),
        (["audit", instance, solution], instance),
        (["audit", instance, solution], solution),
        (["report", certificate], certificate),
    ]
    for k, (arguments, victim) in enumerate(attempts):
        before, output = victim.read_bytes(), victim
        if link:
            link(victim, output := tmp_path / f"alias{k}")
        result = run(*arguments, "-o", output)
        assert (result.exit_code, victim.read_bytes()) == (2, before)
        assert "it is the input" in result.stderr


def test_a_failed_write_keeps_the_old_file_and_shows_the_answer(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    output = write(tmp_path / "out.json", "old")
    monkeypatch.setattr(os, "fsync", full)
    result = run("solve", CRATES, "-o", output)
    assert (result.exit_code, output.read_text(), list(tmp_path.iterdir())) == (2, "old", [output])
    assert "No space left" in result.stderr
    assert result.stdout.startswith("optimal: cost 4")


def test_the_file_holds_the_librarys_certificate(tmp_path):
    output = write(tmp_path / "out.json", "old")
    assert run("round", CRATES, "-o", output).stdout.endswith(f"Certificate: {output}\n")
    assert json.loads(output.read_text()) == sv.round_cover(sv.read_instance(CRATES)).certificate
    assert list(tmp_path.iterdir()) == [output]
