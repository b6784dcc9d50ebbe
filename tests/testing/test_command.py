"""The `test` command, on real programs."""

import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

import setcover_verify as sv
from setcover_verify.cli import main
from setcover_verify.testing import outside, process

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


def run(source, *arguments):
    result = CliRunner().invoke(main, ["test", "--solver", program(source), "--json", *arguments])
    return result.exit_code, json.loads(result.stdout)


def test_a_counterexample_is_shrunk_saved_and_certified():
    code, summary = run(
        READ + GREEDY + "print(bins)", *BPP, "--claim", "optimal", "--max-capacity", "8"
    )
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


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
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


def test_an_interrupt_while_shrinking_keeps_the_finding(monkeypatch):
    trial, found = outside.OutsideSolver.trial, []

    def interrupted(*arguments):
        if any(found):
            raise KeyboardInterrupt
        found.append((result := trial(*arguments)).fault)
        return result

    monkeypatch.setattr(outside.OutsideSolver, "trial", interrupted)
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

    monkeypatch.setattr(outside, "find_fault", give_up)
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
