import pytest

import setcover_verify as sv
from tests.formats.samples import workbook

SETS = [[0, 1], [1, 2], [2]]


def content(instance):
    return [([item for item, _ in slots], cost) for slots, cost in instance.generators]


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ('{"A": [1, 2], "B": [2, 3], "C": [3]}', None),
        ('{"universe": ["x", "y", "z"], "sets": [["x", "y"], ["y", "z"], ["z"]]}', None),
        ("Set,Elements\nA,1,2\nB,2,3\nC,3\n", None),
        ("set;elements\nA;New York, Rome\nB;Rome, Oslo\nC;Oslo\n", None),
        ("set,element\nA,p\nA,q\nB,q\nB,r\nC,r\n", None),
        (workbook(sets=[["Set", "Members"], ["A", "1 2"], ["B", "2 3"], ["C", 3]]), None),
        ("A: 1 2\nB: 2 3\nC: 3\n", None),
        ("A,x,y\nB,y,z\nC,z\n", None),
        ("c a path\np hs 3 3\n1\n1 2\nc more\n2 3\n", None),
        ("3 3\n1 2 1 2\n1 2 2 3\n1 1 3\n", "rail"),
        ("1 0 0\n1 1 0\n0 1 1\n", "matrix"),
        ("[[1, 0, 0],\n [1, 1, 0],\n [0, 1, 1]]\n", "matrix"),
        (",A,B,C\nx,1,0,0\ny,1,1,0\nz,0,1,1\n", "matrix"),
        (workbook(m=[[1, 0, 0], [1, 1, 0], [0, 1, 1]]), "matrix"),
    ],
    ids=range(14),
)
def test_one_family_in_every_form(read, text, format):
    assert content(read(text, format=format)) == [(items, 1) for items in SETS]


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ('{"sets": {"A": [1, 2], "B": [2]}, "costs": {"B": 0.5, "A": 3}}', None),
        ('{"A": {"elements": [1, 2], "cost": 3}, "B": {"elements": [2], "cost": 0.5}}', None),
        ("set,elements,weight\nA,1 2,3\nB,2,0.5\n", None),
        (",A,B\nx,1,0\ny,1,1\ncost,3,0.5\n", "matrix"),
    ],
)
def test_costs_and_the_numbers_of_named_sets(noted, text, format):
    instance, notes = noted(text, format=format)
    assert content(instance) == [([0, 1], 3), ([1], 0.5)] and "0 is 'A', 1 is 'B'" in notes


def test_rail_and_triples_are_told_from_orlib_scp(noted):
    instance, notes = noted("4 2\n2 2 1 2\n5 3 2 3 4\n")
    assert content(instance) == [([0, 1], 2), ([1, 2, 3], 5)] and "--format rail" in notes
    instance, notes = noted("4 2\n1 2 3\n2 3 4\n")
    assert [items for items, _ in content(instance)] == [[0], [0, 1], [0, 1], [1]]
    assert "--format triples" in notes


@pytest.mark.parametrize(
    ("text", "format", "message"),
    [
        ("p hs 2 2\n1 2\n", None, "ends after line 2, before a vertex of edge 2"),
        ("p hs 2 1\n1 3\n", None, "line 2: .* is 3, not one of 1 to 2"),
        ("p ds 2 1\n1 2\n", None, "needs the line 'p hs"),
        ("4 1\n1 2\n", "triples", "line 2: a triple has 2 numbers"),
        ("1 0\n1\n", "matrix", "line 2 has 1 entries, but there are 2 sets"),
        ("1 0\n1 2\n", "matrix", "line 2: an entry of a matrix is 0 or 1"),
        ("1,0,0\n0,1,1\n", None, "needs --format matrix"),
        ("set,elements,rank\nA,1,7\n", None, "may be the cost"),
        ("rail,2100,3\npost,900,2\n", None, "none of the known formats"),
        ('{"universe": [1], "sets": [[1, 2]]}', None, "'2', which the universe lacks"),
        ('{"weights": [1, 2], "values": [3, 4]}', None, "another tool's JSON, with the keys 'wei"),
        ('{"child_rolls": [[3, 30]]}', None, "another tool's JSON"),
        ('{"kind": "bin_packing",\n"capacity": NaN}', None, "line 2, .*NaN is no number"),
        ('{"kind": "a//b", // mine\n}', None, "line 1, column 18: .*JSON has no comments"),
    ],
)
def test_refusals(read, text, format, message):
    with pytest.raises(sv.InputError, match=message):
        read(text, format=format)
