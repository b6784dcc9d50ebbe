import json
import sys
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

import setcover_verify as sv
from setcover_verify.cli import main
from setcover_verify.search import driver


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def search(line, code=0):
    result = CliRunner().invoke(main, ["search", "--workers", "1", *line.split()])
    assert result.exit_code == code, result.output
    return result


def test_the_certificate_proves_the_gap():
    summary = json.loads(search("--items 6 --max-set-size 4 --json -o witness.json").stdout)
    assert (summary["gap"], summary["ratio"], summary["complete"]) == ("7/8", "24/17", True)
    verdict = sv.check(
        "witness.json", instance=sv.Instance.from_dict(summary["gap_witness"]["instance"])
    )
    assert (verdict.status, verdict.cost - verdict.lp_value) == ("optimal", Fraction(7, 8))


def test_the_text_says_what_is_proved_and_what_is_not():
    text = search("--items 3 --bin-packing").stdout
    assert "gap = 1/2: optimum 2, LP value 3/2\n  sizes: 1 1 1\n  capacity: 2\n" in text
    assert "Proved by the kernel: each value is attained" in text
    assert "Resting on the search, with no certificate: none is larger" in text


def test_costs(tmp_path):
    summary = json.loads(search("--items 3 --costs 0.5,3 --json --witnesses out").stdout)
    assert (summary["gap"], summary["costs"]) == ("3/2", ["1/2", "3"])
    verdict = sv.check(tmp_path / "out" / "n3-d1-k3-costs-1_2-3-ratio.json")
    assert verdict.cost / verdict.lp_value == Fraction(summary["ratio"])


def test_a_table_as_csv_and_plot(tmp_path):
    line = "--items 3-4 --width 1,2 --max-set-size 3..9 --csv t.csv --plot t.svg --journal j"
    summary = json.loads(search(f"{line} --json").stdout)
    assert (summary["gap"], summary["complete"], len(summary["rows"])) == ("2/3", True, 6)
    assert (tmp_path / "t.csv").read_text().splitlines()[:3] == [
        "items,width,max_set_size,gap,ratio,complete",
        "3,1,3,1/2,4/3,true",
        "4,1,3,2/3,3/2,true",
    ]
    assert "d = 2, k = n" in set(ElementTree.parse("t.svg").getroot().itertext())
    journal = (tmp_path / "j").read_bytes()
    assert "4  2  4  2/3    3/2" in search(line).stdout
    assert (tmp_path / "j").read_bytes() == journal
    assert "another number of rows" in search("--items 3 --journal j", code=2).stderr


def test_a_random_search_claims_no_maximum():
    assert json.loads(search("--items 5 --random --json").stdout)["complete"] is False
    text = search("--items 5 --random 1").stdout
    assert "gap ≥ 3/4" in text
    assert "none is larger" not in text


def test_out_of_reach_is_undecided_but_certified(monkeypatch):
    monkeypatch.setattr(driver, "REACH_SECONDS", 0)
    result = search("--items 7 --json -o witness.json", code=3)
    summary, verdict = json.loads(result.stdout), sv.check("witness.json")
    assert "out of reach" in result.stderr
    assert summary["complete"] is False
    assert verdict.cost - verdict.lp_value == Fraction(summary["gap"])


def test_one_item_and_no_time():
    assert json.loads(search("--items 1 --json").stdout)["gap"] == "0"
    assert json.loads(search("--items 9 --time-limit 0 --json", code=3).stdout)["gap"] == "0"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--items 5-3", "range"),
        ("--items three", "range"),
        ("--items 0", "at least 1"),
        ("--items 40", "out of reach"),
        ("--items 3 --costs 1,,2", "a cost must be"),
        ("--items 3 --scheduler unused", "cannot go with"),
        ("--items 3 --plot t.txt", ".svg"),
        ("--items 3 --csv missing/t.csv", "cannot write"),
        ("--items 3 --journal j -o j", "two outputs"),
    ],
)
def test_unusable_options_are_refused_before_any_work(line, cause, tmp_path):
    assert cause in search(line, code=2).stderr
    assert not list(tmp_path.iterdir())


def test_matplotlib_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install matplotlib" in search("--items 3 --plot t.png", code=2).stderr
