import json
import random
import re

import pytest

import setcover_verify as sv
from setcover_verify.formats.solutions.detection import parse_solution
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import MisfitError
from tests.formats.samples import (
    COVER,
    FENCE,
    ITEMS,
    SERVERS,
    TWO_BINS,
    TYPES,
    contents,
    packing,
    workbook,
)

PACKED = [[0, 3], [1, 6], [2, 4, 5]]
REJECTION = sv.Instance.from_dict(
    {
        "kind": "rejection",
        "capacity": 10,
        "items": [{"size": size, "reject_cost": cost} for size, cost in [(6, 2), (4, 2), (9, 0.5)]],
    }
)


def cost(instance, solution):
    try:
        return judge(instance, solution)[0]
    except MisfitError:
        return None


@pytest.mark.parametrize(
    "text",
    [
        "[[0, 3], [1, 6], [2, 4, 5]]",
        '{"patterns": [{"items": [0, 3]}, {"1": 1, "6": 1}, [2, 4, 5]], "cost": 3}',
        "0 3\n1 6\n2 4 5\n",
        "1,4,\n2,7,\n3,5,6\n",
        "[0, 3]\n[1, 6]\n[2, 4, 5]\n",
        "{0, 3},\n{1, 6},\n{2, 4, 5}\n",
        "# my solver\nBins used: 3\nBin 1: 1 4\nBin 2: 2 7\nBin #3: (3, 5, 6)\ncost = 3\n",
        "0: 0 3\n1: 1 6\n2: 2 4 5\n",
        "Bin\xa01:\xa01\xa04\nBin 2: 2 7\nBin 3: 3 5 6\n",
        "Objective: 3\nSolution:\n0 3\n1 6\n2 4 5\n",
        "62;33\n45;55\n45.0;27;27\n",
        "62 + 33\n45 + 55\n45 + 27 + 27\n",
        "1 x [62, 33]\n1x: 45 55\n1 × (45, 27, 27)\n",
        "item,bin\n0,a\n1,b\n2,c\n3,A\n4,c\n5,c\n6,b\n",
        "Bin;Item\n1;1\n2;2\n3;3\n1,0;4\n03;5\n3;6\n2;7\n",
        "bin\tsize\tqty\n1\t62\t1\n1\t33\t1\n2\t45\t1\n2\t55\t1\n3\t45\t1\n3\t27\t2\n",
        'bin,items,waste\n1,"[0, 3]",5\n2,1 6,0\n3,2;4;5,1\n',
        "bin\n0\n1\n2\n0\n2\n2\n1\n",
        workbook(
            plan=[["Plan"], ["bin", "item"], *enumerate([0, 1, 2]), [0, 3], [2, 4], [2, 5], [1, 6]]
        ),
    ],
    ids=lambda text: "xlsx" if isinstance(text, bytes) else None,
)
def test_ways_to_write_one_packing(read_for, text):
    solution = read_for(ITEMS, text)
    assert (contents(solution), cost(ITEMS, solution)) == (PACKED, 3)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("[[1, 4], [2, 7], [3, 5, 6]]", {"first_index": 1}),
        ("[[62, 33], [45, 55], [45, 27, 27]]", {"items_by": "size"}),
        ("[\n 5,\n 7,\n 9,\n 5,\n 9, 9, 7\n]", {"layout": "assignment"}),
        ("0 1 2 0 2 2 1", {"layout": "assignment"}),
    ],
)
def test_ways_that_need_an_option(read_for, text, options):
    assert contents(read_for(ITEMS, text, **options)) == PACKED


@pytest.mark.parametrize(
    "text",
    [
        '[["rail", "door jamb"], {"post": 2}]',
        "rail, Door  Jamb\npost post\n",
        "['rail', 'door jamb']\n['post', 'post']\n",
        '"rail" "door jamb"\npost;post\n',
        "2100;1990\n1450,5;1450,5\n",
        "2100,1990\n1450.5,1450.5\n",
        "2100 1990\n1450,5 1450,5\n",
        "item,bin\nrail,1\ndoor jamb,1\npost,2\npost,2\n",
    ],
)
def test_names_and_decimal_sizes(read_for, text):
    solution = read_for(FENCE, text)
    assert (contents(solution), solution.unknown) == ([[0, 3], [1, 1]], ())


def test_vector_sizes(read_for):
    expected = [[0, 2], [1, 1]]
    assert contents(read_for(SERVERS, "62x4 33x10\n45x8 45x8\n")) == expected
    text = "[[[62, 4], [33, 10]], [[45, 8], [45, 8]]]"
    assert contents(read_for(SERVERS, text, items_by="size")) == expected


def test_equal_sizes_are_handed_out_without_expanding_counts(read_for):
    many = 10**30
    instance = packing(100, (45, many + 1), (45, many - 1), (10, many))
    solution = read_for(instance, f"{many} x [45, 45, 10]")
    assert judge(instance, solution) == (many, ())
    assert len(solution.patterns) == 3


