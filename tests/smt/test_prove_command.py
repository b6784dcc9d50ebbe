import json
import subprocess
import sys
from dataclasses import replace

import pytest
from click.testing import CliRunner

from setcover_verify.cli import main
from setcover_verify.smt.claims import CATALOGUE


def prove(*arguments):
    return CliRunner().invoke(main, ["prove", *map(str, arguments)])


def statuses(result):
    return {claim["name"]: claim["status"] for claim in json.loads(result.stdout)["claims"]}


def test_without_names_the_whole_catalogue_runs():
    result = prove("--size", 3, "--json")
    assert result.exit_code == 0
    assert statuses(result) == {name: claim.expected for name, claim in CATALOGUE.items()}


def test_the_text_shows_statement_scope_time_and_counterexample():
    result = prove("prop7-ii", "appendix-b-edges", "prop7-ii", "--size", 2)
    assert result.exit_code == 0
    assert result.stdout.count("prop7-ii: proved (") == 1
    assert "Proposition 7 (ii)" in result.stdout
    assert "Scope: all n ≤ 2, any slot counts and demands." in result.stdout
    assert "appendix-b-edges: refuted, as expected (" in result.stdout
    assert "Counterexample: Slots (2, 0)" in result.stdout
    assert "1 proved, 1 refuted in" in result.stdout


def test_undecided_exits_3():
    result = prove("halving", "appendix-b-edges", "--time-limit", 0, "--json")
    assert result.exit_code == 3
    assert set(statuses(result).values()) == {"undecided"}


@pytest.mark.parametrize(("name", "expected"), [("halving", "refuted"), ("alpha-log-k1", "proved")])
def test_the_opposite_status_exits_1(monkeypatch, name, expected):
    monkeypatch.setitem(CATALOGUE, name, replace(CATALOGUE[name], expected=expected))
    result = prove(name)
    assert result.exit_code == 1
    assert f"but should be {expected}" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["halving", "halfing"], "did you mean halving?"),
        (["hall"], "hall-necessary or hall-sufficient"),
        (["zzz"], "prove --list"),
        (["hall-sufficient", "--size", 40], "goes up to 10"),
        (["--size", 0], "--size"),
        (["--time-limit", -1], "time limit"),
        (["--time-limit", "nan"], "time limit"),
        (["--smtlib", "no/such/folder/out.smt2"], "cannot write"),
    ],
)
def test_bad_usage_exits_2_before_any_proof(arguments, message):
    result = prove(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_smtlib_is_written_on_request(tmp_path):
    path = tmp_path / "claims.smt2"
    assert prove("halving", "lemma5", "--list", "--smtlib", path).exit_code == 0
    script = path.read_text(encoding="utf-8")
    assert script.startswith("; halving: A step of Lemma 2")
    assert "; hypothesis: the prefix condition" in script
    assert script.count("(check-sat)") == 2 * (3 + 2)


def test_listing_loads_no_solver():
    program = """
import sys
from setcover_verify.cli import main
try:
    main(["prove", "--list", "--json"])
finally:
    assert "z3" not in sys.modules
"""
    output = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout
    assert [claim["name"] for claim in json.loads(output)["claims"]] == list(CATALOGUE)
