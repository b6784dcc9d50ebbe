"""`search --proof`, from the search to `check`."""

import json
import shutil
import warnings
from fractions import Fraction
from pathlib import Path

import pytest

import setcover_verify as sv
from setcover_verify.kernel.gaps.steps import check_tree
from setcover_verify.search import largest_gap
from setcover_verify.search.problem import Problem
from setcover_verify.search.running import ledger, units
from setcover_verify.search.running.ledger import Ledger, Plan
from setcover_verify.search.tree.spaces import Case
from tests.cli.helpers import run
from tests.kernel.gaps import definition
from tests.kernel.gaps.writing import case

RELEASED = Path(__file__).parents[1] / "release" / "59be10a" / "half_done_journal.jsonl"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def search(line, code=0):
    result = run("search", "--workers", "1", *line.split())
    assert result.exit_code == code, result.output
    return result


@pytest.mark.parametrize(
    "question",
    [
        (1, 1, 1, (1,), False),
        (5, 1, 3, (1,), False),
        (4, 3, 4, (1,), False),
        (4, 1, 3, (2, 3), False),
        (3, 2, 3, (0, Fraction(2, 5), 3), False),
        (5, 1, 4, (1,), True),
    ],
    ids=str,
)
@pytest.mark.parametrize("budget", [1, 3, 1000])
def test_the_proved_values_are_those_of_the_definition(question, budget, monkeypatch):
    """With no good start, and in pieces of any size."""
    monkeypatch.setattr(units, "_budget", lambda case: budget)
    monkeypatch.setattr(units, "_RESERVE", 2)
    monkeypatch.setattr(ledger.Walk, "budget", 0)
    *limits, costs, packing = question
    assert largest_gap(*limits, costs=costs, bin_packing=packing, proof="proof.json").proved
    verdict = sv.check("proof.json")
    assert (verdict.gap, verdict.ratio) == definition.largest(*question)


def test_the_commands():
    text = search("--items 6 --width 2 --max-set-size 2 --proof proof.json").stdout
    assert "Proved by the kernel: none is larger" in text
    assert json.loads(Path("proof.json").read_text())["gap"] == "1"
    checked = json.loads(run("check", "proof.json", "--json", "--z3").stdout)
    assert (checked["accepted"], checked["gap"], checked["ratio"]) == (True, "1", "4/3")
    assert run("report", "proof.json", "-o", "page.html").exit_code == 0
    shown = run("check", "proof.json").stdout, Path("page.html").read_text("utf-8")
    assert all("gap(6, 2, 2) = 1 for unit costs" in words for words in shown)
    assert all("ranges over all costs" in words for words in (text, *shown))
    Path("proof.json").write_text(Path("proof.json").read_text().replace("w1,", "w9,"))
    assert run("check", "proof.json").exit_code == 1


def test_a_proof_for_bin_packing_speaks_of_packings_only():
    search("--items 4 --bin-packing --proof proof.json")
    assert "No packing with n = 4" in run("check", "proof.json").stdout


def test_a_table_gets_a_folder():
    summary = json.loads(search("--items 3-4 --costs 1/2,1 --proof proofs --json").stdout)
    assert summary["proved"]
    for items, row in zip((3, 4), summary["rows"], strict=True):
        verdict = sv.check(f"proofs/n{items}-d1-k{items}-costs-1_2-1-proof.json")
        assert verdict.gap == Fraction(row["gap"])
    assert "for costs 1/2, 1. The paper" in search("--items 3-4 --costs 1/2,1").stdout


def test_an_unfinished_search_writes_no_proof():
    result = search("--items 7 --time-limit 0 --proof proof.json --json", code=3)
    assert "no proof was written for n = 7" in result.stderr
    assert not json.loads(result.stdout)["proved"]
    assert not Path("proof.json").exists()
    assert not largest_gap(3).proved


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--items 3 --random --proof p.json", "no proof"),
        ("--items 3-4 --proof p.json", "must name a folder"),
        ("--items 3 --proof p.json -o p.json", "two outputs"),
        ("--items 3 --proof missing/p.json", "cannot write"),
    ],
)
def test_unusable_options_are_refused_before_any_work(line, cause, tmp_path):
    assert cause in search(line, code=2).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("proof", [True, ".", "missing/proof.json", "journal"])
