"""`check` ties a certificate to the user's files, and its headline cannot be misread."""

import json

import pytest

from .helpers import CORPUS, EXAMPLES, ROOT, bins, run, run_json, write

IMPLIED = ROOT / "tests/release/59be10a/certificates/audit_implied_rejections.json"
CRATES = EXAMPLES / "bin_packing.json"
PACKING = ["510 440", "510 330", "270 270 260", "260 230 230 230", "230 230"]


@pytest.fixture
def audited(tmp_path):
    packing = write(tmp_path / "packing.txt", "\n".join(PACKING))
    assert run("audit", CRATES, packing, "-o", tmp_path / "audit.json").exit_code == 0
    return tmp_path / "audit.json"


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (PACKING, 0),
        (PACKING[::-1], 0),
        ([*PACKING[:3], "260 230 230", "230 230 230"], 1),
        ([*PACKING, "[]"], 1),
        ([*PACKING, "cost: 4"], 1),
        ([*PACKING, "777"], 1),
    ],
)
def test_the_solution_must_be_the_audited_one(audited, lines, code, tmp_path):
    mine = write(tmp_path / "mine.txt", "\n".join(lines))
    found, summary = run_json("check", audited, "--solution", mine, "--items-by", "size")
    assert (found, summary["accepted"]) == (code, not code)


def test_a_planted_unknown_item_does_not_condemn_a_solution(audited, tmp_path):
    data = json.loads(audited.read_text())
    data["audit"]["solution"]["unknown"] = ["x"]
    kept = {key: data[key] for key in ("format", "version", "instance", "audit")}
    forged = write(tmp_path / "forged.json", kept | {"claim": {"status": "invalid"}})
    assert run_json("check", forged)[1]["accepted"]
    code, summary = run_json("check", forged, "--solution", tmp_path / "packing.txt")
    assert (code, summary["status"]) == (1, "rejected")


def test_a_stored_rejection_is_not_the_users_bin(tmp_path):
    assert "assuming that a piece that is alone" in run("check", IMPLIED).stdout.splitlines()[1]
    for solution, code in ([[0], [1]], 1), ({"patterns": [], "rejected": [0, 1]}, 0):
        mine = write(tmp_path / "mine.json", solution)
        assert run("check", IMPLIED, "--solution", mine).exit_code == code


def test_without_an_audit_the_solution_must_be_the_cover(audited, tmp_path):
    solved, plan = CORPUS / "solve_bin_packing.json", tmp_path / "plan.csv"
    run("export", solved, "--to", "csv", "-o", plan)
    assert run("check", solved, "--solution", plan).exit_code == 0
    assert run("check", solved, "--solution", tmp_path / "packing.txt").exit_code == 1
    empty = write(tmp_path / "empty.json", [])
    code, summary = run_json("check", CORPUS / "solve_infeasible.json", "--solution", empty)
    assert (code, summary["reason"]) == (1, "solution: the certificate is about no solution")


def test_an_option_needs_its_file(audited):
    assert "--solution, which is missing" in run("check", audited, "--layout", "bins").stderr


def test_the_names_shown_are_the_files(tmp_path):
    def named(*names):
        items = [{"size": size, "name": name} for size, name in zip((9, 2), names, strict=True)]
        return write(tmp_path / f"{names[0]}.json", bins(10) | {"items": items})

    run("solve", named("oak", "elm"), "-o", tmp_path / "solved.json")
    result = run("check", tmp_path / "solved.json", "--instance", named("elm", "oak"))
    assert result.exit_code == 0
    assert "elm (9)" in result.stdout
    assert "oak (9)" not in result.stdout
    assert "other names" in result.stderr


def test_the_headline_says_when_a_solution_is_beyond_the_bound(tmp_path):
    instance = write(tmp_path / "one.json", bins(10, 5))
    wasteful = write(tmp_path / "wasteful.json", [{"items": [0], "count": 1000}])
    run("audit", instance, wasteful, "-o", beyond := tmp_path / "beyond.json")
    assert "NOT within" in run("check", beyond).stdout.splitlines()[1]
    lines = run("check", beyond, CORPUS / "audit_suboptimal.json").stdout.splitlines()
    assert ["NOT within" in line for line in lines] == [True, False]


def test_a_factor_names_no_algorithm_and_the_lp_says_its_scope():
    assert "Theorem 9" not in run("check", CORPUS / "round_doubling.json").stdout
    assert "capped by the demands" in run("check", CORPUS / "solve_exact_lp.json").stdout
    assert "capped" not in run("check", CORPUS / "solve_generators.json").stdout
