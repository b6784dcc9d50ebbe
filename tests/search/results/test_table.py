"""The published table: each value has a certificate, and the manual shows the same values."""

import csv
import json
from fractions import Fraction
from functools import cache
from pathlib import Path

import setcover_verify as sv
from setcover_verify.search import largest_gap

ROOT = Path(__file__).parents[3]
FOLDER = ROOT / "certificates" / "gaps"
ROWS = list(csv.DictReader((FOLDER / "gaps.csv").read_text().splitlines()))


def limits_of(row):
    return int(row["items"]), int(row["width"]), int(row["max_set_size"])


@cache
def proved(name):
    """The kernel's verdict, and the limits that the instance keeps to."""
    certificate = json.loads((FOLDER / name).read_text())
    instance = certificate["instance"]
    items = len(instance["items"])
    assert all(item.get("demand", 1) == 1 for item in instance["items"])
    if instance["kind"] == "bin_packing":
        return sv.check(certificate), "bin_packing", (items, 1, items)
    assert all(generator.get("cost", 1) == 1 for generator in instance["generators"])
    chains = sum([item - 1, item] not in instance["order"] for item in range(items))
    slots = [generator["items"] for generator in instance["generators"]]
    size = max(sum(s.values()) if isinstance(s, dict) else len(s) for s in slots)
    return sv.check(certificate), "all", (items, chains, size)


def test_every_value_is_attained_by_a_certified_witness_within_its_limits():
    for row in ROWS:
        for quantity in ("gap", "ratio"):
            verdict, kind, (items, chains, size) = proved(row[f"{quantity}_witness"])
            assert (verdict.status, kind, items) == ("optimal", row["families"], int(row["items"]))
            assert chains <= int(row["width"])
            assert size <= int(row["max_set_size"])
            values = {"gap": verdict.cost - verdict.lp_value}
            values["ratio"] = verdict.cost / verdict.lp_value
            assert values[quantity] == Fraction(row[quantity])
    named = {row[key] for row in ROWS for key in ("gap_witness", "ratio_witness")}
    assert named == {path.name for path in FOLDER.glob("*.json")}


def test_the_shipped_proofs_are_those_of_their_rows():
    """Only the small ones are checked here; `check certificates/gaps/proofs/*` does all."""
    shipped = [row for row in ROWS if row["proof"]]
    assert {FOLDER / row["proof"] for row in shipped} == set((FOLDER / "proofs").iterdir())
    assert all(row["proof"] for row in ROWS if int(row["items"]) <= 7)
    for row in shipped:
        text = (FOLDER / row["proof"]).read_text()
        proof = json.loads(text)
        assert len(text) < 200_000
        assert (limits_of(proof), proof["costs"]) == (limits_of(row), [row["costs"]])
        assert proof["bin_packing"] == (row["families"] == "bin_packing")
        assert (proof["gap"], proof["ratio"]) == (row["gap"], row["ratio"])
        if len(text) < 10_000:
            assert sv.check(proof).status == "proved"


def test_the_search_reproduces_the_small_rows():
    for row in ROWS:
        items, width, size = limits_of(row)
        if row["families"] == "all" and items <= {1: 9, 2: 7}.get(width, 6):
            result = largest_gap(items, width, size)
            assert (str(result.gap), str(result.ratio)) == (row["gap"], row["ratio"])


def test_the_manual_shows_the_values():
    manual = (ROOT / "docs/reference/search.md").read_text(encoding="utf-8")
    unlimited = {
        (row["families"] == "all", *limits_of(row)[:2]): row
        for row in ROWS
        if row["items"] == row["max_set_size"]
    }
    for items in range(3, 17):
        columns = [(False, 1, "gap"), *((True, d, "gap") for d in (1, 2, 3, items))]
        cells = []
        for every_family, width, quantity in [*columns, (True, 1, "ratio")]:
            row = unlimited.get((every_family, items, width))
            cells.append(("" if row["complete"] == "true" else "≥ ") + row[quantity] if row else "")
        assert f"| {items} | {' | '.join(cells)} |" in manual
