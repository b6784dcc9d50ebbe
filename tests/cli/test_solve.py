import setcover_verify as sv

from .helpers import EXAMPLES, bins, run, run_json, words, write


def test_an_optimum_exits_with_0():
    result = run("solve", EXAMPLES / "bin_packing.json")
    assert (result.exit_code, words(result.stdout)[0]) == (
        0,
        "optimal: cost 4, and no cover costs less",
    )


def test_a_time_limit_exits_with_3_and_writes_what_is_known(tmp_path):
    output = tmp_path / "out.json"
    code, summary = run_json(
        "solve", EXAMPLES / "train_delivery.json", "--time-limit", 0, "-o", output
    )
    verdict = sv.check(output)
    assert (code, summary["status"], summary["cost"]) == (3, "feasible", str(verdict.cost))
    assert verdict.lower_bound < 555 <= verdict.cost


def test_the_exact_lp_is_shown_as_a_fraction():
    arguments = "solve", EXAMPLES / "open_end.json", "--exact-lp"
    assert run_json(*arguments)[1]["lp_value"] == "20/3"
    line = "LP optimum 20/3 exact, with patterns capped by the demands; 6.666666…"
    assert line in words(run(*arguments).stdout)


def test_no_items_cost_nothing(tmp_path):
    result = run("solve", write(tmp_path / "in.json", bins(10)))
    assert (result.exit_code, words(result.stdout)[0]) == (
        0,
        "optimal: cost 0, and no cover costs less",
    )


def test_the_readers_options_and_notes_get_through(tmp_path):
    source = tmp_path / "list.csv"
    source.write_bytes("name;size;colour\nżerdź;1,500;red\nbelka;2,500;blue\n".encode("cp1250"))
    result = run("solve", source, "--capacity", 4, "--decimal", "comma", "--encoding", "cp1250")
    assert "1 1 4 of 4 0 belka (2.5), żerdź (1.5)" in words(result.stdout)
    [note] = result.stderr.splitlines()
    assert note.startswith("note: ")
    assert "colour" in note
