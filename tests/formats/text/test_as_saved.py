"""Files as people save them give the clean file's result, or say what is wrong and where."""

import json
import re

import pytest

import setcover_verify as sv
from tests.formats.samples import FENCE, FOLDER, INSTANCES, SOLUTIONS, contents, packing


def _each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines()).encode()


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "two boms": lambda text: ("\ufeff" + text).encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "dos end": lambda text: text.encode() + b"\x1a",
    "no last line end": lambda text: text.rstrip().encode(),
    "empty rows around": lambda text: f"\n \n{text}\n\n".encode(),
    "empty rows between": _each_line(lambda line: line + "\n"),
    "stray spaces": _each_line(lambda line: "  " + re.sub(r"(;|,(?!5;))", r" \1 ", line) + " \t"),
    "hard spaces": _each_line(lambda line: line + "\xa0"),
    "fenced": lambda text: f"```text\n{text.rstrip()}\n```\n".encode(),
    "coloured": _each_line(lambda line: f"\x1b[1;32m{line}\x1b[0m"),
    "title": lambda text: f"Order for Müller\n\n{text}".encode("cp1252"),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("file", INSTANCES)
def test_instances(read, file, way):
    _, options, expected = INSTANCES[file]
    assert read(SAVED[way]((FOLDER / file).read_text()), **options) == expected


@pytest.mark.parametrize("way", [w for w in SAVED if w not in ("title", "hard spaces")])
def test_json(read, way):
    assert read(SAVED[way](json.dumps(FENCE.to_dict(), indent=1))) == FENCE


@pytest.mark.parametrize("way", [*SAVED, "upper case"])
@pytest.mark.parametrize("file", SOLUTIONS)
def test_solutions(read_for, file, way):
    instance, options, expected = SOLUTIONS[file]
    data = SAVED.get(way, str.upper)((FOLDER / file).read_text())
    solution = read_for(instance, data, **options)
    assert (contents(solution), solution.unknown) == (expected, ())


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nsize;qty\n1200,5;2\n30;1\n",
        '"sep=|"\nsize|qty\n1200.5|2\n30|1\n',
        "SIZE\tQty.\n1200,5\t2\n30\t1\n",
        "size   quantity\n1200.5   2\n  30   1\n",
        'size,qty\n"1200,5",2\n30,1\n',
        'size,qty\n"1,200.5",2\n30,1\n',
        "Länge;Menge\n1.200,5;2\n30;1\n",
        "size;qty\n1 200,5;2,0\n30;1\n",
        "size;qty\n1'200.5;2\n30;1\n",
        ",,,\n,Sizes,,\n,Length [mm],Demand,\n,1200.5 mm,2,\n,,,\n,30mm,1,\n",
        '"Length\n(mm)",qty\n1.2005E+03,2\n+30,1\n',
        "size,qty,note\n1200.5,2,urgent\n30,1\nTotal,3\n",
        "name,size,qty\n,1200.5,2\n,30,1\nTotal:,2431,3\n",
    ],
)
def test_spellings_of_one_cutting_list(read, text):
    assert read(text, capacity=6000) == packing(6000, ("1200.5", 2), 30)


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("size,qty\n1.200,1\n", ["1.2"]),
        ("size;qty\n1,200;1\n", ["1.2"]),
        ("size;qty\n1.200;1\n0,5;1\n", [1200, "0.5"]),
        ("size;qty\n1.200;1\n0.5;1\n", ["1.2", "0.5"]),
        ('size,qty\n"1,200",1\n"1,000,000",1\n', [1200, 10**6]),
    ],
)
def test_the_file_settles_what_1200_means(read, text, sizes):
    assert read(text, capacity=9) == packing(9, *sizes)


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("size;qty\n1.200;1\n", "1.2", 1200),
        ("size\tqty\n1.200\t1\n", "1.2", 1200),
        ('size,qty\n"1,200",1\n', 1200, "1.2"),
    ],
)
def test_otherwise_the_option_does(read, text, point, comma):
    with pytest.raises(sv.InputError, match=r"line 2: the size is 1.200, .* --decimal"):
        read(text, capacity=9)
    assert read(text, capacity=9, decimal="point") == packing(9, point)
    assert read(text, capacity=9, decimal="comma") == packing(9, comma)


def test_a_number_that_contradicts_the_option(read):
    with pytest.raises(sv.InputError, match=r"line 2: .*contradicts --decimal"):
        read("size;qty\n1.5;1\n", capacity=9, decimal="comma")


def test_western_code_page_is_read_with_a_note(read):
    with pytest.warns(UserWarning, match="line 2 is not UTF-8 and was read as Windows-1252"):
        assert read("name,size\nGröße €,3\n".encode("cp1252"), capacity=9).names == ("Größe €",)


@pytest.mark.parametrize(("name", "page"), [("доска", "cp1251"), ("木材の板", "cp932")])
def test_other_code_pages_need_the_option(read, name, page):
    data = f"name,size\r\nrail,1\r\n{name},3\r\n".encode(page)
    with pytest.raises(sv.InputError, match=r"line 3 is not valid utf-8.*--encoding"):
        read(data, capacity=9)
    assert read(data, capacity=9, encoding=page).names == ("rail", name)


def test_damaged_utf8_is_not_taken_for_a_code_page(read):
    with pytest.raises(sv.InputError, match="line 3 is not valid utf-8"):
        read("name,size\nTür,1\n".encode() + b"T\xfcr,2\n", capacity=9)
    with pytest.raises(sv.InputError, match="line 2 is not valid utf-8"):
        read(b"name,size\nT\xfcr,2\n" + "Tür,1\n".encode(), capacity=9)
