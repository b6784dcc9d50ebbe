"""Round trips between formats, and the integer programs against brute force."""

import csv
import io
import json
from collections import Counter
from fractions import Fraction

import openpyxl
import pyscipopt
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.formats.export import instance_bytes, solution_bytes
from setcover_verify.formats.instances.detection import parse_instance
from setcover_verify.formats.programs import models as programs
from setcover_verify.formats.solutions.detection import parse_solution
from setcover_verify.model.cover import Use
from setcover_verify.model.instance import KINDS
from tests import brute_force
from tests.kernel.writing import shop

from .samples import COVER, FENCE, TWO_BINS, TYPES, packing

PACKING_KINDS = [kind for kind in KINDS if kind != "generators"]
AWKWARD = ["=1+1", "'=x", "-5", "@a", "Total", "size", "1,200", 'a"b', "a;b", "# c", "é 木", "007"]
names = st.sampled_from(AWKWARD) | st.text("ab ,;'\"=+|", min_size=1).filter(
    lambda text: text == text.strip()
)
numbers = st.one_of(
    st.integers(1, 10**20),
    st.integers(1, 10**6).map(lambda n: Fraction(n, 1000)),
    st.fractions(Fraction(1, 50), 50, max_denominator=50),
)


@st.composite
def varied(draw, kinds, named=True):
    """An instance in other units, perhaps with names."""
    data = draw(strategies.instances(kinds=kinds, max_size=6)).to_dict()
    factor = draw(numbers)
    for holder in [data, *data["items"], *data.get("bins", [])]:
        for key in holder.keys() & {"size", "capacity"}:
            value = holder[key]
            scaled = [v * factor for v in value] if isinstance(value, list) else value * factor
            holder[key] = scaled
    for item in data["items"]:
        item.pop("name", None)
        if named and draw(st.booleans()):
            item["name"] = draw(names)
    return sv.Instance.from_dict(data)


def through(instance, format):
    data = instance_bytes(instance, format)
    if data.split()[::2] == [b"1", b"0"]:
        return parse_instance(data, format)  # the one file that is both bpp and vbp
    assert parse_instance(data, format) == parse_instance(data)
    return parse_instance(data)


@given(varied(None))
def test_json_round_trip(instance):
    assert parse_instance(json.dumps(instance.to_dict()).encode()) == instance


@pytest.mark.parametrize("format", ["csv", "tsv", "xlsx"])
@given(instance=varied(PACKING_KINDS))
def test_table_round_trip(format, instance):
    assert through(instance, format) == instance


@given(varied("bin_packing", named=False))
def test_bin_packing_round_trips(instance):
    assert through(through(instance, "csp"), "vbp") == instance
    pieces = Counter(dict(zip(range(len(instance.sizes)), instance.demands, strict=True)))
    expanded = packing(instance.capacity, *(instance.sizes[item] for item in pieces.elements()))
    assert through(through(instance, "bpp"), "orlib-binpack") == expanded


@given(varied(["variable_sized", "vector_packing"], named=False))
def test_vpsolver_round_trips(instance):
    if instance.kind == "variable_sized":
        assert through(instance, "mvp") == instance
    elif len(instance.capacity) > 1:
        assert through(through(instance, "vbp"), "mvp") == instance


@given(st.lists(st.tuples(st.sets(st.integers(0, 4)), numbers), max_size=5))
def test_set_cover_round_trip(sets):
    generators = [{"items": sorted(items), "cost": cost} for items, cost in sets]
    data = {"kind": "generators", "items": [{}] * 5, "generators": generators}
    instance = sv.Instance.from_dict(data)
    assert through(instance, "orlib-scp") == instance


def test_cardinality_becomes_a_dimension():
    limited = packing(9, (3, 5), kind="cardinality", max_items=2)
    assert through(limited, "vbp") == packing([9, 2], ([3, 1], 5), kind="vector_packing")


ORDERED = sv.Instance.from_dict(COVER.to_dict() | {"order": [[0, 1]]})


