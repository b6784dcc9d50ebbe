import json
import subprocess
import sys

import pytest

from setcover_verify.kernel import certificate as kernel

from .helpers import CORPUS, EXAMPLES, run, run_json, words, write

GOOD = CORPUS / "solve_bin_packing.json"


@pytest.fixture
def files(tmp_path):
    forged = json.loads(GOOD.read_text())
    forged["dual"]["values"][0] *= 2
    return {
        "good": GOOD,
        "invalid": CORPUS / "audit_invalid.json",
        "forged": write(tmp_path / "forged.json", forged),
        "cut off": write(tmp_path / "cut.json", GOOD.read_text()[:200]),
        "deep": write(tmp_path / "deep.json", "[" * 10**6),
        "absent": tmp_path / "absent.json",
    }


@pytest.mark.parametrize(
    ("names", "code", "status"),
    [
        (["good", "good"], 0, "optimal"),
        (["good", "invalid"], 1, "invalid"),
        (["forged", "good"], 1, "rejected"),
        (["good", "cut off"], 1, "rejected"),
        (["deep", "good"], 3, "undecided"),
        (["deep", "forged"], 1, "rejected"),
        (["absent", "forged", "deep", "good"], 2, "error"),
    ],
)
def test_many_files_get_a_line_each_and_the_worst_exit_code(names, code, status, files):
    paths = [files[name] for name in names]
    result = run("check", *paths)
    assert result.exit_code == code
    assert [line.partition(": ")[0] for line in result.stdout.splitlines()] == list(map(str, paths))
    found, summary = run_json("check", *paths)
    assert (found, summary["status"]) == (code, status)
    assert [entry["accepted"] for entry in summary["files"]] == [
        name in ("good", "invalid") for name in names
    ]


def test_one_file_is_shown_in_full():
    path = CORPUS / "round_two_rounds.json"
    lines = words(run("check", path).stdout)
    assert lines[0] == f"{path}: certificate accepted"
    assert lines[lines.index("Rounds") + 2].startswith("1 60 ")
    assert lines[lines.index("Rounds") + 3].startswith("2 ")
    assert any(line.endswith("more; the certificate has them all") for line in lines)


def test_a_rejection_names_the_step(files):
    code, summary = run_json("check", files["forged"])
    assert (code, summary["status"], summary["cost"]) == (1, "rejected", None)
    assert summary["reason"].startswith("dual: pattern")


def test_a_file_that_holds_another_files_name_is_not_followed(tmp_path):
    assert run("check", write(tmp_path / "pointer.json", json.dumps(str(GOOD)))).exit_code == 1


def test_the_certificate_must_be_about_the_instance():
    assert run("check", GOOD, "--instance", EXAMPLES / "bin_packing.json").exit_code == 0
    code, summary = run_json("check", GOOD, "--instance", EXAMPLES / "cutting_stock.json")
    assert (code, summary["reason"]) == (1, "instance: the certificate is about another instance")


def test_z3_catches_what_a_broken_kernel_lets_through(monkeypatch, tmp_path):
    assert "z3 agrees" in run("check", GOOD, "--z3").stdout
    monkeypatch.setattr("setcover_verify.model.linear.Linear.require_fit", lambda *_: None)
    forged = json.loads(GOOD.read_text())
    forged["cover"] = [[0, 0], [1, 2], [3, 3, 4, 4], [5] * 5]
    assert kernel.check(forged).status == "optimal"
    code, summary = run_json("check", write(tmp_path / "forged.json", forged), "--z3")
    assert (code, summary["reason"][:3]) == (1, "z3:")


def test_check_imports_only_numpy_and_click():
    script = (
        "import atexit, sys; from setcover_verify.cli import main; "
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    command = [sys.executable, "-c", script, "check", *map(str, CORPUS.glob("solve_*ing.json"))]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stderr.split())
    assert {"numpy", "click"} <= loaded
    assert not loaded & {"pyscipopt", "z3", "rich", "numba", "scipy", "hypothesis", "openpyxl"}
    assert not loaded & {f"setcover_verify.{p}" for p in ("formats", "relaxation", "optimum")}
