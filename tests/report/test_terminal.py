import pytest

import setcover_verify as sv
from setcover_verify.evidence.result import certified_json
from setcover_verify.report import terminal
from tests.cli.helpers import CORPUS, words
from tests.kernel.writing import shop


def shown(name):
    return words(terminal.render(sv.check(CORPUS / f"{name}.json")))


def test_a_whole_report():
    assert terminal.render(sv.check(CORPUS / "proof_split_dual.json")) == (
        "optimal: cost 19, and no cover costs less\n"
        "  variable_sized, 1 item, 3 pieces, 3 bin types\n"
        "  pieces: 3 × 5\n"
        "  bins: 10 at 10; 5 at 9; 1 at 1\n"
        "\n"
        "Plan\n"
        "  buy    1 × 10  at 10\n"
        "  buy    1 × 5   at 9\n"
        "  waste  0\n"
        "  yield  100%    15 of 15\n"
        "Patterns: 2, used 2 times in all\n"
        "  no.  count  bin type      load  free  cost  items\n"
        "    1      1         0  10 of 10     0    10  2 × #0 (5)\n"
        "    2      1         1    5 of 5     0     9  #0 (5)\n"
        "\n"
        "  cost           19\n"
        "  lower bound    19  no cover costs less\n"
        "  certified gap  0\n"
        "  LP bound       15  no fractional cover costs less,"
        " with patterns capped by the demands"
    )


def test_an_open_gap_is_stated_with_its_share_rounded_up():
    lines = shown("audit_feasible")
    assert lines[0].startswith("feasible: cost 19, and no cover costs less than 15; assuming")
    assert "certified gap 4 cost is at most 27% above the optimum" in lines


def test_a_cheaper_cover_that_is_not_proved_optimal_is_not_called_so():
    data = {"kind": "bin_packing", "capacity": 9, "items": [{"size": 3, "demand": 3}]}
    audit = {"solution": [[0]] * 3, "allow_surplus": True}
    dual = {"scale": 3, "values": [1]}
    result = certified_json(
        sv.Instance.from_dict(data), {"cover": [[0, 0], [0]], "dual": dual, "audit": audit}
    )
    assert terminal.status_line(result) == "suboptimal: cost 3, but another cover costs 2"


def test_rejected_items_are_listed_with_their_cost():
    items = [{"size": 12, "reject_cost": 2.5, "demand": 2, "name": "piano"}]
    result = sv.solve(sv.Instance.from_dict({"kind": "rejection", "capacity": 10, "items": items}))
    assert words(terminal.render(result))[4:6] == [
        "Rejected: 2 pieces, at cost 5",
        "2 × piano (12)",
    ]


def test_rounded_costs_show_in_every_bound_they_weaken():
    lines = shown("round_epsilon")
    assert any(line.endswith("cost ≤ 1.5 × LP bound + this") for line in lines)
    assert any(line.startswith("B ") and "plus W" in line for line in lines)


def test_tiny_items_get_a_row_of_the_rounds():
    assert "tiny 1" in shown("round_tiny_items")


SHOP = sv.Instance.from_dict(
    shop(
        [(3000, 30, None, "oak"), (1000, 0, 1, "oak"), (2000, 8, None, "ash")],
        *((1400, 2, "oak"), (978, 1, "oak"), (500, 3, "ash")),
        kerf=3,
        trim=20,
        unit="mm",
    )
)


def test_a_job_is_repeated_and_planned_in_the_users_lengths():
    lines = words(terminal.render(sv.solve(SHOP)))
    assert lines[1].endswith("kerf 3 mm, trim 20 mm, 2 materials")
    assert lines[2:4] == [
        "pieces of oak: 2 × 1400 mm, 1 × 978 mm",
        "bars of oak: 3000 mm at 30; 1000 mm at 0, 1 in stock",
    ]
    start = lines.index("Plan for oak")
    # 3000 − 20 − 2 · 1403 leaves 174. The 2 mm behind the 978 are sawdust.
    assert lines[start + 1 : start + 5] == [
        "buy 1 × 3000 mm at 30",
        "take 1 × 1000 mm of 1 in stock, at no cost",
        "waste 222 mm offcuts 174, kerf 8, trim 40",
        "yield 94.4% 3778 of 4000 mm",
    ]
    assert "3 1 2 1500 of 2000 9 471 8 3 × #2 (500)" in lines[lines.index("Plan for ash") :]


@pytest.mark.parametrize(
    ("bars", "fault"),
    [
        ([([0, 0], 0), ([1], 1), ([1], 1), ([2, 2, 2], 2)], "pattern 2 exceeds the stock by 1"),
        ([([0, 0], 0), ([1, 2], 0), ([2, 2], 2)], "pattern 1 mixes material 'oak' and material"),
        ([([0, 0], 0), ([1], 2), ([2, 2, 2], 2)], "pattern 1 has material 'oak', but bin type 2"),
        ([([2] * 4, 2), ([1], 1)], "pattern 0 is overfull by 29: load 2000 + 3 × kerf 3 + trim 20"),
    ],
)
def test_the_bar_at_fault_is_named(bars, fault):
    result = sv.audit(SHOP, [{"items": items, "bin": b} for items, b in bars])
    *_, title, named, _ = words(terminal.render(result))
    assert (title, named[: len(fault)]) == ("Patterns at fault, numbered from 0", fault)


def test_inches_are_shown_as_on_a_tape():
    instance = sv.Instance.from_dict(shop(96, ("23.5", 4), kerf="1/8", unit="in"))
    assert "1 1 94 of 96 1/2 1 1/2 4 × #0 (23 1/2)" in words(terminal.render(sv.solve(instance)))
