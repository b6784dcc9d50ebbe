"""The `test` command, on real programs."""

import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import textwrap
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

import setcover_verify as sv
from setcover_verify.cli import main
from setcover_verify.testing import trials
from setcover_verify.testing.running import process

READ = "import sys\ncount, capacity, *sizes = map(int, open(sys.argv[1]).read().split())\n"
GREEDY = """
bins = []
for item in sorted(range(count), key=lambda i: -sizes[i]):
    fitting = [b for b in bins if sum(sizes[i] for i in b) + sizes[item] <= capacity]
    fitting[0].append(item) if fitting else bins.append([item])
"""
SINGLY = "print([[i] for i in range(count)])"
BPP = ("--format", "bpp")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def program(source):
    Path("my solver.py").write_text(source)
    return f"{shlex.quote(sys.executable)} -S -E 'my solver.py' {{}}"


def run_command(command, *arguments):
    result = CliRunner().invoke(main, ["test", "--solver", command, "--json", *arguments])
    return result.exit_code, json.loads(result.stdout)


def run(source, *arguments):
    return run_command(program(source), *arguments)


def by_line(body, *arguments):
    """The body runs for each line of standard input, which holds a file of the format bpp."""
    start = (
        "import sys\nfor line in sys.stdin:\n    count, capacity, *sizes = map(int, line.split())\n"
    )
    command = program(start + textwrap.indent(body + "\nsys.stdout.flush()", "    "))
    return run_command(command.removesuffix(" {}"), "--keep-running", *BPP, *arguments)


def test_a_counterexample_is_shrunk_saved_and_certified():
    code, summary = by_line(GREEDY + "print(bins)", "--claim", "optimal", "--max-capacity", "8")
    assert (code, summary["fault"], summary["repeats"]) == (1, "suboptimal", True)
    files = summary["files"]
    instance = sv.read_instance(files["instance"])
    assert len(instance.demands) == 6
    verdict = sv.check(files["certificate"], instance=instance)
    assert (verdict.status, verdict.cost, verdict.best_cost) == ("suboptimal", 3, 2)
    assert len(json.loads(Path(files["output"]).read_text())) == 3


@pytest.mark.parametrize(
    ("printing", "options"),
    [
        ("print(bins)", ["--ratio", "11/9", "--additive", "2/3"]),
        ("for b in bins: print(*b)", []),
        ("for b in bins: print(b)", []),
        ("sys.stdout.buffer.write(f'{bins}\\r\\n'.encode('utf-16'))", []),
        ("for b in bins: print(*[i + 1 for i in b])", ["--first-index", "1"]),
        ("for b in bins: print(*[sizes[i] for i in b])", ["--items-by", "size"]),
        ("print([[sizes[i] for i in b] for b in bins])", ["--items-by", "size"]),
        (
            "print(*[k for i in range(count) for k, b in enumerate(bins) if i in b])",
            ["--layout", "assignment"],
        ),
    ],
)
def test_a_right_solver_passes_in_each_layout(printing, options):
    code, summary = run(READ + GREEDY + printing, *BPP, "--examples", "20", *options)
    assert (code, summary["status"], summary["examples"]) == (0, "passed", 20)
    assert os.listdir() == ["my solver.py"]


@pytest.mark.parametrize("kind", ["rejection", "vector_packing", "generators"])
def test_json_files_hold_plain_numbers(kind):
    source = """import json, sys
text = open(sys.argv[1]).read()
assert "/" not in text
demands = {k: item["demand"] for k, item in enumerate(json.loads(text)["items"])}
if "reject_cost" in text:
    print(json.dumps({"patterns": [], "rejected": demands}))
else:
    print(json.dumps({"patterns": [{"items": [k], "count": n} for k, n in demands.items()]}))
"""
    assert run(source, "--kind", kind, "--places", "2", "--examples", "12")[0] == 0


@pytest.mark.parametrize(
    ("misdeed", "fault", "reason"),
    [
        ("sys.exit(7)", "crash", "exited with code 7"),
        ("import os; os.kill(os.getpid(), 9)", "crash", "killed by SIGKILL"),
        ("print('[[0, 1'); sys.exit()", "unreadable", "not valid JSON"),
        ("sys.stdout.buffer.write(b'\\xff\\x00\\x81'); sys.exit()", "unreadable", "unreadable"),
        ("while True: print('1 ' * 9999)", "unreadable", "wrote more than"),
        ("sys.exit()", "invalid", "missing"),
    ],
)
def test_misbehaviour_is_a_finding(misdeed, fault, reason, monkeypatch):
    monkeypatch.setattr(process, "MOST_OUTPUT_BYTES", 2**16)
    code, summary = run(f"{READ}if count > 1:\n    {misdeed}\n{SINGLY}", *BPP, "--max-size", "3")
    assert (code, summary["fault"], len(summary["instance"]["items"])) == (1, fault, 2)
    assert reason in summary["reason"]
    expected = "invalid" if fault == "invalid" else "optimal"
    assert sv.check(summary["files"]["certificate"]).status == expected


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return bool(state.strip()) and "Z" not in state


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