def test_unusable_places_in_python(proof, tmp_path):
    with pytest.raises(sv.InputError):
        largest_gap(3, proof=proof, journal="journal")
    assert not list(tmp_path.iterdir())


def test_a_resumed_search_writes_the_same_proof(monkeypatch):
    monkeypatch.setattr(units, "_budget", lambda case: 20)
    expected = largest_gap(7, proof="whole.json", journal="journal")
    lines = Path("journal").read_text().splitlines(keepends=True)
    assert len(lines) > 20
    for kept in lines, lines[:12], lines[:5] + lines[6:]:
        Path("journal").write_text("".join(kept))
        with warnings.catch_warnings(action="error"):
            assert largest_gap(7, proof="resumed.json", journal="journal") == expected
        assert Path("resumed.json").read_bytes() == Path("whole.json").read_bytes()
        assert len(Path("journal").read_text().splitlines()) == len(lines)
    assert largest_gap(7, journal="journal").nodes == expected.nodes
    assert len(Path("journal").read_text().splitlines()) == len(lines)


def test_a_released_journal_says_what_must_be_done_again():
    shutil.copy(RELEASED, "journal")
    entries = [json.loads(line) for line in RELEASED.read_text().splitlines()[1:]]
    nodes = [entry["nodes"] for entry in entries if not entry["unit"].startswith("walk")]
    line = "--items 10 --journal journal --proof proof.json"
    notice = f"trees of {len(nodes)} finished units; for a proof, their {sum(nodes):,} nodes"
    assert notice in search(line).stderr
    assert json.loads(Path("proof.json").read_text())["gap"] == "54/47"
    written = Path("journal").read_bytes()
    assert written.startswith(RELEASED.read_bytes())
    assert "trees" not in search(line).stderr
    assert Path("journal").read_bytes() == written


@pytest.mark.parametrize("text", [b"not compressed", units._packed(["x"]), units._packed([""])])
def test_a_false_tree_is_not_written(text, monkeypatch):
    monkeypatch.setattr(units, "_packed", lambda pieces: text)
    with pytest.raises(sv.VerifyError):
        largest_gap(4, proof="proof.json")
    assert not Path("proof.json").exists()


def test_scouts_that_find_nothing_leave_the_search_as_it_was(monkeypatch):
    plain = largest_gap(7, bin_packing=True, proof="plain.json", journal="journal")
    recorded = len(Path("journal").read_text().splitlines())
    monkeypatch.setattr(ledger, "_ITEMS_TO_SCOUT", 7)
    scouted = largest_gap(7, bin_packing=True, proof="scouted.json", journal="journal")
    assert scouted.nodes > plain.nodes
    assert Path("scouted.json").read_bytes() == Path("plain.json").read_bytes()
    assert len(Path("journal").read_text().splitlines()) == recorded + len([4, 5, 6, 7])


def test_scouts_reach_a_gap_of_one_which_settles_three_bins():
    state = Ledger(Plan(Problem.of(11, bin_packing=True), proof="unused"))
    forecast = set()
    while not any(getattr(unit, "proving", False) for unit in state.waiting.values()):
        name, unit = next(iter(state.waiting.items()))
        state.record(name, unit.run())
        if not state.walking and state.gap_witness.gap < 1:
            forecast |= {unit.case.target - unit.bound for unit in state.outlook()}
    assert forecast == {1}
    assert state.gap_witness.gap >= 1
    (settled,) = (unit for unit in state.waiting.values() if unit.is_settled)
    assert (settled.case.target, settled.run().pieces) == (3, units._packed(["f"]))


def test_mixtures_from_the_search_are_accepted():
    *_, (steps,) = Case(Problem.of(9, bin_packing=True), (9,), 4).prove((), Fraction(3), 10_000)
    assert " m" in steps
    check_tree(case((9,), 4, 3, packing=True), steps, "here")
