"""Each rule, with trees that it accepts and trees that it rejects."""

import pytest

from setcover_verify import CertificateError, InputError, LimitError
from setcover_verify.kernel.gaps.steps import check_tree
from setcover_verify.model.limits import MAX_TABLE_CELLS, metered

from .writing import case, number_of

CLOSED = "closed"
OPEN = "the steps end before the tree does"  # so every step that is given has been accepted


def outcome(where, steps):
    try:
        check_tree(where, steps, "here")
    except (CertificateError, InputError) as error:
        return str(error)
    return CLOSED


def three(floor="3/2", **limits):
    """All three items in one set would be a cheap cover."""
    return case((3,), 2, floor, **limits)


def priced(optimum, floor=1, costs=(1, 2)):
    return case((3,), optimum, floor, costs=costs)


def packed(items, optimum, floor=1, **limits):
    return case((items,), optimum, floor, packing=True, **limits)


# Items 0 to 8 have the sizes 9 to 1, and stand in a magic square.
ROWS = [number_of(9 - size for size in row) for row in ((2, 7, 6), (9, 5, 1), (4, 3, 8))]
COLUMNS = [number_of(9 - size for size in row) for row in ((2, 9, 4), (7, 5, 3), (6, 1, 8))]
SQUARE = " ".join([*(f"+{row}" for row in ROWS), *(f"-{column}" for column in COLUMNS)])


def mixture(fit, overflow):
    return "m" + "/".join(",".join(f"1*{s}" for s in side) for side in (fit, overflow))


def square(fit=ROWS, overflow=COLUMNS, packing=True):
    return case((9,), 2, packing=packing), f"{SQUARE} {mixture(fit, overflow)}"