@pytest.mark.parametrize(
    ("instance", "text", "options"),
    [
        (ITEMS, "1 4\n2 6\n3 5 1\n", "--first-index 0, or --first-index 1"),
        (ITEMS, "0\n1\n2\n0\n2\n2\n1\n", "--layout assignment, or --layout bins"),
        (ITEMS, "0 1 2 3 4 5 6\n", "--layout assignment, or --layout bins"),
        (packing(9, 2, 1, 3), "1 3\n2\n", "--items-by number, or --items-by size"),
        (packing(9, (5, 1, "2"), (4, 1, "1")), "bin 1: 1\nbin 2: 2 2", "--items-by name"),
        (packing(9, (5, 1, "1"), (4, 1, "0")), '[["0"], ["1", "1"]]', "--items-by name"),
        (packing(99, 15, 25, "15.25"), "15,25\n", "--decimal point, or --decimal comma"),
        (COVER, "2 3 4\n", "--layout sets --first-index 1"),
        (ITEMS, "item,bin\n1,a\n2,a\n", "--first-index 0, or --first-index 1"),
        (packing(9, (1, 1, "bar"), (2, 1, "rod")), "bar\nrod\n", "--layout table or --layout bins"),
        (TWO_BINS, "bin,size,bin_type\n1,62,1\n", "--first-index 0 or --first-index 1"),
    ],
)
def test_two_readings_are_never_guessed_between(read_for, instance, text, options):
    with pytest.raises(sv.InputError, match=re.escape(options)):
        read_for(instance, text)


THREE = packing(10, 5, 5, 5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,0\n1,0\n2,0\n", "an item and its bin"),  # all in one bin
        ("0: 0\n1: 0\n2: 0\n", "an item and its bin"),
        ("2\n0\n1\n", "line 1 may count the bins"),  # item 2 is missing
        ("0 0\n1\n2 1\n", "may start with its bin's number"),
        ("bin 1: 0 1\nbin 1: 2\n", "line 2: bin 1 appears a second time"),
        ("bin 1: 0 1\n2\n", "line 2 has no label"),
        ("2 0 1\n1 0\n", "the count of its items"),
        ("2 1 0\n1 0 0\n", "a count for every item"),
        ("3: 0\n", "3 may be a label or a count"),
        ("5\n5\n5\n\n5\n", "blank lines may separate the bins"),
        ("[0, 1,\n2]\n[]\n", "must be a number"),
        ("[0, 1] [2]\n", "line 1"),
        ("bins: 1\n0 1\n2\n", "line 1 announces 1 bins, but 2 follow"),
        ("cost: 1\n0 1\n2\ncost: 2\n", "line 4 states a second cost"),
        ("bin,item,count\n1,0,3\n", "column 'count' holds numbers of unknown meaning"),
        ("bin,item\n1,0\n,1\n,2\n", "line 3: the bin is missing"),
        ("bin,item\n1,0\n1,1\nabout 1,2\n", "line 4: the bin must be a number"),
        ("bin,item\nbin 1,0\n1,1\n1,2\n", "line 3: the bin '1' is no label like the others"),
        ("bin,item\nA,0\nA,1\n#REF!,2\n", "line 4: the bin '#REF!' is no label"),
        ("bin,item,times\n1,0,1\n1,1,2\n", "line 3: bin '1' had other times"),
        ("1 x [i=1, i=2]\n1 x [i=3, i=", "line 2"),
        ("Solution:\n1 x [i=1, i=2]\nSolution:\n1 x [i=3]\n", "line 3 starts a second solution"),
        ("Bins of type 1: 1\n2 x [i=1, i=2]\n", "line 1 announces 1 bins, but 2 follow"),
        ("VPSolver 3.1.2\nkilled\n", "holds no solution"),
    ],
)
def test_what_could_turn_wrong_into_right_is_refused(read_for, text, message):
    with pytest.raises(sv.InputError, match=re.escape(message)):
        read_for(THREE, text)


@pytest.mark.parametrize(
    ("instance", "text"),
    [
        (ITEMS, "3 0\n1 6\n2 4 5 7\n"),
        (ITEMS, "62 33\n45 55\n45 27 27 1\n"),
        (ITEMS, "[[1, 4], [2, 7], [3, 5, 6], [0]]"),
        (ITEMS, "0 3\n1 6\n2 4 5\ncost: 2\n"),
        (ITEMS, "bin\n0\n1\n2\n0\n2\n2\n"),
        (ITEMS, "bin\n0\n1\n2\n0\n2\n2\n1\n3\n"),
        (ITEMS, "bin\n0\n1\n2\n0\n2\n2\n-1\n"),
        (THREE, "item,bin\n0,1\n1,1\n2,unassigned\n"),
        (THREE, "item,bin\n0,Bar 1\n1,bar_01\n2,ＢＡＲ1.\n"),
        (THREE, "Cost: 1\nitem,bin\n0,1\n1,1\n2,2\n"),
        (THREE, "item,bin,size\n0,1,5\n1,1,5\n2,2,4\n"),
        (THREE, "1 x [i=1, i=2]\n1 x [i=3, i=0]\n"),
        (THREE, "1 x [i=1, i=2]\n1 x [i=3 opt=2]\n"),
        (THREE, "Objective: 1\nSolution:\n1 x [i=1, i=2]\n1 x [i=3]\n"),
        (packing(9, (1, 1, "rail")), "ghost\nrail\n"),
        (packing(9, (1, 1, "#1")), "#1\n#2\n"),
        (packing(9, (1, 1, "rail")), '[["rail", "ghost"]]'),
    ],
)
def test_wrong_solutions_stay_wrong(read_for, instance, text):
    assert cost(instance, read_for(instance, text)) is None


