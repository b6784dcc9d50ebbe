import setcover_verify as sv
from setcover_verify.evidence.result import certified_json
from setcover_verify.report import terminal
from tests.cli.helpers import CORPUS, words


def shown(name):
    return words(terminal.render(sv.check(CORPUS / f"{name}.json")))


def test_a_whole_report():
    assert terminal.render(sv.check(CORPUS / "proof_split_dual.json")) == (
        "optimal: cost 19, and no cover costs less\n"
        "  variable_sized, 1 item, 3 pieces, 3 bin types\n"
        "\n"
        "  cost           19\n"
        "  lower bound    19  no cover costs less\n"
        "  certified gap  0\n"
        "  LP bound       15  no fractional cover costs less,"
        " with patterns capped by the demands\n"
        "\n"
        "Patterns: 2, used 2 times in all\n"
        "  count  bin type      load  cost  items\n"
        "      1         0  10 of 10    10  2 × #0 (5)\n"
        "      1         1    5 of 5     9  #0 (5)"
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
    assert words(terminal.render(result))[-2:] == [
        "Rejected: 2 pieces, at cost 5",
        "2 × piano (12)",
    ]


def test_rounded_costs_show_in_every_bound_they_weaken():
    lines = shown("round_epsilon")
    assert any(line.endswith("cost ≤ 1.5 × LP bound + this") for line in lines)
    assert any(line.startswith("B ") and "plus W" in line for line in lines)


def test_tiny_items_get_a_row_of_the_rounds():
    assert "tiny 1" in shown("round_tiny_items")