BIG = 10**15 - 1
TABLE = {
    "weights: tight": (three(), "w1,1,1", CLOSED),
    "weights: any scale": (three(), f"w{BIG},{BIG},{BIG}", CLOSED),
    "weights: a hair short": (three("1500001/1000000"), "w1,1,1", "set 3 is not excluded"),
    "weights: one unit too heavy": (three(), f"w{BIG},{BIG},{BIG - 1}", "set 3 is not"),
    "weights: a low floor": (three(f"1/{10**30}"), "w1,0,0", CLOSED),
    "weights: all zero": (three(), "w0,0,0", "not all 0"),
    "weights: too few": (three(), "w1,1", "needs 3 weights"),
    "weights: too many": (three(), "w1,1,1,0", "needs 3 weights"),
    "weights: negative": (three(), "w2,2,-1", "is no step"),
    "weights: beyond int64": (three(), f"w{BIG + 1},1,1", "is no step"),
    "weights: sets above k are excluded": (three(3, size=1), "w1,1,1", CLOSED),
    "weights: sets of k are not": (three(3, size=2), "w1,1,1", "set 3"),
    "weights: a singleton counts": (three(3, size=1), "w2,1,1", "set 1"),
    "weights: each at its own cost": (priced(6, 6), "w1,1,1", CLOSED),
    "weights: the dearer level counts": (priced(4, 4), "w1,1,1", "set 2"),
    "weights: the dearest too": (priced(6, "61/10"), "w1,1,1", "set 1"),
    "weights: a free set weighs nothing": (priced(1, 1, (0, 1)), "w0,0,1", "set 4"),
    "weights: on the item that is not free": (priced(1, 1, (0, 1)), "w1,0,0", CLOSED),
    "branch: excluding goes upward": (case((4,), 4, 4, size=2), "-12 w1,1,1,1", OPEN),
    "branch: and not downward": (packed(3, 2, 3), "-5 w1,1,1", "set 6"),
    "branch: nor to another chain": (case((2, 2), 4, 2), "-3 w1,1,1,1", OPEN),
    "branch: no leak to the sibling": (packed(3, 2, 3), "-6 w1,1,1 w1,1,1", "step 2"),
    "branch: no leak from admitting": (packed(3, 3), "+3 x x", "step 2"),
    "branch: either side first": (packed(3, 3, 3), "-6 w1,1,1 x", CLOSED),
    "branch: the sides are not swapped": (packed(3, 3, 3), "+6 w1,1,1 x", "step 2"),
    "branch: a side is missing": (three(), "+3 w1,1,1", OPEN),
    "branch: no side is given": (three(), "+3", OPEN),
    "branch: the empty set": (three(), "+0 x x", "names no set"),
    "branch: all items": (three(), "+7 x w1,1,1", CLOSED),
    "branch: an item too many": (three(), "+8 x x", "names no set"),
    "branch: a cost too many": (three(), "+3:1 x x", "no cost"),
    "branch: a level is kept": (priced(2), "+7:1 x", "contradicts nothing"),
    "branch: the first level if none is named": (priced(2), "+7 x", OPEN),
    "branch: exclusion covers lower levels": (case((4,), 9, costs=(2, 3, 9)), "-8:1 +8 x", OPEN),
    "branch: and not higher ones": (priced(4), "-4 +4:1 x", "contradicts nothing"),
    "cheap cover: with a singleton": (case((3,), 3), "+3 x", OPEN),
    "cheap cover: two copies": (case((4,), 3), "+3 x", OPEN),
    "cheap cover: two copies fall short": (case((4,), 3), "+6 x", "contradicts nothing"),
    "cheap cover: exactly the optimum is none": (case((4,), 2), "+3 x", "contradicts nothing"),
    "cheap cover: with an admitted set": (case((2, 2), 3), "+3 +12 x", OPEN),
    "cheap cover: with two copies of one": (case((4, 2), 4), "+3 +48 x", OPEN),
    "cheap cover: with five free copies": (case((5, 1), 1, costs=(0, 1)), "+1 +32 x", OPEN),
    "cheap cover: as many copies as items": (priced(1, 1, (0, 1)), "+1 x", OPEN),
    "complement: admitted for 3": (case((2, 2), 3), "-3 -12 x", OPEN),
    "complement: not for 4": (case((3, 3), 4), "-7 -56 x", "contradicts nothing"),
    "complement: not in packing": (packed(5, 3), "-14 -17 x", "contradicts nothing"),
    "complement: as that on one chain": (case((5,), 3), "-17 -14 x", OPEN),
    "complement: not of a set above k": (case((3, 3), 3, size=2), "-7 x", "contradicts"),
    "complement: above k": (case((3, 2), 3, size=2), "-24 x", OPEN),
    "complement: no cost is low enough": (three(), "-6 x", OPEN),
    "complement: the dearest that fits": (case((2, 2), 6, costs=(2, 3, 9)), "-3 -12:1 x", OPEN),
    "complement: and no cheaper": (case((2, 2), 6, costs=(2, 3, 9)), "-3 x", "contradicts"),
    "contradiction: at the root": (three(), "x", "contradicts nothing"),
    "contradiction: admitted after exclusion": (packed(3, 2), "-6 +5 x", OPEN),
    "contradiction: only the last branch counts": (packed(3, 2), "+7 -3 x", "contradicts"),
    "mixtures: a magic square": (*square(), OPEN),
    "mixtures: not for other families": (*square(packing=False), "only bin packing"),
    "mixtures: an item is short": (*square(ROWS[1:]), "item 2 too seldom"),
    "mixtures: a bin too many": (*square([*ROWS, 256]), "more bins fit"),
    "mixtures: the empty bin fits": (*square([*ROWS, 0]), "more bins fit"),
    "mixtures: an undecided set fits": (*square([*ROWS[1:], 7]), "not known to fit"),
    "mixtures: an undecided set overflows": (*square(ROWS, [*COLUMNS, 3]), "known to overflow"),
    "mixtures: no such item": (*square([*ROWS, 512]), "does not exist"),
    "mixtures: nor after the stroke": (*square(ROWS, [512]), "does not exist"),
    "mixtures: fewer bins and more items": (packed(3, 1), "+7 -4 m1*7/1*4,1*2", OPEN),
    "mixtures: repeats add up": (packed(3, 1), "+7 -4 m1*7,1*7/2*4", OPEN),
    "mixtures: the last item counts": (packed(3, 1), "+3 -4 m1*3/1*4", "item 2"),
    "mixtures: two bins are not one": (packed(3, 2), "-3 m1*3/1*3", "not known to fit"),
    "mixtures: no bins at all": (packed(3, 2), "-3 m0*1/0*3", "is no step"),
    "fullest bin: three bins": (packed(5, 3, 2), "f", CLOSED),
    "fullest bin: or more": (packed(5, 4, "3/2"), "f", CLOSED),
    "fullest bin: not two": (packed(5, 2, 2), "f", "only that"),
    "fullest bin: nothing above 2": (packed(5, 3, "201/100"), "f", "only that"),
    "fullest bin: not for other families": (case((9,), 3, 2), "f", "only that"),
    "repeat: an earlier leaf": (three(), "+3 w1,1,1 r0", CLOSED),
    "repeat: repeats are not numbered": (three(), "+3 +5 w1,1,1 r0 r1", "yet to come"),
    "repeat: x is": (three(), "+7 x +3 w1,1,1 r1", CLOSED),
    "repeat: it is checked again": (packed(3, 2, 3), "-6 w1,1,1 r0", "step 2"),
    "repeat: itself": (three(), "r0", "yet to come"),
    "repeat: from the end": (three(), "+3 w1,1,1 r-1", "is no step"),
    "form: no steps": (three(), "", "is no step"),
    "form: a step too many": (three(), "w1,1,1 x", "after the end"),
    "form: a trailing space": (three(), "w1,1,1 ", "is no step"),
    "form: a trailing line": (three(), "w1,1,1\n", "is no step"),
    "form: other digits": (three(), "w1,1,١", "is no step"),
}


@pytest.mark.parametrize("name", TABLE)
def test_rule(name):
    where, steps, expected = TABLE[name]
    assert expected in outcome(where, steps)


def test_open_branches_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr("setcover_verify.kernel.gaps.steps.MAX_KEPT", 200 * (8 + 100))
    where = three()
    assert OPEN in outcome(where, " ".join(["+1"] * 200))
    with pytest.raises(LimitError, match="open branches"):
        check_tree(where, " ".join(["+1"] * 201), "here")


def test_nor_can_the_tables_of_patterns():
    subsets = case((16,), 1).subsets
    for pattern in range(130):
        subsets.left_by(pattern)
    assert subsets.left_by.cache_info().currsize * subsets.count == MAX_TABLE_CELLS


def test_steps_buy_the_work_of_unit_costs_and_not_of_anything():
    steps = " ".join(["+4095 x"] * 20)
    cheap, dear = case((12,), 4), case((12,), 72, costs=range(6))
    with metered(10**5):
        assert OPEN in outcome(cheap, steps)
    with metered(10**5), pytest.raises(LimitError, match="more work"):
        check_tree(dear, steps, "here")