def test_items_that_a_word_does_not_tell_apart(read_for):
    with pytest.raises(sv.InputError, match="line 1: 'rail' fits several items that differ"):
        read_for(packing(9, (1, 1, "rail"), (9, 1, "rail")), "rail rail\n")
    with pytest.raises(sv.InputError, match="one name or several"):
        read_for(packing(9, (1, 1, "a"), (1, 1, "b"), (1, 1, "a b")), "a b\n")


def test_the_reading_taken_is_noted(read_for):
    with pytest.warns(UserWarning, match="read as with --items-by number --first-index 1"):
        read_for(ITEMS, "1 4\n2 7\n3 5 6\n")


def test_empty_bins_count_only_where_they_are_written(read_for):
    assert cost(THREE, read_for(THREE, "0 1\n\n2\n")) == 2
    assert cost(THREE, read_for(THREE, "[0, 1]\n[]\n[2]\n")) == 3
    assert cost(THREE, read_for(THREE, "bin,item\n1,0\n1,1\n2,\n3,2\n")) == 3


@pytest.mark.parametrize(
    "text", ["6 4\nrejected: 9\n", "bin\n1\n1\n-1\n", "item,bin\n0,1\n1,1\n2,Rejected\n"]
)
def test_rejected_items(read_for, text):
    solution = read_for(REJECTION, text)
    assert (solution.rejected, cost(REJECTION, solution)) == (((2, 1),), 1.5)


def test_chosen_sets(read_for):
    assert cost(COVER, read_for(COVER, "2 3 5\n", layout="sets")) == 5
    assert cost(COVER, read_for(COVER, "1\n2\n4\n", layout="sets", first_index=0)) == 5
    assert read_for(COVER, "0 5\n", layout="sets").unknown


def test_vpsolver_log_with_bin_types(read_for):
    log = (
        ">>> solving\nObjective: OBJ\n9 rows\nObjective: 18\nSolution:\n"
        "Bins of type 1: 2 bins\n1 x [i=1 opt=1, i=3 opt=1]\n1 x [i=2, i=2]\n"
        "Bins of type 2: 2\n2 x [i=3]\nInstance:\nw_1: (62) b_1: 1\n"
    )
    solution = read_for(TWO_BINS, log)
    assert [use.bin for use in solution.patterns] == [0, 0, 1]
    assert cost(TWO_BINS, solution) == solution.cost == 18


def test_a_certificate_gives_its_cover(read_for):
    result = sv.solve(TYPES)
    assert read_for(TYPES, json.dumps(result.certificate)) == result.solution


def _written(rng, sizes, bins):
    """The bins in a random layout, and the options that say which."""
    first = rng.randint(0, 1)
    by_number = {"by": "number", "first": first}
    numbered = [[item + first for item in items] for items in bins]
    if (style := rng.randrange(4)) == 0:
        rows = [f"{item},{b}" for b, items in enumerate(numbered) for item in items]
        return "\n".join(["item,bin", *rows]), by_number
    if style == 1:
        labels = {item: b + first for b, items in enumerate(bins) for item in items}
        words = (str(labels.get(item, -1)) for item in range(len(sizes)))
        return rng.choice(" \n").join(words), {"layout": "assignment"}
    rows = numbered if style == 2 else [[sizes[item] for item in items] for items in bins]
    text = "\n".join(rng.choice([" ", ", ", ","]).join(map(str, row)) for row in rows)
    return text, {"layout": "bins"} | (by_number if style == 2 else {"by": "size"})


def test_detection_agrees_with_the_writer_or_asks():
    """Tiny sizes make readings collide. Whatever is read has the bins that were meant."""
    rng, outcomes = random.Random(8), []
    for _ in range(3000):
        sizes = [rng.randint(1, 7) for _ in range(rng.randint(2, 6))]
        instance = packing(8, *sizes)
        placed = [(rng.randrange(4), item) for item in range(len(sizes)) if rng.random() < 0.9]
        bins = [[item for b, item in placed if b == k] for k in sorted({b for b, _ in placed})]
        if not bins:
            continue
        text, options = _written(rng, sizes, bins)

        def loads(bins, sizes=sizes):
            return sorted(sorted(sizes[item] for item in items) for items in bins)

        assert loads(contents(parse_solution(text.encode(), instance, **options))) == loads(bins)
        try:
            detected = parse_solution(text.encode(), instance)
        except sv.InputError as error:
            assert re.search("--(layout|items-by|first-index|decimal)", str(error)), text
            outcomes.append("asked")
        else:
            assert loads(contents(detected)) == loads(bins), (sizes, text)
            outcomes.append("read")
    assert min(outcomes.count("asked"), outcomes.count("read")) > 500
