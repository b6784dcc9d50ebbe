"""docs/explanation/paper.md must keep up with the catalogue and with the certificates."""

import csv
import re
from fractions import Fraction
from pathlib import Path

import pytest

import setcover_verify as sv
from setcover_verify.smt.claims import CATALOGUE

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/explanation/paper.md").read_text(encoding="utf-8")


def test_the_page_names_exactly_the_catalogues_claims():
    quoted = set(re.findall(r"`([a-z0-9-]+)`", PAGE))
    assert set(CATALOGUE) <= quoted
    assert {name for name in quoted if re.fullmatch(r"\w+(-\w+)+", name)} <= set(CATALOGUE)


def test_the_page_names_exactly_the_theorems_that_coq_is_asked_about():
    folder = ROOT / "certificates/coq/paper"
    listed = {name.split(".")[-1] for name in (folder / "theorems.txt").read_text("utf-8").split()}
    proved = re.findall(r"Theorem (\w+) : (\w+)\.", (folder / "Theorems.v").read_text("utf-8"))
    assert {name for name, statement in proved if statement == name.capitalize()} == listed
    assert set(re.findall(r"`((?:theorem|proposition|lemma)_\w+)`", PAGE)) == listed


def test_every_numbered_statement_has_a_row():
    numbers = re.findall(r"^\| (?:Theorem|Lemma|Corollary|Proposition) (\d+)", PAGE, re.MULTILINE)
    assert set(map(int, numbers)) == set(range(1, 20))


@pytest.mark.parametrize(
    "name", ["prop7-i", "prop7-ii", "domination-prefix", "hall-sufficient", "lemma11-base"]
)
def test_the_bounds_are_the_defaults(name):
    row = next(line for line in PAGE.splitlines() if f"`{name}`" in line)
    assert re.search(rf"(≤|at most) {CATALOGUE[name].proof.default}\b", row)


def test_the_table_of_certificates_is_what_they_prove():
    table = (ROOT / "docs/figures/constructions.csv").read_text(encoding="utf-8")
    rows = list(csv.DictReader(table.splitlines()))
    folder = ROOT / "certificates" / "paper"
    assert {row["file"] for row in rows} == {path.name for path in folder.glob("*.json")}
    for row in rows:
        verdict = sv.check(folder / row["file"])
        assert (verdict.cost, verdict.lp_value) == (int(row["optimum"]), Fraction(row["lp_value"]))
        assert sum(verdict._details.instance.demands) == int(row["pieces"])
