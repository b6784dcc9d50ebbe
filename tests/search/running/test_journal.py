import json
import shutil
import sys
import zlib
from fractions import Fraction
from pathlib import Path

import pytest

from setcover_verify import InputError
from setcover_verify.search import largest_gap
from setcover_verify.search.problem import Problem
from setcover_verify.search.running.guided import Walk
from setcover_verify.search.running.journal import journalling
from setcover_verify.search.running.ledger import Ledger, Plan
from setcover_verify.search.running.units import Subtree

# Written by release 0.1.0 for 11 items. Never regenerate it: later releases must still read it.
SAMPLE = Path(__file__).with_name("journal_version_1.jsonl")


@pytest.fixture
def journal(tmp_path):
    path = tmp_path / "journal.jsonl"
    largest_gap(6, journal=path)
    return path


def test_the_released_format_is_read_without_running_any_unit(tmp_path, monkeypatch):
    monkeypatch.delattr(Subtree, "run")
    monkeypatch.delattr(Walk, "run")
    path = shutil.copy(SAMPLE, tmp_path)
    entries = [json.loads(line) for line in SAMPLE.read_text().splitlines()[1:]]
    assert any(entry["rest"] for entry in entries)
    result = largest_gap(11, journal=path)
    assert (result.gap, result.complete) == (Fraction(108, 89), True)
    assert result.nodes == sum(entry["nodes"] for entry in entries)


def test_a_journal_cut_anywhere_resumes_to_the_same_result(journal):
    whole, expected = journal.read_bytes(), largest_gap(6)
    ends = [index for index, byte in enumerate(whole) if byte == ord("\n")]
    for length in {0, 1, *(end + shift for end in ends for shift in (-9, 0, 1))}:
        journal.write_bytes(whole[:length])
        assert largest_gap(6, journal=journal) == expected
        assert journal.read_bytes() == whole


def test_a_repeated_line_counts_once_and_a_missing_one_is_done_again(journal):
    header, *lines = journal.read_text().splitlines(keepends=True)
    for kept in (lines + lines, *(lines[:i] + lines[i + 1 :] for i in range(len(lines)))):
        journal.write_text(header + "".join(kept))
        assert largest_gap(6, journal=journal) == largest_gap(6)


def test_a_journal_saved_on_windows(journal):
    saved = b"\xef\xbb\xbf" + journal.read_bytes().replace(b"\n", b"\r\n") + b"\r\n"
    journal.write_bytes(saved)
    assert largest_gap(6, journal=journal).complete
    assert journal.read_bytes() == saved


def test_a_random_search_resumes_too(tmp_path):
    path = tmp_path / "journal.jsonl"
    expected = largest_gap(6, random_rounds=2, journal=path)
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:6]))
    assert largest_gap(6, random_rounds=2, journal=path) == expected


@pytest.mark.parametrize(
    "change",
    [
        {"items": 5},
        {"width": 2},
        {"max_set_size": 3},
        {"costs": [2]},
        {"bin_packing": True},
        {"seed": 1},
        {"random_rounds": 1},
    ],
    ids=str,
)
def test_other_parameters_are_refused(journal, change):
    before = journal.read_bytes()
    with pytest.raises(InputError, match=f"belongs to a search with {next(iter(change))}"):
        largest_gap(**({"items": 6} | change), journal=journal)
    assert journal.read_bytes() == before


@pytest.mark.parametrize("content", [b"my notes", b"{}\n", b"\xff\xfe{\x00", b"\n"])
def test_another_file_is_left_alone(journal, content):
    journal.write_bytes(content)
    with pytest.raises(InputError, match="does not start like"):
        largest_gap(6, journal=journal)
    assert journal.read_bytes() == content


def test_a_later_version_is_refused(journal):
    journal.write_text(journal.read_text().replace('"version":1', '"version":2'))
    with pytest.raises(InputError, match="version 2"):
        largest_gap(6, journal=journal)


def test_a_changed_line_is_named(journal):
    journal.write_text(journal.read_text().replace('"nodes":', '"nodes":1', 1))
    with pytest.raises(InputError, match="line 2 is damaged"):
        largest_gap(6, journal=journal)


@pytest.mark.parametrize(
    "change",
    [
        {"row": -1},
        {"nodes": "many"},
        {"rest": [[64, 1, 0]]},
        {"rest": [[3, 2, 0]]},
        {"families": [{"chains": [3, 3], "generators": []}]},
        {"families": [{"chains": [6], "generators": [[[0, 6], "1"]]}]},
        {"families": [{"chains": [6], "generators": [[[0, 1], "5"]]}]},
    ],
    ids=str,
)
def test_a_right_checksum_does_not_excuse_wrong_content(journal, change):
    entry = {"row": 0, "unit": "walk 0.1", "nodes": 1, "families": [], "rest": []}
    header = journal.read_text().splitlines()[0]

    def write(content):
        line = json.dumps(content, separators=(",", ":"), sort_keys=True) + "\n"
        signed = json.dumps(content | {"crc32": zlib.crc32(line.encode())})
        journal.write_text(f"{header}\n{signed}\n")

    write(entry)
    assert largest_gap(6, journal=journal).complete
    write(entry | change)
    with pytest.raises(InputError, match="line 2 is damaged"):
        largest_gap(6, journal=journal)


@pytest.mark.skipif(sys.platform == "win32", reason="no lock is taken")
def test_two_searches_cannot_share_a_journal(journal):
    with (
        journalling(journal, [Ledger(Plan(Problem.of(6)))]),
        pytest.raises(InputError, match="another search"),
    ):
        largest_gap(6, journal=journal)


def test_a_path_that_cannot_be_a_journal(tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "journal"):
        with pytest.raises(InputError, match="cannot use the journal"):
            largest_gap(3, journal=path)
