"""Kerf, trim, stock and materials, wherever and however a list states them."""

import json
import re
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.formats.export import instance_bytes
from setcover_verify.formats.instances.detection import parse_instance
from tests.cli.helpers import EXAMPLES, run
from tests.formats.samples import packing, workbook

LIST = "Length,Qty\n500,4\n"


def job(**keys):
    return packing(1000, (500, 4), **keys)


def from_bars(*bins, items=((500, 4),), **keys):
    listed = [dict(zip(("capacity", "stock", "cost"), b, strict=False)) for b in bins]
    listed = [{key: value for key, value in b.items() if value is not None} for b in listed]
    return packing(None, *items, kind="variable_sized", bins=listed, **keys)


@pytest.mark.parametrize(
    "text",
    [
        *(f"{label},3\n{LIST}" for label in ("Saw blade", "Cut width", "KERF (mm)", "Kerf width")),
        *(f"{label};3\nLänge;Stück\n500;4\n" for label in ("Sägeblattbreite", "Schnittfuge")),
        "Épaisseur de lame\t3 mm\nLongueur\tQté\n500\t4\n",
        "Ancho de corte: 3\nLargo,Cantidad\n500,4\n",
        *(f"{line}\n{LIST}" for line in ("# blade 3mm", "3 mm kerf", "Kerf,3,mm", "kerf = 3")),
        f"{LIST}\nKerf,3\n",
        "Length,Qty,sawKerf\n500,4,3\n",
        "Length,Qty,,Kerf,3\n500,4\n",
        "Length,Qty\n500,4,,Kerf,3\n",
        "X,COPIES,NESTING_LENGTH\n500,4,-3\n",
        "Kerf,0.3 cm\nLength (mm),Qty\n500,4\n",
        "# kerf 3\n1\n1000\n500 4\n",
    ],
)
def test_a_kerf_by_any_name_in_any_place(read, text):
    assert read(text, capacity=1000) == job(kerf=3)


@pytest.mark.parametrize(
    ("above", "expected"),
    [
        ("End trim,20", job(trim=20)),
        ("Trim (each end),10", job(trim=20)),
        ("Left trim,5\nRight trim,15", job(trim=20)),
        ("kerf 3 mm, trim 20 mm", job(kerf=3, trim=20)),
        ("Kerf,Trim\n3,20", job(kerf=3, trim=20)),
        ("Bars available,3 pcs", job(stock=3)),
        ("Stock length,1000,Qty,3", job(stock=3)),
        ("Stock,unlimited", job()),
        ("Stock: 1000 mm", job()),
        ("Saw,Makita\nBlade diameter,250\nMin offcut,100", job()),
    ],
)
def test_settings(read, above, expected):
    assert read(f"{above}\n{LIST}", capacity=1000) == expected


@pytest.mark.parametrize(
    "content",
    [
        f"Stock length,1000,600\nStock,2,1\n{LIST}",
        f"{LIST}\nStock\nLength,Qty\n1000,2\n600,1\n",
        f"Stock length,Qty\n1000,2\n600,1\n\n{LIST}",
        "Parts,,,Stock,\nLength,Qty,,Length,Qty\n500,4,,1000,2\n,,,600,1\n",
        "Length,Qty,,Stock length,Available\n500,4,,1000,2\n,,,600,1\n",
        f"Stock length,1000\nIn stock,2\n{LIST}\nOffcuts\nLength\n600\n",
        workbook(
            Parts=[["Length", "Qty"], [500, 4]], Lager=[["Länge", "Anz."], [1000, 2], [600, 1]]
        ),
        "2\n1000 2 1000\n600 1 600\n1\n500 4\n",
        "1\n2\n1000 1000 2\n600 600 1\n1\n1 4\n500\n",
    ],
    ids=range(9),
)
def test_a_limited_stock_of_two_lengths(read, content):
    assert read(content) == from_bars((1000, 2), (600, 1))


def test_offcuts_add_to_the_capacity_option(read):
    data = workbook(Parts=[["Length", "Qty"], [500, 4]], Offcuts=[["Length", "Qty"], [600, 2]])
    assert read(data, capacity=1000) == from_bars((1000,), (600, 2))


def test_the_bins_option(read, bins):
    table = bins("Kerf,3 mm\nLength (m),Qty,Price per m\n1,,€4.50\n0.6,2,3\n")
    expected = from_bars((1000, None, "4.5"), (600, 2, "1.8"), kerf=3)
    assert read("Length (mm),Qty\n500,4\n", bins=table) == expected
    assert read("[500]", bins=bins("1000\n")) == from_bars((1000,), items=[500])


