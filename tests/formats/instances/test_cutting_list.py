import datetime
import io
import re
import zipfile

import pytest

import setcover_verify as sv
from tests.formats.samples import FENCE, packing, workbook


@pytest.mark.parametrize(
    ("text", "settings", "item"),
    [
        ("size,max_items\n3,2\n", {"kind": "cardinality", "max_items": 2}, {}),
        ("Kind: open end\nsize\n3\n", {"kind": "open_end"}, {}),
        ("costs,2,3,3.5\nsize,qty\n3,1\n", {"kind": "concave_cost", "costs": [2, 3, 3.5]}, {}),
        ("size,Reject cost\n3,0.5\n", {"kind": "rejection"}, {"reject_cost": 0.5}),
        (
            "# bin_cost = 4\nsize,reject_cost\n3,1\n",
            {"kind": "rejection", "bin_cost": 4},
            {"reject_cost": 1},
        ),
        ("weight,position\n3,7\n", {"kind": "train_delivery"}, {"position": 7}),
        ("width,qty,kerf\n3,1,0\n", {"kind": "bin_packing"}, {}),
        ("length,width,material\n3,1,oak\n", {"kind": "bin_packing"}, {}),
    ],
)
def test_columns_and_settings_choose_the_kind(read, text, settings, item):
    expected = settings | {"capacity": 9, "items": [{"size": 3} | item]}
    assert read(text, capacity=9) == sv.Instance.from_dict(expected)


def test_bin_types_and_vectors(read):
    bins = [{"capacity": 9, "cost": 2}, {"capacity": 5, "cost": 1.5}]
    assert read("size,bins\n3,9@2 5@1.5\n") == packing(None, 3, kind="variable_sized", bins=bins)
    vectors = read("size 2,capacity_2,size 1,capacity_1\n4,8,3,9\n")
    assert vectors == packing([9, 8], [3, 4], kind="vector_packing")


def test_a_column_of_row_numbers_is_no_quantity(read):
    assert read(",size\n0,3\n1,4\n", capacity=9) == packing(9, 3, 4)
    with pytest.raises(sv.InputError, match="may be the quantity"):
        read("No.,size\n2,3\n1,4\n", capacity=9)


def test_a_misspelt_setting_is_noted(read):
    with pytest.warns(UserWarning, match="line 1: 'max itmes' is no known setting"):
        assert read("max itmes,2\nsize,qty\n3,2\n", capacity=9) == packing(9, (3, 2))


def test_an_ignored_column_is_noted(read):
    with pytest.warns(UserWarning, match="ignored: column 'price'"):
        assert read("size,qty,price\n3,2,7\n", capacity=9) == packing(9, (3, 2))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,long\nrail,3\n", "needs a header with a size or length column"),
        ("size,quantiy\n3,2\n", "line 1: column 'quantiy' holds numbers and may be the quantity"),
        ("size,qty,demand\n3,1,2\n", "column 'qty' and column 'demand' both give the quantity"),
        ("size,qty\n3,5,2\n", "line 2 has 3 cells, but the header has 2"),
        ("size,qty\n3,1\n4,\n", "line 3: the quantity is missing"),
        ("size,qty\n,1\n", "line 2: the size is missing"),
        ("size,qty\n3,1.5\n", "line 2: the quantity is 3/2, but must be a whole number"),
        ("size,qty\n3,1\n\nsize,qty\n4,1\n", "line 4: the size must be a number"),
        ("4,1\nsize,qty\n3,1\n", "line 1 holds data, but the header is line 2"),
        ('size,name\n3,"rail\n4,post\n', "line 2: a quote is not closed"),
        ('size,name\n3,"\n4,"\n', "line 2: a quote is not closed"),
        ("name,size\na,3\nTotal,4\n", "line 3 may be a total or an item"),
        ("name,size\na,3\nSubtotal,3\nb,4\n", "line 3 may be a total or an item"),
        ("length,width\n3,1\n4,2\n", "two dimensions"),
        ("size,capacity\n3,9\n4,8\n", "line 3: the capacity is '8', but was '9' before"),
        ("size,position,max_items\n3,1,2\n", "no problem kind combines position and max_items"),
        ("size,kind\n3,pine\n", "line 2: the kind is 'pine', which is no packing kind"),
    ],
)
def test_what_could_change_the_problem_is_refused(read, text, message):
    with pytest.raises(sv.InputError, match=re.escape(message)):
        read(text, capacity=9)


FENCE_ROWS = [
    ["Garden fence"],
    ["Stock length", 6000],
    [],
    [" NAME", "Length (mm)", "Qty"],
    ["rail", 2100, 3.0],
    ["post", 1450.5, 4],
    [None, None, None],
    ["brace", "820", 5],
    ["door jamb ", 1990, "2"],
]


def test_workbook(read):
    assert read(workbook(cover=[["Notes"]], parts=FENCE_ROWS)) == FENCE


def test_a_sheet_is_chosen_by_name(read):
    data = workbook(fence=FENCE_ROWS, gate=[["size"], [3]])
    assert read(data, name="Gate", capacity=9) == packing(9, 3)
    with pytest.raises(sv.InputError, match="--name: 'fence', 'gate'"):
        read(data)


def test_numeric_cells_are_read_as_excel_shows_them(read):
    data = workbook(parts=[["size"], [0.1 + 0.2], [1.234], ["2,5"]])
    assert read(data, capacity=9) == packing(9, "0.3", "1.234", "2.5")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (datetime.date(2024, 5, 1), "row 3: the size must be a number"),
        (True, "row 3: the size must be a number"),
        ("=A2*2", "row 3: the size must be a number, not 'a formula without a saved value"),
    ],
)
def test_cells_that_are_no_numbers(read, cell, message):
    with pytest.raises(sv.InputError, match=message):
        read(workbook(parts=[["size"], [3], [cell]]), capacity=9)


def rewritten(data, change):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return output.getvalue()


def test_a_sheet_that_understates_its_rows_is_read_whole(read):
    data = rewritten(workbook(parts=FENCE_ROWS), lambda xml: xml.replace(b"A1:C9", b"A1:C5"))
    assert read(data) == FENCE


def test_a_formula_gives_its_saved_value(read):
    data = workbook(parts=[["size"], [3], ["=A2*2"]])
    saved = rewritten(data, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>6</v>", xml))
    assert read(saved, capacity=9) == packing(9, 3, 6)


def test_a_broken_workbook(read):
    with pytest.raises(sv.InputError, match="not a readable xlsx workbook"):
        read(workbook(parts=FENCE_ROWS)[:-100])
