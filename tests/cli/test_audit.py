import pytest

import setcover_verify as sv

from .helpers import EXAMPLES, bins, run, run_json, words, write

CRATES = EXAMPLES / "bin_packing.json"
BEST = [[0, 4, 5], [0, 4, 5], [1, 2, 5], [3, 3, 5, 5]]
FIRST_FIT = [[0, 1], [0, 2], [3, 3, 4], [4, 5, 5, 5], [5, 5]]
WASTEFUL = {"patterns": [*BEST, {"items": [], "count": 1000}]}


@pytest.mark.parametrize(
    ("solution", "options", "code", "status"),
    [
        (BEST, [], 0, "optimal"),
        (BEST, ["--require", "optimal", "--no-surplus"], 0, "optimal"),
        (FIRST_FIT, [], 0, "suboptimal"),
        (FIRST_FIT, ["--require", "optimal"], 1, "suboptimal"),
        (FIRST_FIT, ["--require", "optimal", "--time-limit", 0], 3, "feasible"),
        (FIRST_FIT, ["--time-limit", 0], 0, "feasible"),
        (FIRST_FIT, ["--require", "bound"], 0, "suboptimal"),
        (WASTEFUL, ["--require", "bound"], 1, "suboptimal"),
        ([*BEST, [2]], [], 0, "suboptimal"),
        ([*BEST, [2]], ["--no-surplus"], 1, "invalid"),
        (BEST[1:], ["--require", "bound"], 1, "invalid"),
        ([*BEST, [6]], [], 1, "invalid"),
    ],
)
def test_the_exit_code_follows_the_requirement(solution, options, code, status, tmp_path):
    source, output = write(tmp_path / "solution.json", solution), tmp_path / "out.json"
    found, summary = run_json("audit", CRATES, source, "-o", output, *options)
    assert (found, summary["status"], sv.check(output).status) == (code, status, status)


def test_a_failed_requirement_is_named(tmp_path):
    result = run("audit", CRATES, write(tmp_path / "s.json", FIRST_FIT), "--require", "optimal")
    assert result.stderr == "--require optimal: the solution is not optimal\n"
    assert words(result.stdout)[0] == "suboptimal: cost 5, but the optimum is 4"
    assert "Patterns of a cheaper cover" in result.stdout


def test_surplus_and_empty_bins_are_reported(tmp_path):
    source = write(tmp_path / "s.json", [*BEST, [2, 2], []])
    _, summary = run_json("audit", CRATES, source)
    assert (summary["cost"], summary["best_cost"]) == ("6", "4")
    assert (summary["surplus"], summary["empty_bins"]) == ({"2": 2}, 1)
    lines = words(run("audit", CRATES, source).stdout)
    assert "surplus 2 pieces 2 × compressor (330)" in lines
    assert "empty bins 1 charged like any other" in lines


def test_every_fault_is_listed_not_only_the_first(tmp_path):
    source = write(tmp_path / "s.json", [[0, 0], [1, 2], [3, 3, 4, 4], [-1]])
    lines = words(run("audit", CRATES, source).stdout)
    assert "missing 5 pieces 5 × motor (230)" in lines
    assert lines[-6:] == [
        "pattern 0 is overfull by 20: load 1020, capacity 1000",
        "2 × lathe (510)",
        "pattern 2 is overfull by 60: load 1060, capacity 1000",
        "2 × pump (270), 2 × gearbox (260)",
        "pattern 3 names the unknown item -1",
        "#-1",
    ]


def test_the_options_settle_how_the_solution_is_read(tmp_path):
    instance, source = write(tmp_path / "i.json", bins(3, 2, 1, 3)), tmp_path / "s.txt"
    write(source, "1 3\n2\n")
    reading = "audit", instance, source, "--layout", "bins", "--items-by"
    assert run_json(*reading, "number", "--first-index", 1)[1]["reason"].endswith("5, capacity 3")
    assert run_json(*reading, "size")[1]["reason"].endswith("load 4, capacity 3")


def test_a_surplus_too_long_to_write_is_a_limit_not_a_crash(tmp_path):
    solution = {"patterns": [{"items": {"0": 10**3000}, "count": 10**3000}]}
    files = write(tmp_path / "i.json", bins(1, 0)), write(tmp_path / "s.json", solution)
    code, summary = run_json("audit", *files)
    assert (code, summary["reason"]) == (3, "a number has too many digits to be written out")


def test_no_bound_is_promised_where_the_stock_can_run_out(tmp_path):
    job = write(tmp_path / "job.json", bins(10, 5, 5, 6) | {"stock": 2})
    result = run("audit", job, write(tmp_path / "plan", [[0, 1], [2]]), "--require", "bound")
    assert result.exit_code == 3
    assert "no bound B where the stock can run out" in result.stderr