@pytest.mark.parametrize(
    "heading",
    ["Material name", "Section", "Profil", "Steel grade", "Ø", "dia_mm", "Épaisseur", "Size"],
)
def test_materials_by_any_name(read, heading):
    instance = read(f"Length,Qty,{heading}\n5,1,16\n5,1,10\n4,1,16.0\n", capacity=10)
    assert instance.materials == ("16", "10", "16")


def test_spellings_of_one_material(read):
    spellings = "Föhre 2x4", "FÖHRE 2 × 4", "Fo\u0308hre 2x4.", "Ｆöhre\xa02x4"
    rows = "".join(f"5,{spelling}\n" for spelling in spellings)
    assert set(read(f"Length,Material\n{rows}", capacity=9, kerf=1).materials) == {"Föhre 2x4"}


def test_bars_find_their_pieces(read, bins):
    pieces = "Length,Grade,Dia\n5,B500,16\n5,b500,10\n5,B450,10\n"
    instance = read(pieces, bins=bins("Length,Diameter,Qty\n12,Ø16,1\n9,10 mm,\n"))
    assert instance.materials == ("B500 16", "b500 10", "B450 10")
    offered = [(b.capacity, b.stock, b.material) for b in instance.bins]
    assert offered == [(12, 1, "B500 16"), (9, None, "b500 10"), (9, None, "B450 10")]
    with pytest.raises(sv.InputError, match=r"stock, line 2: .*several materials would share"):
        read(pieces, bins=bins("Length,Diameter,Qty\n9,10,4\n"))


def test_each_material_has_its_stock_length_beside_it(read):
    instance = read("Material,Length,Stock length\noak,5,10\nash,4,20\nOak,3,10\n")
    assert [(b.capacity, b.material) for b in instance.bins] == [(10, "oak"), (20, "ash")]