HANG = """import os, time
if os.fork() == 0:
    open("pid.tmp", "w").write(str(os.getpid()))
    os.rename("pid.tmp", "pid")
time.sleep(90)
"""


def test_a_hang_is_a_finding_and_its_children_end():
    code, summary = run(HANG, "--time-limit", "1")
    assert (code, summary["fault"], summary["repeats"]) == (1, "hang", True)
    wait_for(lambda: not is_running(Path("pid").read_text()))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupt_ends_the_solver(stop):
    start = "from setcover_verify.cli import main; main()"
    arguments = [
        sys.executable,
        "-c",
        start,
        "test",
        "--solver",
        program(HANG),
        "--time-limit",
        "80",
    ]
    with subprocess.Popen(arguments, stderr=subprocess.DEVNULL, preexec_fn=_heed_ctrl_c) as command:
        wait_for(Path("pid").exists)
        command.send_signal(stop)
        assert command.wait(60) == 130
    wait_for(lambda: not is_running(Path("pid").read_text()))


def _heed_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits "ignore"
    signal.signal(signal.SIGHUP, signal.SIG_DFL)


def test_an_interrupt_while_shrinking_keeps_the_finding(monkeypatch):
    trial, found = trials.Subject.trial, []

    def interrupted(*arguments):
        if any(found):
            raise KeyboardInterrupt
        found.append((result := trial(*arguments)).fault)
        return result

    monkeypatch.setattr(trials.Subject, "trial", interrupted)
    code, summary = run(READ + SINGLY, *BPP, "--claim", "optimal")
    assert (code, summary["shrunk"]) == (130, False)
    assert sv.check(summary["files"]["certificate"]).status == "suboptimal"


def test_a_failure_that_does_not_repeat_is_still_reported():
    code, summary = run(
        f"{READ}import os\nif not os.path.exists('x'): os.mkdir('x'); 1/0\n{SINGLY}", *BPP
    )
    assert (code, summary["fault"], summary["repeats"]) == (1, "crash", False)
    assert "ZeroDivisionError" in Path(summary["files"]["errors"]).read_text()


def test_undecided_is_not_a_pass(monkeypatch):
    def give_up(*_):
        raise sv.LimitError("undecided")

    monkeypatch.setattr(trials, "find_fault", give_up)
    code, summary = run(READ + SINGLY, *BPP, "--examples", "3")
    assert (code, summary["status"]) == (3, "undecided")


def test_no_shell_sees_the_file_name(tmp_path, monkeypatch):
    (folder := tmp_path / "a b; $(touch x) 'c'").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    assert run(READ + SINGLY, *BPP, "--examples", "3")[0] == 0
    assert not Path("x").exists()


def test_an_earlier_counterexample_is_kept_and_output_stays_text():
    arguments = ["test", "--solver", program("print('\\x1b[2J[[')")]
    outputs = [CliRunner().invoke(main, arguments).stdout for _ in range(2)]
    assert "counterexample/certificate.json" in outputs[0]
    assert "counterexample-2/certificate.json" in outputs[1]
    assert "\x1b" not in outputs[0]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["--solver", "./absent {}"], "cannot run the solver ./absent"),
        (["--solver", "./solve"], "needs {}"),
        (["--solver", "./solve '{}"], "no closing quotation"),
        (["--solver", "./solve < {}"], "without a shell"),
        (["--kind", "rejection", *BPP], "cannot hold kind rejection"),
        (["--kind", "generators", "--items-by", "size"], "sizes do not identify"),
        (["--keep-running"], "a command without {}"),
        (["--with", "kerf", *BPP], "cannot hold all that --with draws"),
        (["--with", "stock", "--kind", "rejection"], "stock does not apply"),
        (["--planted", "--kind", "rejection"], "--planted is for"),
        (["--metamorphic"], "need a claim"),
        (["--ratio", "0.5"], "at least 1"),
        (["--additive", "much"], "must be a number"),
        (["--time-limit", "0"], "positive number of seconds"),
        (["--min-size", "5", "--max-size", "4"], "--min-size=5 exceeds --max-size=4"),
        (["-o", "my solver.py/out"], "is not a folder"),
    ],
)
def test_unusable_options(arguments, reason):
    code, summary = run("", *arguments)
    assert code == 2
    assert reason in summary["reason"]


