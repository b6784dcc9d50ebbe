"""Each number in a file is used, or named in a note, or the file is refused.

A number is used if changing it changes the instance. That needs no knowledge of the reader.
"""

import csv
import io
import json
import random
from collections import Counter

import pytest

import setcover_verify as sv
from tests.cli.helpers import run, run_json, write
from tests.formats.samples import workbook

COLUMNS = "Qty|Nos|Amount|Width|Weight|Price|Dia|Size|Name|ID|Mark|Position|Members|Angle|Foo|Kerf"
LABELS = "Kerf|Blade|Trim|Stock|Order|Price|Length|Diameter|Pieces|Max items|Foo|Saw no.|Height"
SENTENCES = ("Job {}", "# revision {}", "# kerf {}", "Cut at {} degrees", "Floor {}, north")


class Mark(int):
    """A number in the file, with the words by which a note may name it."""

    def __new__(cls, value, *names, text="{}"):
        self = super().__new__(cls, value)
        self.names, self.text = names, text
        return self


def drafted(rng, book):
    """Sheets of rows, and which places they use."""
    places, labels = set(), iter(rng.sample(LABELS.split("|"), 8))

    def remark():
        if rng.random() < 0.3:
            sentence = rng.choice(SENTENCES)
            return [Mark(rng.randint(2, 5), sentence.strip("# ")[:3], text=sentence)]
        return [label := next(labels), Mark(rng.randint(2, 5), f"'{label}")]

    def sometimes(place, chance=0.3):
        if chosen := rng.random() < chance:
            places.add(place)
        return chosen

    header = ["Length", *rng.sample(COLUMNS.split("|"), rng.randint(0, 3))]
    header += ["Qty"] * ("Qty" not in header and "Nos" not in header and rng.random() < 0.8)
    rng.shuffle(header)
    rows = [header[:]]
    for _ in range(rng.randint(1, 3)):
        rows.append([Mark(rng.randint(300, 600) if h == "Length" else 3, f"'{h}'") for h in header])
    if sometimes("beside"):
        row = rng.choice(rows)
        row += ["", *remark()]
    rows[:0] = [remark() for _ in range(2) if sometimes("above")]
    if sometimes("below"):
        rows += [[], remark()]
    width = rng.choice([2, 3])
    stock = [
        ["Length", "Qty", "Price"][:width],
        [Mark(2000), Mark(7), Mark(9, "bin type's cost")][:width],
    ]
    sheets = {"Parts": rows}
    if sometimes("stock table"):
        rows += [[], ["Stock"], *stock]
    elif book and sometimes("stock sheet", 0.7):
        sheets["Stock"] = stock
    else:
        rows.insert(0, ["Stock length", Mark(2000)])
    if book and sometimes("other sheet", 0.7):
        sheets["Notes"] = [remark()]
    return sheets, places


def saved_as(sheets, changed=None):
    def text(cell):
        return cell.text.format(cell + (cell is changed)) if isinstance(cell, Mark) else cell

    written = {title: [list(map(text, row)) for row in rows] for title, rows in sheets.items()}
    if len(written) > 1:
        return workbook(**written)
    output = io.StringIO()
    csv.writer(output).writerows(written["Parts"])
    return output.getvalue()


def test_each_number_is_used_or_noted(noted):
    seen = Counter()
    for seed in range(100):
        sheets, places = drafted(random.Random(seed), book=seed % 8 == 0)  # workbooks are slow
        try:
            instance, notes = noted(saved_as(sheets))
        except sv.InputError:
            seen["refused"] += 1
            continue
        seen.update(places)
        marks = [c for rows in sheets.values() for row in rows for c in row if isinstance(c, Mark)]
        for mark in marks if len(sheets) == 1 else marks[-3:]:
            if any(name in notes for name in mark.names):
                seen["noted"] += 1
                continue
            try:
                assert noted(saved_as(sheets, mark))[0] != instance, (seed, sheets, mark.names)
                seen["used"] += 1
            except sv.InputError:
                seen["compared"] += 1  # as the cells of a constant column are
    wanted = "refused|noted|used|above|below|beside|stock table|stock sheet|other sheet"
    assert min(seen[case] for case in wanted.split("|")) >= 3, seen


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("Length,Qty,Room\n5,1,hall\n", "column 'Room'"),
        ("Length,Qty,Room\n5,1,\n", "column 'Room'"),
        ("Order 17\nLength\n5\n", "'Order 17'"),
        ("Length\n5\n# was 6\n", "'was 6'"),
        ("1\n9 # measured in 2024\n5\n", "'measured in 2024'"),
        ("Batch 7\n1\n9\n5\n", "'Batch 7'"),
        ("Name,Length\n,5\nTotal,5\n", "line 3 is a total"),
        (workbook(parts=[["Length"], [5]], prices=[["glue", 4]]), "sheet 'prices'"),
    ],
    ids=range(8),
)
def test_strict_refuses_what_is_otherwise_a_note(noted, content, named):
    instance, notes = noted(content, capacity=9)
    assert instance.sizes == (5,) and named in notes
    with pytest.raises(sv.InputError, match=f"{named}.*--strict"):
        noted(content, capacity=9, strict=True)


def test_strict_accepts_what_was_ignored_on_request(noted):
    data = workbook(parts=[["Order", 17], ["Length", "Room"], [5, 1]], old=[["Length"], [6]])
    instance, notes = noted(data, capacity=9, strict=True, ignore=["order", "room", "old"])
    assert instance.sizes == (5,) and notes.count("as asked") == 3


def test_notes_are_in_the_json_and_beside_the_verdict(tmp_path):
    path = write(tmp_path / "list.csv", "Length,Qty,Room\n5,1,hall\n")
    note = "ignored: column 'Room'"
    result = run("solve", path, "--capacity", 9)
    assert f"note: {note}" in result.stderr and f"note: {note}" in result.stdout.split("\n\n")[0]
    assert json.loads(run("solve", path, "--capacity", 9, "--json").stdout)["notes"] == [note]
    code, failure = run_json("solve", path)
    assert (code, failure["notes"]) == (2, [note])
    assert run_json("solve", path, "--capacity", 9, "--strict")[1]["notes"] == []