@pytest.mark.parametrize(
    ("text", "message", "options", "expected"),
    [
        (f"Cut with a 3 mm saw blade\n{LIST}", "give --kerf", {"kerf": 3}, job(kerf=3)),
        (f"Only 3 bars in stock\n{LIST}", '--ignore "in stock"', {"ignore": "in stock"}, job()),
        (f"Number of bars,3\n{LIST}", "stock=", {"column": "stock=Number of bars"}, job(stock=3)),
        ("Sets,2\nLength,Qty\n500,2\n", "multiplier=Sets", {"column": "multiplier=Sets"}, job()),
        (f"Offcuts,800,700\n{LIST}", "may be stock", {"ignore": "offcuts"}, job()),
        (f"Stock,3 x 900\n{LIST}", "may state the stock", {"ignore": "Stock"}, job()),
        (f"Other stock length,900\n{LIST}", "a bin type", {"ignore": "other"}, job()),
        (f"# allow 3mm per cut\n{LIST}", "may state the kerf", {"ignore": "allow"}, job()),
        (f"Max cuts,3\n{LIST}", "outside the model", {"ignore": ["Max cuts"]}, job()),
        ("Length,Qty,Cut width\n500,4,70\n", "large for a kerf", {"ignore": "Cut width"}, job()),
        ("Length,Qty,Note\n500,4,add 3 for kerf\n", "--ignore Note", {"ignore": "Note"}, job()),
        ("Length,Qty,Allowance\n500,4,5\n", "add to the lengths", {"ignore": "allowance"}, job()),
        ("Length,Stk/Los\n500,4\n", "quantity=", {"column": {"qty": "Stk/Los"}}, job()),
        ("500x4\n", "--column size=1", {"column": ["size=1", "quantity=2"]}, job()),
    ],
)
def test_a_refusal_names_the_option_that_settles_it(read, text, message, options, expected):
    with pytest.raises(sv.InputError, match=re.escape(message)):
        read(text, capacity=1000)
    assert read(text, capacity=1000, **options) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (f"Kerf,3\n{LIST}", {"capacity": 1000, "kerf": 4}, "states the kerf 3, so leave out"),
        (f"Stock length,1000,3\n{LIST}", {}, "may be a length, a quantity or a price"),
        ("Length,Material\n5,oak\n5,\n5,ash\n", {}, "empty on line 3, which may mean"),
        ("Length,Type\n5,2x4\n5,2x6\n", {}, "may tell materials apart"),
        ("Name,Length\nrail,500\nKerf,3\n", {}, "line 3: 'Kerf' may be a setting or a piece"),
        ("Name,Length\nstock,900\nrail,500\n", {}, "calls line 2 the stock"),
        ("X,NESTING_LENGTH\n5,-3\n5,-4\n", {}, "line 3: the nesting_length is '-4', but was"),
        ("X,NESTING_LENGTH\n5,3\n", {}, "outside the model"),
        (f"kind,open end\nKerf,3\n{LIST}", {"capacity": 1000}, "not apply to kind open_end"),
        (f"max items,2\n{LIST}", {"capacity": "1000, 600"}, "cardinality and several bin types"),
        (f"{LIST}Stock\nLength,Price\n900,5\nOffcuts\nLength\n600\n", {}, "line 8: .* no price"),
        ("size_1,size_2\n1,2\nStock length,Qty\n5,1\n6,1\n", {}, "need pieces of one size"),
        (LIST, {"capacity": 9, "column": "size=Long"}, "'Long', but no heading says that"),
        (LIST, {"capacity": 9, "column": "colour=Qty"}, "write ROLE=HEADING"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(sv.InputError, match=message):
        read(text, **options)


def test_options_fill_in_json_and_benchmark_files(read):
    form = json.dumps(job(unit="mm").to_dict())
    assert read(form, kerf='1/8"', trim="2 cm") == job(kerf=Fraction("3.175"), trim=20)
    assert read("1\n1000\n500 4\n", kerf="3") == job(kerf=3)


def test_the_example_job_and_its_stock_is_never_overwritten(bins):
    folder = EXAMPLES / "workshop"
    instance = sv.read_instance(folder / "parts.csv", bins=folder / "stock.csv", strict=True)
    assert (instance.kerf, instance.trim, instance.unit, sum(instance.demands)) == (3, 20, "mm", 54)
    assert tuple(instance.bins[2]) == (1500, 0, 2, "larch 28x95", "offcut")
    copy = bins((folder / "stock.csv").read_text())
    result = run("export", folder / "parts.csv", "--bins", copy, "--to", "csv", "-o", copy)
    assert result.exit_code == 2 and "it is the input" in result.stderr


def _with(instance, **changes):
    data = instance.to_dict()
    for key, entries in changes.items():
        data[key] = [old | new for old, new in zip(data[key], entries, strict=True)]
    return sv.Instance.from_dict(data)


TWO = from_bars((1000, 2), (600, None, "1/3"), items=[500, 400])
JOBS = {
    "kerf": job(kerf="1/3"),
    "trim": job(trim="1.125"),
    "stock": job(stock=0),
    "limited": job(kind="cardinality", max_items=2, stock=3),
    "one material": _with(job(), items=[{"material": "=oak"}]),
    "some material": _with(packing(9, 3, 4), items=[{"material": "16"}, {}]),
    "bin types": TWO,
    "all": _with(
        sv.Instance.from_dict(TWO.to_dict() | {"kerf": 3, "trim": 5, "unit": "in"}),
        items=[{"material": "oak", "name": "stock"}, {"material": "ash, 2x4"}],
        bins=[{"material": "oak", "name": "+offcut"}, {}],
    ),
    "no items": from_bars((1000, 2), items=[], kerf=3),
}


@pytest.mark.parametrize("format", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize("what", [*JOBS, "unit"])
def test_tables_read_back(read, what, format):
    instance = JOBS.get(what, job(unit="tokens"))
    assert read(instance_bytes(instance, format), strict=True).to_dict() == instance.to_dict()


def test_drawn_jobs_read_back():
    seen = Counter()
    kinds = ["bin_packing", "cardinality", "variable_sized"]

    @settings(max_examples=40)
    @given(strategies.instances(kinds=kinds, kerf=True, trim=True, materials=True, stock=True))
    def round_trip(instance):
        assert parse_instance(instance_bytes(instance, "csv")) == instance
        seen.update(re.findall("kerf|trim|stock|material", str(instance.to_dict())))

    round_trip()
    assert len(seen) == 4


@pytest.mark.parametrize("format", ["bpp", "csp", "vbp", "mvp", "orlib-binpack", "vsbpp"])
@pytest.mark.parametrize("what", JOBS)
def test_benchmark_formats_keep_a_stock_or_refuse(read, what, format):
    kept = {
        ("stock", "mvp"): from_bars((1000, 0, 1)),
        ("bin types", "mvp"): TWO,
        ("bin types", "vsbpp"): _with(TWO, bins=[{}, {"stock": 2}]),
    }
    if (what, format) in kept:
        assert read(instance_bytes(JOBS[what], format)) == kept[what, format]
    else:
        with pytest.raises(sv.InputError, match=f"the format {format} cannot hold"):
            instance_bytes(JOBS[what], format)


def test_materials_that_a_table_would_join_are_not_written():
    instance = _with(packing(9, 3, 4), items=[{"material": "Oak"}, {"material": "oak"}])
    with pytest.raises(sv.InputError, match="would not read back the same"):
        instance_bytes(instance, "csv")
