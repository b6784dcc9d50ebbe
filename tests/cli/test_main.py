from importlib.metadata import version

import pytest

import setcover_verify as sv
from setcover_verify.cli import COMMANDS, check
from setcover_verify.model.errors import TooLargeError

from .helpers import CORPUS, EXAMPLES, run, run_json


def test_version():
    assert run("--version").stdout == f"setcover-verify {version('setcover-verify')}\n"


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_is_listed_and_has_an_example(name):
    assert f"\n  {name} " in run("--help").stdout
    result = run(name, "--help")
    assert result.exit_code == 0
    assert f"  setcover-verify {name}" in result.stdout.partition("Example")[2]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["rund"], "no command 'rund'"),
        (["common"], "no command 'common'"),
        (["round"], "Missing argument"),
        (["round", "x", "--method", "best"], "'best' is not one of"),
        (["solve", "x", "--time-limit", "nan"], "not a number of seconds"),
        (["solve", "x", "--time-limit", "-1"], "not a number of seconds"),
        (["check", "x", "--capacity", "5"], "--instance, which is missing"),
        (["solve", "absent.json"], "cannot read absent.json"),
        (["solve", EXAMPLES], "Is a directory"),
    ],
)
def test_wrong_usage_exits_with_2_and_still_prints_one_object(arguments, reason):
    code, summary = run_json(*arguments)
    assert (code, summary["status"], summary["cost"]) == (2, "error", None)
    assert reason in summary["reason"]
    plain = run(*arguments)
    assert (plain.exit_code, plain.stdout) == (2, "")
    assert reason in plain.stderr
    assert "Traceback" not in plain.stderr


@pytest.mark.parametrize(
    ("error", "code", "status"),
    [
        (sv.CertificateError("dual", "too large"), 1, "rejected"),
        (sv.InputError("no such item"), 2, "error"),
        (TooLargeError("too many digits"), 2, "error"),
        (PermissionError(13, "Permission denied", "file"), 2, "error"),
        (sv.LimitError("too much work"), 3, "undecided"),
        (MemoryError(), 3, "undecided"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (ZeroDivisionError(), 70, "error"),
    ],
)
def test_each_error_has_its_exit_code(error, code, status, monkeypatch, tmp_path):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("setcover_verify.optimum.solve", fail)
    found, summary = run_json("solve", EXAMPLES / "bin_packing.json", "-o", tmp_path / "out.json")
    assert (found, summary["status"]) == (code, status)
    assert not list(tmp_path.iterdir())


def test_a_bug_is_never_a_verdict(monkeypatch):
    monkeypatch.setattr(check, "check", lambda *_, **__: 1 / 0)
    result = run("check", CORPUS / "audit_optimal.json")
    assert (result.exit_code, result.stdout) == (70, "")
    assert "internal error, nothing was decided" in result.stderr
