"""Plans as solvers and people write them: each is read as meant, or refused with its cause."""

import json
import re
import warnings
from collections import Counter
from random import Random

import pytest

import setcover_verify as sv
from setcover_verify.formats.solutions.detection import parse_solution
from setcover_verify.model.cover import judge
from tests.formats.samples import COVER, FENCE, contents, packing
from tests.kernel.writing import shop

from .test_solutions import cost

SIX = packing(100, 55, 45, 60, 35, 70, 20)
PAIRED = [[0, 1], [2, 3], [4, 5]]
SIZES = [(55, 45), (60, 35), (70, 20)]


def each_bin(form, head="", tail=""):
    """n is the bin's number, i and j its items, a and b their sizes, s their sum, w its waste."""
    lines = (
        form.format(n=k + 1, m=k, i=2 * k, j=2 * k + 1, a=a, b=b, s=a + b, w=100 - a - b)
        for k, (a, b) in enumerate(SIZES)
    )
    return "\n".join([head, *lines, tail])


PRINTOUTS = [
    each_bin(
        "Bin number {m}\n  Items packed: [{i}, {j}]\n  Total weight: {s}\n",
        tail="Number of bins used: 3\nTime =  12  milliseconds",
    ),
    each_bin(
        "Bin {m}\nItem {i} weight: {a} value: 9\nItem {j} weight: {b} value: 9\n"
        "Packed bin weight: {s}\nPacked bin value: 18\n",
        "Total packed value: 54.0",
        "Total packed weight: 285",
    ),
    each_bin("Bin {m}\nItem {i} - Weight: {a}\nItem {j} - Weight: {b}", "Bins used: 3.0"),
    each_bin("Bar {n}:\n  - {a}\n  - {b}\n  Offcut: {w}\n-----", "Cutting plan\n====", "Done."),
    each_bin("Bin {n}\n Items: [{i}, {j}]\n Weights: [{a}, {b}]\n Load: {s}/100"),
    each_bin("Bar {n}: {a}, {b} (waste {w})", tail="Total waste: 15\nEfficiency: 95%"),
    each_bin("Bar {n}: {a} mm, {b} mm | Remaining: {w} mm", "Stock length: 100 mm"),
    each_bin("Bar {n} (100): {a} | {b} ({w} left)", tail="3 bars used"),
    each_bin("Bin {n} ({s}/100): [{a}, {b}]", "Status: OPTIMAL", "Total: 3 bins"),
    each_bin("Bin {n}: load={s}, items=[{i}, {j}], free={w}"),
    each_bin("Bin {m} has items [{i}, {j}] with total weight {s}"),
    each_bin("Roll #{n} -> [{a}, {b}] -> waste = {w} ({w}%)"),
    each_bin("Pattern {n}: {a} {b} (used 1 times)"),
    each_bin("Stick {n}: 1 x {a}, 1 x {b}, scrap {w}.0"),
    each_bin("Bin {n}: {i} ({a}), {j} ({b})"),
    each_bin("{a} + {b} = {s}"),
    each_bin("{a} {b} ({w})"),
    each_bin("[{a}, {b}] sum: {s}"),
    each_bin("{a} {b} {w}"),
    each_bin("{a}, {b}, {s}"),
    each_bin("100: {a} {b}"),
    each_bin("{n},{a},{b},{w}", "Bar,Cut 1,Cut 2,Waste", "Total,,,15"),
    each_bin("{n},{a},{w}\n{n},{b},{w}", "Bar,Length,Offcut"),
    each_bin("{n},{a} {b},1", "pattern,items,qty"),
    each_bin("{n},{a}\n{n},{b}", "bin,item"),
    each_bin("1;{a} + {b};{s}%", "count;cuts;yield"),
    each_bin(
        "BIN,0,1,{m},0,100\nITEM,{i},1,{m},0,{a}\nITEM,{j},1,{m},{a},{b}",
        "TYPE,ID,COPIES,BIN,X,LX",
    ),
    "[[55, 45], [60, 35], [70, 20]]",
    "[[1, 2], [3, 4], [5, 6]]",
    "[(55, 45), (60, 35), (70, 20)]",
    "{0: [0, 1], 1: [2, 3], 2: [4, 5]}",
    '{"bin_1": [55, 45], "bin_2": [60, 35], "bin_3": [70, 20]}',
    '{"solver": "x", "time": 0.1, "numBins": 3, "lengths": [[55, 45], [60, 35], [70, 20]]}',
    '{"result": {"assignment": [0, 0, 1, 1, 2, 2], "loads": [100, 95, 90]}, "objective": 3}',
    json.dumps([{"bin": k, "items": items} for k, items in enumerate(PAIRED)]),
    json.dumps({"bars": [{"length": 100, "cuts": s, "waste": 100 - sum(s)} for s in SIZES]}),
    json.dumps([{"id": 7, "pieces": [{"length": x, "qty": 1} for x in s]} for s in SIZES]),
    json.dumps([{"item": i, "bin": i // 2} for i in range(6)]),
    "bin = [1, 2, 3, 4, 5, 6];\n----------\nbin = [1, 1, 2, 2, 3, 3];\n----------\n==========",
    "% ok\nx = array1d(1..6, [1, 1, 2, 2, 3, 3]);\nload = [100, 95, 90, 0];\n_objective = 3;",
    "bins = [1..2, {3, 4}, 5..6];\n----------\n",
    "x = [| 1, 0, 0 | 1, 0, 0 | 0, 1, 0\n | 0, 1, 0 | 0, 0, 1 | 0, 0, 1 |];",
    "Objective: 3\nAssignment: 0 0 1 1 2 2",
    "1 1 0 0 0 0\n0 0 1 1 0 0\n0 0 0 0 0 0\n0 0 0 0 0.9999997 1\n",
    "[[1 1 0 0 0 0]\n [0 0 1 1 0 0]\n [0 0 0 0 1 1]]",
    json.dumps([[i // 2 == b for b in range(3)] for i in range(6)]),
    each_bin("Sheet {n}: item {i}, item {j}", "Instance: 7", "Problem solved in 12 ms"),
    each_bin("Bar {n}: {a} {b}", tail="Total waste: 14.99999999999999822"),
    "bin = [1, 1, 2, 2, 3, 3];  \n---------- \n",
    each_bin("{n}. {a}, {b} : {s}"),
    each_bin("Bin(sum={s}, items=[{a}, {b}])"),
    each_bin("| {n} | {a}, {b} | {w} |", "| Bar | Cuts | Waste |\n|---|---|---|"),
    '{\n "bin": [1, 1, 2, 2, 3, 3],\n "_objective": 3\n}\n----------\n==========',
]


@pytest.mark.parametrize("text", PRINTOUTS)
def test_printouts_of_one_packing(read_for, text):
    solution = read_for(SIX, text)
    assert (contents(solution), cost(SIX, solution)) == (PAIRED, 3)


BARS = sv.Instance.from_dict(shop([(60, 4), (100, 9), (80, 3, 1)], (50, 2)))
COPIES = packing(100, (30, 6), (10, 2))


@pytest.mark.parametrize(
    "text",
    [
        "Bar 1: 3 x 30, 10\nBar 2: 3x30 + 1x10",
        "Bar 1: 30 x 3, 10 x 1\nBar 2: 30mm x3, 10mm",
        "3 x 30, 1 x 10\n3 @ 30, 10",
        "2 x [3 x 30, 10]",
        "[30, 30, 30, 10] x 2",
        "2 x 30, 30, 30, 10",
        "30 30 30 10 x2",
        "2 x 100: 3 × 30, 10",
        "2 bars: 30 (x3), 10",
        "Bars 1-2: 3 x 30, 10",
        '{"patterns": [[30, 30, 30, 10]], "counts": [2]}',
        "Pattern A (x2): 3 x 30, 10",
        "Pattern 1: 30 30 30 10, qty 2",
        "Pattern 1\n  Cuts: 30, 30, 30, 10\n  Repeat: 2\n  Waste: 0",
        'pattern,count\n"30 30 30 10",2',
        'pattern,cuts,quantity\nA,"3 x 30, 1 x 10",2',
    ],
)
def test_multipliers(read_for, text):
    assert contents(read_for(COPIES, text)) == [[0, 0, 0, 1]] * 2


@pytest.mark.parametrize(
    "text",
    [
        "Bar 1: 2 × rail (2100), post (1450.5), waste 349.5\nBar 2: door jamb x2",
        "Bar 1: 2 x rail + post = 5650.5\nBar 2: 2 x door jamb (2020)",
        "Bar 1\n  rail\n  rail\n  post\nBar 2\n  2 x door jamb\nSolved in 3 seconds",
        "Cutting plan\nrail, rail, post\ndoor jamb, door jamb",
        "[[('rail', 2100), ('rail', 2100), ('post', 1450.5)], ['door jamb', 'door jamb']]",
    ],
)
def test_names(read_for, text):
    assert contents(read_for(FENCE, text)) == [[0, 0, 1], [3, 3]]


def test_names_with_their_sizes_are_no_counts(read_for):
    text = "[{'rail': 2100, 'post': 1450.5}, {'brace': 820}]"
    assert contents(read_for(FENCE, text)) == [[0, 1], [2]]


def test_lengths_in_other_units(read_for):
    job = sv.Instance.from_dict(shop(96, ("23.5", 2), (66, 1), unit="in"))
    for text in (
        "Bar 1: 5' 6\", 23 1/2\nBar 2: 23½ in",
        "bar,length (mm)\n1,1676.4\n1,596.9\n2,596.9",
    ):
        assert contents(read_for(job, text)) == [[0], [0, 1]]


@pytest.mark.parametrize(
    ("instance", "text", "message"),
    [
        (SIX, each_bin("Bar {n}: {a}, {b} (waste 0)"), "line 3 states the waste 0, but it is 5"),
        (SIX, each_bin("{a} + {b} = 100"), "line 3 states the load 100, but it is 95"),
        (SIX, each_bin("Bar {n}: {a} {b}", tail="Total waste: 14"), "line 5 states the waste 14"),
        (SIX, each_bin("Bar {n} (120): {a} {b}"), "line 2 states the size 120"),
        (SIX, each_bin("Bar {n}: {a} {b}", tail="4 bars used"), "announces 4 bins, but 3 follow"),
        (SIX, each_bin("{n},{a},0\n{n},{b},0", "Bar,Length,Offcut"), "states the waste 0"),
        (SIX, "bin = [1, 1, 2, 2, 3, 3];\nload = [100, 95, 95];", "states the load 95"),
        (SIX, each_bin("Bar {n}: {a} {b}", tail="and also 20"), "line 5 has no label"),
        (SIX, "[[550, 450], [600, 350], [700, 200]]", "not understood: 6 of its 6"),
        (SIX, "55 45 7\n60 35 8\n70 20 9", "not understood: 3 of its 9"),
        (SIX, "bar,length\n1,0.55\n1,0.45", "not understood"),
        (FENCE, "nothing fits", "not understood"),
        (SIX, "no solution found", "no bins were found"),
        (SIX, "bar,length\n", "line 1 is a header, but no row follows it"),
        (SIX, "=====UNSATISFIABLE=====", "found no solution"),
        (SIX, '{"a": [[0, 1]], "b": [[2, 3]]}', "any of 'a', 'b' may hold the bins"),
        (SIX, '[{"cuts": [55, 45], "factor": 2}]', "unknown meaning"),
        (SIX, "bin = [1, 1, 2];", "3 entries, so it is not a bin for each of the 6"),
        (COPIES, "3 x 30, 10\n3 x 30, 10", "3 may count equal bins or copies"),
        (COPIES, "30 10 x2", "2 may count equal bins or copies"),
        (COPIES, "bar,items,qty\n1,30 10,2", "may count pieces or equal bins"),
        (packing(20, (5, 9), (4, 9)), "Bar 1: 5 x 4", "either number may be the size"),
        (packing(200, 30, 60), "30 30 60\n30 30 60", "may end in its sum"),
        (packing(9, 1, 2, 3), "1 1 0\n0 0 1\n0 0 0", "rows or its columns"),
        (packing(9, 1, 2, 2, 1), "[[1, 2], [1, 2]]", "--items-by number, or --items-by size"),
        (COPIES, "[[3, 1], [3, 1]]", "a count for every item; then give --layout vector"),
        (BARS, "Using 100 mm stock\nBar 1: 50 50", "line 1 may say which bars were cut"),
        (BARS, "bar,length,type\n1,50,long", "'type' may say which bins were taken"),
        (BARS, '{"bins": [[50], [50]], "sizes": [100, 60]}', "unknown meaning for each bin"),
        (BARS, "Bar 1: 50\nBar 2: 50\nTotal waste: 60", "states the waste 60"),
        (COVER, "2\n3\n4\n", "--layout pace"),
        (COVER, "[true, false]", "2 entries for 5 sets"),
        (COVER, "x_1 1\nx_2 0\n", "no bins were found"),
    ],
)
def test_what_is_not_understood_is_refused(read_for, instance, text, message):
    with pytest.raises(sv.InputError, match=re.escape(message)):
        read_for(instance, text)


def test_an_option_has_strange_words_judged(read_for):
    assert read_for(SIX, "[[550, 450]]", items_by="size").unknown


def test_a_plan_that_forgets_the_kerf_is_invalid_whatever_its_waste(read_for):
    job = sv.Instance.from_dict(shop(1000, (500, 2), kerf=3))
    for text in "Bar 1: 500, 500 (waste 0)", "bar,length,offcut\n1,500,7\n1,500,7":
        assert "overfull by 3" in sv.audit(job, read_for(job, text)).reason


UNIT = sv.Instance.from_dict(
    COVER.to_dict() | {"generators": [{"items": s} for s in ([0, 1], [0], [1], [2], [2, 3])]}
)


@pytest.mark.parametrize(
    "text",
    [
        "c found by search\n2\n1\n5\n",
        "2\n5 1\n",
        "1 0 0 0 1",
        "1.0\n-0.0\n1e-09\n0\n0.9999997\n",
        "[ True, False, False, False,  True]",
        "x = [true, false, false, false, true];\n----------",
        "Selected sets: 1 5\nCost: 2",
        '{"cover": [0, 4]}',
    ],
)
def test_chosen_sets(read_for, text):
    assert [use.bin for use in read_for(UNIT, text).patterns] in ([0, 4], [4, 0])


@pytest.mark.parametrize(
    "text",
    [
        "Bar 1 (100): 50\nBar 2 (60): 50",
        "Bar 1: 50 (waste 50)\nBar 2: 50 (waste 10)",
        "Bar 1: 50, cost 9\nBar 2: 50, cost 4",
        "Bar 1: 50 (50/100)\nBar 2: 50 (50/60)",
        "Stock length: 100\n[50]\nStock length: 60\n[50]",
        "Bar 1\n  Stock length: 100\n  Cuts: 50\nBar 2\n  Stock length: 60\n  Cuts: 50",
        "Bar 1: 50 (50%)\nBar 2: 50 (83%)",
        "1 x 100: 50\n1 x 60: 50",
        "Stock 100: 50\nStock 60: 50",
        "bar,length,offcut\n1,50,50\n2,50,10",
        '[{"length": 100, "cuts": [50]}, {"length": 60, "cuts": [50]}]',
        "bin = [1, 2];\ncapacity = [100, 60];",
    ],
)
def test_the_bar_that_was_cut_is_charged_not_the_cheapest(read_for, text):
    assert cost(BARS, read_for(BARS, text)) == 9 + 4


def test_bars_of_one_length_and_cost_are_taken_from_each_stock(read_for):
    job = sv.Instance.from_dict(shop([(60, 4, 2), (60, 4, 1)], (50, 3)))
    assert cost(job, read_for(job, "3 x 60: 50")) == 12


@pytest.mark.parametrize(
    "text",
    [
        "Oak:\nBar 1: 50 50\nMaterial: ash\nBar 1: 50",
        "Bar 1 (oak): 50 50\nBar 2 (ash, 100): 50",
        "bar,material,length\n1,oak,50\n1,oak,50\n2,Ash,50",
    ],
)
def test_materials_tell_equal_sizes_apart(read_for, text):
    job = sv.Instance.from_dict(shop(100, (50, 2, "oak"), (50, 1, "ash")))
    assert judge(job, read_for(job, text)) == (2, ())


def test_a_piece_cut_from_the_wrong_material_is_not_that_piece(read_for):
    job = sv.Instance.from_dict(shop(100, (50, 2, "oak"), (40, 1, "ash")))
    solution = read_for(job, "Bar 1 (oak): 50 50\nBar 2 (oak): 40")
    assert "40 oak in line 2" in sv.audit(job, solution).reason


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (each_bin("{a} {b}", "# kerf 3"), "line 1"),
        (each_bin("{a} {b}", "Run 7"), "line 1"),
        (each_bin("{a} {b}", tail="Time: 3 s"), "line 5"),
        (each_bin("{n},{a},0\n{n},{b},{a}", "bar,length,start"), "'start'"),
        (each_bin("{n},{a}\n{n},{b}", "Job 12\nbar,length"), "line 1"),
        (json.dumps({"bins": PAIRED, "seed": 5}), "'seed'"),
    ],
)
def test_what_is_ignored_is_named(read_for, text, part):
    with warnings.catch_warnings(record=True, action="always") as notes:
        read_for(SIX, text)
    assert any("ignored" in str(n.message) and part in str(n.message) for n in notes)
    with pytest.raises(sv.InputError, match="--strict"):
        read_for(SIX, text, strict=True)


def test_counts_for_every_item(read_for):
    for text in "Pattern 1: [3, 1] x 2", '{"patterns": [[3, 1]], "counts": [2]}', "3 1\n3 1":
        assert contents(read_for(COPIES, text, layout="vector")) == [[0, 0, 0, 1]] * 2


def test_one_length_for_the_whole_file_is_each_bars(read_for):
    for text in "Stock length: 100\nbar,length\n1,50\n2,50", '{"bins": [[50], [50]], "stock": 100}':
        assert cost(BARS, read_for(BARS, text)) == 18


def test_no_number_is_dropped_in_silence():
    """Put anywhere, a stray number is refused, changes what is read, or is noted as ignored."""

    def outcome(text):
        with warnings.catch_warnings(record=True, action="always") as notes:
            try:
                solution = parse_solution(text.encode(), SIX)
            except sv.InputError:
                return None, None
        return solution, [str(note.message) for note in notes]

    random, seen = Random(1), Counter()
    strays = ["987", "# 987", "extra 987", "waste: 987", '"extra": 987,', "x 987", "(987)"]
    for text in PRINTOUTS:
        solution, _ = outcome(text)
        edges = [found.start() for found in re.finditer(r"(?m)^|$|(?<=[,{:])", text)]
        for _ in range(10):
            at, glue = random.choice(edges), random.choice([" ", "\n", ","])
            altered = f"{text[:at]}{glue}{random.choice(strays)}{glue}{text[at:]}"
            other, told = outcome(altered)
            assert other != solution or any("ignored" in note for note in told), altered
            seen["refused" if other is None else "changed" if other != solution else "noted"] += 1
    assert min(seen["refused"], seen["changed"], seen["noted"]) >= 10, seen
