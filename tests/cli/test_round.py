import json
from fractions import Fraction

import pytest

import setcover_verify as sv
from setcover_verify.model.instance import KINDS
from tests import brute_force

from .helpers import EXAMPLES, bins, run, run_json, words, write


@pytest.mark.parametrize("kind", KINDS)
def test_each_example_is_rounded_and_the_summary_matches_the_certificate(kind, tmp_path):
    source, output = EXAMPLES / f"{kind}.json", tmp_path / "certificate.json"
    code, summary = run_json("round", source, "-o", output)
    verdict = sv.check(output, instance=sv.read_instance(source))
    assert (code, summary["status"], summary["rounds"]) == (0, verdict.status, verdict.rounds)
    for key in ("cost", "lower_bound", "lp_bound", "theorem_bound", "run_bound"):
        assert summary[key] == str(getattr(verdict, key))
    assert Fraction(summary["gap"]) == verdict.cost - verdict.lower_bound
    data = json.loads(source.read_text())
    assert data["kind"] == kind
    assert brute_force.solution_cost(data, summary["solution"], False) == verdict.cost


def test_the_first_example_buys_from_the_lp_and_fits_a_screen():
    result = run("round", EXAMPLES / "cutting_stock.json")
    lines = words(result.stdout)
    assert (result.exit_code, result.stderr) == (0, "")
    assert "lower bound 216 no cover costs less" in lines
    assert any(line.startswith("LP bound 215.5 no fractional cover") for line in lines)
    first_round = lines[lines.index("round types pieces LP cost bought discarded") + 1].split()
    assert first_round[:4] == ["1", "5", "741", "215.5"]
    assert int(first_round[4]) > 210
    assert len(lines) < 28


@pytest.mark.parametrize(("method", "factor"), [("doubling", "2"), ("randomized", "128")])
def test_the_other_methods_state_their_factor(method, factor):
    arguments = "round", EXAMPLES / "bin_packing.json", "--method", method, "--seed", 7
    code, summary = run_json(*arguments)
    assert (code, summary["method"], summary["factor"], summary["rounds"]) == (0, method, factor, 1)
    assert "theorem_bound" not in summary
    assert f"cost ≤ {factor} × lower bound" in run(*arguments).stdout


def test_epsilon_is_read_exactly():
    code, summary = run_json("round", EXAMPLES / "train_delivery.json", "--epsilon", "0.1")
    assert (code, summary["factor"]) == (0, "11/10")


@pytest.mark.parametrize(
    ("example", "options", "reason"),
    [
        ("rejection", ["--epsilon", "0"], "--epsilon is 0, but must be positive"),
        ("rejection", ["--epsilon", "tiny"], "--epsilon must be a number"),
        ("bin_packing", ["--epsilon", "1"], "not to bin_packing"),
        ("generators", ["--method", "randomized"], "needs a total order"),
        ("cutting_stock", ["--method", "doubling"], "only 63 pieces"),
    ],
)
def test_a_method_that_does_not_apply_says_why(example, options, reason):
    code, summary = run_json("round", EXAMPLES / f"{example}.json", *options)
    assert code == 2
    assert reason in summary["reason"]


@pytest.mark.parametrize("command", ["round", "solve"])
def test_an_item_that_fits_nowhere_exits_with_1_and_is_certified(command, tmp_path):
    source, output = write(tmp_path / "in.json", bins(20, 12, 24)), tmp_path / "out.json"
    code, summary = run_json(command, source, "-o", output)
    assert (code, summary["status"], summary["cost"]) == (1, "infeasible", None)
    assert "item 1 is overfull by 4" in summary["reason"]
    assert sv.check(output).status == "infeasible"
