import json
import re
import subprocess
import sys
from fractions import Fraction

import pytest

import setcover_verify as sv
from tests.formats.samples import FOLDER, INSTANCES, ITEMS, SOLUTIONS, TYPES, packing


def test_every_sample_is_tested():
    assert {path.name for path in FOLDER.iterdir()} == {*INSTANCES, *SOLUTIONS}


@pytest.mark.parametrize("file", INSTANCES)
def test_samples_are_read_detected_or_named(read, file):
    format, options, expected = INSTANCES[file]
    data = (FOLDER / file).read_bytes()
    assert read(data, **options) == expected
    assert read(data, format=format, **options) == expected


@pytest.mark.parametrize("file", [f for f, (format, _, _) in INSTANCES.items() if format != "csv"])
def test_a_lost_or_doubled_line_is_never_another_instance(read, file):
    options = INSTANCES[file][1]
    lines = (FOLDER / file).read_text().splitlines(keepends=True)
    for k in range(len(lines)):
        for damaged in lines[:k], lines[:k] + lines[k + 1 :], lines[: k + 1] + lines[k:]:
            with pytest.raises(sv.InputError, match=r"line \d+|is empty"):
                read("".join(damaged), **options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0\n10\n", packing(10)),
        ("1\n10\n7\n", packing(10, 7)),
        ("1\n10\n7 2\n", packing(10, (7, 2))),
        ("1\n10\n1\n7 2\n", packing(10, (7, 2))),
        ("3\n10\n7 2 1\n", packing(10, 7, 2, 1)),
        ("2\n10 # capacity\n# sizes\n1/3\n2e0\n", packing(10, "1/3", 2)),
        ("2\n10,5\n1\n2,25\n", packing("10.5", 1, "2.25")),
        ("2\n1\n9 8 1 -1\n1\n1 2\n3 4\n", packing([9, 8], ([3, 4], 2), kind="vector_packing")),
    ],
)
def test_small_and_loose_files(read, text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("hello\n", "line 1 starts none of the known formats"),
        ("3\n100\n5\n6\n", "ends after line 4, before size 3 of 3"),
        ("2\n100\n5\n6\n7\n", "line 5: '7' follows the last of the 2 items"),
        ("2\n100\n5\n-6\n", "line 4: size 2 of 2 is -6, but must not be negative"),
        ("2\n100\n5\nsix\n", "line 4: size 2 of 2 must be a number, not 'six'"),
        ("2\n0\n5\n6\n", "line 2: the capacity is 0, but must be positive"),
        ("2\n100\n5 1.5\n6 1\n", "line 3: the demand of item type 1 of 2 is 3/2"),
        ("3\n100\n5 1\n6\n7 1 2\n", "line 4: item type 2 of 3 needs 2 value(s) (size, demand)"),
        ("4\n100\n5 1\n6 1\n", "ends after line 4, before item type 3 of 4"),
        ("2\n100\n45,2\n30,1\n", "line 3: '45,2' may be one size or a size and a demand"),
        ("1\n100\n0\n", "--format bpp or --format vbp"),
        ("1\n9\n1\n3 2\nBINARY: 1\n", "line 5: 'BINARY:' follows"),
        ("2\n1\n9 9 1 1\n1\n1 2\n3 3\n", "line 3: a bin of several dimensions has a finite stock"),
        ("1\n1\n9 1 -1\n1\n2 1\n3\n4\n", "line 5: item type 1 has several options (2)"),
        ("2\n2\n9 9 1 -1\n8 8 1 -1\n0\n", "several bin types in several dimensions"),
        ("2\n1\n9 9 3 -1\n0\n", "line 3: a bin of several dimensions costs 3"),
        ("1 2\n1 1\n1 3\n", "line 3: a column of row 1 is 3, not one of 1 to 2"),
        ("1 2\n1 1\n2 1 1\n", "line 3: row 1 lists column 1 twice"),
        ("2\na1\n9 0 0\na1\n9 0 0\n", "line 4: a second instance is named 'a1'"),
        ('{"kind": "bin_packing",\n "capacity": 1, "items": [', "line 2, column"),
        ('{"kind": "bin_packing", "items": []}', "give it with --capacity"),
        ('// mine\n{\n"size": 3\n}', "line 1, column 1: not valid JSON"),
        ("[[0, 1]]", "an instance is an object"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"\xd0\xcf\x11\xe0\xa1", "xls"),
        (b"2\n100\n5\x006\n", "line 3: the control character"),
    ],
)
def test_refusals_name_the_cause_and_the_place(read, text, message):
    with pytest.raises(sv.InputError, match=f"input: .*{re.escape(message)}"):
        read(text)


def test_one_of_several_instances():
    path, small = FOLDER / "binpack.txt", packing(10, 6, 5, 5, 4)
    assert sv.read_instance(path, name="SMALL") == sv.read_instance(f"{path}#small") == small
    with pytest.raises(sv.InputError, match="2 instances; choose one with --name: 'small', 'dec"):
        sv.read_instance(path)
    with pytest.raises(sv.InputError, match="has no instance 'large'"):
        sv.read_instance(path, name="large")
    with pytest.raises(sv.InputError, match="this file has one"):
        sv.read_instance(FOLDER / "items.bpp", name="small")


def test_the_capacity_option_fills_in_and_never_overrides(read):
    assert read("size\n3\n", capacity="6,5").capacity == Fraction(13, 2)
    assert read("size\n3\n", capacity=0.1).capacity == Fraction(1, 10)
    for given in "9,8", "9 x 8", (9, 8):
        assert read("size_1,size_2\n3,4\n", capacity=given).capacity == (9, 8)
    assert sv.read_instance(FOLDER / "items.bpp", capacity=100) == ITEMS
    with pytest.raises(sv.InputError, match="states the capacity 100"):
        sv.read_instance(FOLDER / "items.bpp", capacity=90)
    with pytest.raises(sv.InputError, match="does not apply to kind generators"):
        sv.read_instance(FOLDER / "cover.scp", capacity=90)


def test_a_bare_list_is_not_guessed_from_a_damaged_bpp_file(read):
    with pytest.raises(sv.InputError, match="--format csv"):
        read("3\n10\n4\n", capacity=10)
    assert read("3\n10\n4\n", capacity=10, format="csv") == packing(10, 3, 10, 4)
    with pytest.raises(sv.InputError, match="may be one size or two columns"):
        read("3,2\n", capacity=10, format="csv")


def test_a_certificate_gives_its_instance(read):
    assert read(json.dumps(sv.solve(TYPES).certificate)) == TYPES


@pytest.mark.parametrize("option", ["format", "decimal", "encoding"])
def test_unknown_option_values(option):
    with pytest.raises(sv.InputError, match="'other'"):
        sv.read_instance(FOLDER / "items.bpp", **{option: "other"})


def test_reading_text_loads_no_heavy_library():
    script = (
        "import sys, setcover_verify as sv; sv.read_instance(sys.argv[1]);"
        "print({'openpyxl', 'scipy', 'numba', 'pyscipopt', 'z3'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, FOLDER / "cutting_list.csv"]
    assert subprocess.check_output(command, text=True).strip() == "set()"
