"""The right column, in the right unit."""

import io
from fractions import Fraction

import openpyxl
import pytest

import setcover_verify as sv
from tests.formats.samples import packing, workbook


@pytest.mark.parametrize(
    "text",
    [
        "Size,Cutting length,Width,Weight,Qty\n16,70,5,9,4\n",
        "Length,Cut length,Nos,Amount\n75,70,4,99.50\n",
        "Size,Bar length,No. of bars\n16,70,4 pcs\n",
        "Length of each bar,No. of mbrs,No. in each\n70,2,2\n",
        "Length,Members,Qty,Total no.\n70,2,2,4\n",
        "Length,Number\n70,4\n",
        "Length,Order,Total length\n70,4x,280\n",
        "| Length | Qty |\n|---|---|\n| 70 | 4 |\n",
        "Length,,Qty\n70,,4\n\nPrinted on 3 May\n",
    ],
)
def test_the_right_columns(read, text):
    assert read(text, capacity=100) == packing(100, (70, 4))


def test_a_row_that_is_switched_off_keeps_its_number(noted):
    instance, notes = noted("Length,Active\n5,no\n6,yes\n", capacity=9)
    assert instance == packing(9, (5, 0), 6) and "'Active' switches off 1 row" in notes


@pytest.mark.parametrize(
    ("text", "capacity", "sizes", "room", "unit"),
    [
        ("Length\n1.2 m\n800 mm\n", "6 m", [1200, 800], 6000, "mm"),
        ("Length (m)\n1.2\n800 mm\n", "600cm", ["1.2", "0.8"], 6, "m"),
        ("Length,Qty\nmm,pcs\n1200,1\n", "6m", [1200], 6000, "mm"),
        ('Length"\n24\n', "8'", [24], 96, "in"),
        ("Length,Unit\n1.2,m\n80,cm\n", "6m", [120, 80], 600, "cm"),
        ("Units: inches\nLength\n23½\n", "8'", ["23.5"], 96, "in"),
        ('Length\n5\' 6"\n24"\n2 ft\n', 96, [66, 24, 24], 96, "in"),
        ("Feet,Inches\n4,6 1/2\n3,\n", "8 ft", ["54.5", 36], 96, "in"),
        ("Length\n1 in\n10 mm\n", "1ft", ["25.4", 10], "304.8", "mm"),
        ("Length\n1500\n", "6 m", [1500], 6000, "mm"),
        ("Length\n1.5\n", "6 m", ["1.5"], 6, "m"),
        ("Weight (kg)\n900\n", "2 t", [900], 2000, "kg"),
    ],
)
def test_units(read, text, capacity, sizes, room, unit):
    instance = read(text, capacity=capacity)
    assert (instance, instance.unit) == (packing(room, *sizes), unit)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Length\n500\n", {"capacity": "6m"}, "--capacity is in 'm', but the sizes have no unit"),
        ("Length\n1.5\n", {"capacity": 6, "kerf": "3mm"}, "the sizes have no unit"),
        ("Length\n500\n", {"capacity": 6000, "kerf": '1/8"'}, "the sizes have no unit"),
        ("Length\n5' 6\"\n", {"capacity": 8}, "--capacity would be 8 in; give its unit"),
        ("Kerf,3\nLength (m)\n1.5\n", {"capacity": 6}, "line 1: the kerf would be 3 m"),
        ("Length\n1 m\n2 cm\n3\n", {"capacity": "6m"}, "line 4: the size has no unit"),
        ("Weight (kg)\n3\n", {"capacity": "6m"}, "is in 'm', but others are in 'kg'"),
        ("Capacity (GB),9\nSize (MB)\n3\n", {}, "is in 'gb', but others are in 'mb'"),
        ("Length\n30\n", {"capacity": "96,72"}, "may be one length or two"),
        ("Length,Qty\n", {"capacity": 9}, "line 1: the header has no rows below it"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(sv.InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize("given", ["6000,4800", "6000, 4800", "6m,4.8m", "6000/4800", (6000, 4800)])
def test_two_capacities_are_two_bin_types(read, given):
    instance = read("Length (mm)\n1500\n", capacity=given)
    assert [(b.capacity, b.cost) for b in instance.bins] == [(6000, 6000), (4800, 4800)]


def _sheet(rows, change):
    book = openpyxl.load_workbook(io.BytesIO(workbook(parts=rows)))
    change(book.active)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


@pytest.mark.parametrize(
    ("shown", "unit"), [('0.0 "m"', "m"), (r"0\ \c\m", "cm"), (r"# ?/?\"", "in"), ('0,"m"', None)]
)
def test_a_unit_in_a_number_format(read, shown, unit):
    data = _sheet([["Length"], [2]], lambda sheet: setattr(sheet["A2"], "number_format", shown))
    assert read(data, capacity=9).unit == unit


def test_a_comment_on_a_cell(read):
    comment = openpyxl.comments.Comment("the kerf takes 3 mm", "author")
    with pytest.raises(sv.InputError, match=r"the comment on A1: .* may state the kerf"):
        read(_sheet([["Length"], [2]], lambda sheet: setattr(sheet["A1"], "comment", comment)))


def test_a_fraction_that_a_workbook_cut_short(noted):
    instance, notes = noted(workbook(parts=[["Length", "Qty"], [100 / 6, 6]]), capacity=100)
    assert instance.sizes == (Fraction(50, 3),) and "cut to 15 digits" in notes


@pytest.mark.parametrize("heading", ["Qty", "Material", "Kerf", "Enabled", "Foo"])
def test_a_formula_without_a_value_is_named_in_any_column(read, heading):
    with pytest.raises(sv.InputError, match="a formula without a saved value"):
        read(workbook(parts=[["Length", heading], [5, "=1+1"]]), capacity=9)