@pytest.mark.parametrize(
    ("instance", "format"),
    [
        (TWO_BINS, "csp"),
        (TWO_BINS, "vbp"),
        (packing(9, 3, kind="open_end"), "bpp"),
        (packing(9, (3, 10**9)), "bpp"),
        (COVER, "csv"),
        (TYPES, "orlib-scp"),
        (ORDERED, "orlib-scp"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(instance, format):
    with pytest.raises(sv.InputError, match=format.replace("csv", "table")):
        instance_bytes(instance, format)


def test_lost_names_are_noted():
    with pytest.warns(UserWarning) as notes:
        instance_bytes(FENCE, "csp")
    assert any("no item names" in str(note.message) for note in notes)


def test_names_stay_text_in_spreadsheets():
    instance = packing(9, *((1, 1, name) for name in ["=1+1", "+a", "-b", "@c", "\t=d", "e;=f"]))
    text = instance_bytes(instance, "csv").decode()
    cells = [row[0] for row in csv.reader(io.StringIO(text))]
    assert cells[1:] == ["'=1+1", "'+a", "'-b", "'@c", "'=d", "e;=f"]
    assert '"e;=f"' in text
    sheet = openpyxl.load_workbook(io.BytesIO(instance_bytes(instance, "xlsx"))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:3]] == [
        ("=1+1", "s"),
        ("+a", "s"),
    ]


@pytest.mark.parametrize("format", ["csv", "tsv", "xlsx"])
@settings(max_examples=30)
@given(instance=varied(None), data=st.data())
def test_solution_round_trip(format, instance, data):
    counts = st.integers(1, 10**20)
    items = st.sampled_from(range(len(instance.demands))) if instance.demands else st.nothing()
    multisets = st.dictionaries(items, counts, max_size=3 * bool(instance.demands)).map(
        lambda d: tuple(sorted(d.items()))
    )
    uses = st.builds(Use, multisets, counts, st.none() | st.integers(0, 3))
    solution = sv.Solution(
        tuple(data.draw(st.lists(uses, min_size=1, max_size=3))),
        data.draw(multisets) if instance.kind == "rejection" else (),
        data.draw(st.none() | numbers),
    )
    for described in instance, None:
        assert parse_solution(solution_bytes(solution, described, format), instance) == solution


def solved(folder, instance, format, model=None):
    path = folder / f"model.{format}"
    path.write_bytes(instance_bytes(instance, format, model))
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    scip.optimize()
    return scip.getObjVal() if scip.getStatus() == "optimal" else None


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=12)
@given(data=st.data())
def test_every_model_has_the_optimum(tmp_path_factory, kind, data):
    instance = data.draw(strategies.instances(kinds=kind, min_size=3, max_size=6, max_capacity=30))
    folder = tmp_path_factory.getbasetemp()
    optimum = float(brute_force.optimum(instance.to_dict()))
    for model in [None] if kind == "generators" else programs.MODELS:
        format = data.draw(st.sampled_from(["lp", "mps"]))
        assert solved(folder, instance, format, model) == pytest.approx(optimum)


@pytest.mark.parametrize("model", programs.MODELS)
@pytest.mark.parametrize("format", ["lp", "mps"])
def test_edge_cases_of_the_models(tmp_path, format, model):
    assert solved(tmp_path, packing(9), format, model) == 0
    assert solved(tmp_path, packing(9, (0, 3)), format, model) == 1
    assert solved(tmp_path, packing(9, (5, 3), (4, 0)), format, model) == 3
    assert solved(tmp_path, packing(9, 3, 10), format, model) is None


def test_costs_without_a_decimal_form_are_scaled(tmp_path):
    thirds = packing(None, (5, 2), kind="variable_sized", bins=[{"capacity": 9, "cost": "1/3"}])
    with pytest.warns(UserWarning, match="multiplied by 3"):
        assert solved(tmp_path, thirds, "lp") == 2


def test_the_first_model_that_is_small_enough_is_taken(monkeypatch):
    monkeypatch.setattr(programs, "MAX_VARIABLES", 2000)
    assert programs.integer_program(TYPES).model == "patterns"
    assert programs.integer_program(packing(60, *range(1, 16))).model == "flow"
    large = packing(10**7, *(10**6 + 3**k for k in range(12)))
    assert programs.integer_program(large).model == "assignment"
    with pytest.raises(sv.InputError, match="the flow model has more than 2000 variables"):
        programs.integer_program(large, "flow")


JOB = sv.Instance.from_dict(
    shop(
        [(3000, 30, None, "oak"), (1000, 0, 1, "oak"), (2000, 8, None, "=ash")],
        *((1400, 4, "oak"), (500, 3, "=ash"), (978, 1, "oak")),
        kerf=3,
        trim=20,
        unit="mm",
    )
)
PLAN = sv.Solution.from_dict(
    [
        {"items": [0, 0], "bin": 0, "count": 2},
        {"items": [1, 1, 1], "bin": 2},
        {"items": [2], "bin": 1},
    ]
)


def test_a_plan_has_each_bars_losses_and_each_materials_totals():
    rows = csv.DictReader(io.StringIO(solution_bytes(PLAN, JOB, "csv").decode()))
    keys = ["material", "stock_length", "kerf_loss", "offcut", "bars_needed", "total_waste"]
    assert [[row[key] for key in [*keys, "yield (%)"]] for row in rows] == [
        ["oak", "3000", "6", "174", "2", "422", "93.9"],  # 6578 of 7000
        ["oak", "1000", "2", "0", "1", "", ""],
        ["'=ash", "2000", "9", "471", "1", "500", "75"],
    ]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_a_plan_reads_back_with_nothing_left_unused(read_for, format):
    solution = read_for(JOB, solution_bytes(PLAN, JOB, format), strict=True)
    assert sorted(solution.patterns) == sorted(PLAN.patterns)