def test_a_solver_that_keeps_running_is_started_once():
    source = "import os\nprint(os.getpid(), file=open('pids', 'a'), flush=True)\n"
    source += "print(*range(count), sep=' | ')"
    code, summary = by_line(source, "--examples", "30")
    pids = Path("pids").read_text().split()
    assert (code, summary["examples"], len(pids), len(set(pids))) == (0, 30, 30, 1)


@pytest.mark.parametrize(
    ("misdeed", "reason"), [("sys.exit(7)", "exited with code 7"), ("continue", "must flush")]
)
def test_a_solver_that_keeps_running_is_started_again_after_trouble(misdeed, reason):
    limits = "--max-size", "2", "--max-capacity", "1", "--time-limit", "1"
    code, summary = by_line(f"if count > 1: {misdeed}\n{SINGLY}", *limits)
    assert (code, len(summary["instance"]["items"]), summary["repeats"]) == (1, 2, True)
    assert reason in summary["reason"]


def test_a_second_line_is_not_taken_for_the_next_answer():
    code, summary = by_line(f"{SINGLY}\nprint('done')")
    assert code == 2
    assert "answers no instance" in summary["reason"]


def test_a_solver_may_log_as_much_as_it_likes():
    source = f"{READ}sys.stderr.write('x' * 20 * 2**20)\n{SINGLY}"
    assert run(source, *BPP, "--examples", "2")[0] == 0


SETS = """import sys
numbers = iter(map(int, open(sys.argv[1]).read().split()))
rows, columns = next(numbers), next(numbers)
costs = [next(numbers) for _ in range(columns)]
print(*{[next(numbers) for _ in range(next(numbers))][0] for _ in range(rows)})
"""


def test_set_cover_in_or_library_files():
    options = "--format", "orlib-scp", "--first-index", "1"
    assert run(SETS, *options, "--examples", "15")[0] == 0
    code, summary = run(
        SETS, *options, "--claim", "optimal", "--max-size", "2", "--shrink-time", "1"
    )
    assert (code, summary["fault"]) == (1, "suboptimal")


def test_a_solver_that_says_infeasible_is_right_only_in_a_shortage():
    source = """import json, sys
job = json.load(open(sys.argv[1]))
pieces = [[k] for k, item in enumerate(job["items"]) for _ in range(item["demand"])]
print(pieces if len(pieces) <= job.get("stock", 99) else "infeasible")
"""
    assert run(source, "--with", "shortage", "--max-size", "1", "--examples", "15")[0] == 0
    code, summary = run(source, "--with", "shortage", "--max-size", "2", "--shrink-time", "1")
    assert (code, summary["fault"], summary["instance"]["stock"]) == (1, "invalid", 1)


def test_metamorphic_checks_need_no_optimum():
    as_they_come = GREEDY.replace("-sizes[i]", "0") + "print(bins)"
    options = "--metamorphic", "--min-size", "40", "--examples", "10", "--shrink-time", "0.01"
    assert by_line(as_they_come, *options, "--ratio", "17/10")[0] == 0
    code, summary = by_line(as_they_come, *options, "--claim", "optimal")
    assert (code, sv.check(summary["files"]["certificate"]).status) == (1, "suboptimal")
    assert "own answer" in Path(summary["files"]["report"]).read_text()


def test_planted_instances_in_a_format_that_lists_each_piece():
    options = "--planted", "--min-size", "300", "--claim", "optimal", "--shrink-time", "0.01"
    verdict = sv.check(by_line(SINGLY, *options)[1]["files"]["certificate"])
    assert verdict.cost > verdict.best_cost == verdict.lower_bound


def test_the_total_time_and_an_interrupt_say_how_many_passed(monkeypatch):
    code, summary = by_line(SINGLY, "--examples", "1000000", "--total-time", "1")
    assert (code, summary["notes"]) == (
        0,
        [f"the total time allowed only {summary['examples']} examples"],
    )
    trial, left = trials.Subject.trial, [1] * 4

    def interrupted(*arguments):
        return trial(*arguments) if left and left.pop() else signal.default_int_handler(2, None)

    monkeypatch.setattr(trials.Subject, "trial", interrupted)
    code, summary = by_line(SINGLY)
    assert (code, summary["status"], summary["examples"]) == (130, "interrupted", 4)
