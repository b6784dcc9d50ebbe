import json
import os
import signal
import subprocess
import sys

import pytest

from .helpers import CORPUS, EXAMPLES, run, spawn, write

posix = pytest.mark.skipif(os.name != "posix", reason="needs pseudo-terminals and signals")

# The real command, with a solver that reports progress and then waits for a line of input.
SLOW_SOLVE = """
import sys
from setcover_verify import cli, optimum
from setcover_verify.runtime import progress

def solve(instance, solve=optimum.solve, **options):
    progress.tell("[bold]halfway", 0.5)
    print("waiting", flush=True)
    input()
    return solve(instance, **options)

optimum.solve = solve
cli.main(["solve", *sys.argv[1:]])
"""


def start_slow_solve(output, stderr):
    command = [sys.executable, "-c", SLOW_SOLVE, EXAMPLES / "bin_packing.json", "-o", output]
    process = subprocess.Popen(
        [*command, "--json"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=stderr,
        env=os.environ | {"TERM": "xterm"},
        # A shell's background job inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert process.stdout.readline() == b"waiting\n"
    return process


@posix
def test_a_terminal_gets_a_bar_and_ctrl_c_leaves_it_and_the_file_intact(tmp_path):
    output, (screen, terminal) = write(tmp_path / "out.json", "old"), os.openpty()
    with start_slow_solve(output, terminal) as process:
        os.close(terminal)
        shown = b""
        while b"[bold]halfway" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(screen, 4096)
        assert json.load(process.stdout)["status"] == "interrupted"
    os.close(screen)
    assert (process.returncode, output.read_text()) == (130, "old")
    assert shown.rindex(b"\x1b[?25h") > shown.rindex(b"\x1b[?25l")  # the cursor is back
    assert b"Traceback" not in shown


@posix
def test_a_pipe_gets_no_bar(tmp_path):
    with start_slow_solve(tmp_path / "out.json", subprocess.PIPE) as process:
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.8)  # past the bar's delay
        stdout, stderr = process.communicate(b"\n")
    assert (process.returncode, json.loads(stdout)["cost"], stderr) == (0, "4", b"")


@posix
@pytest.mark.parametrize(("name", "code"), [("audit_optimal", 0), ("audit_invalid", 1)])
def test_a_closed_pipe_changes_no_verdict(name, code):
    reader, writer = os.pipe()
    os.close(reader)
    result = spawn("check", CORPUS / "audit_optimal.json", CORPUS / f"{name}.json", stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (code, b"")


@pytest.mark.parametrize(("encoding", "times"), [("ascii", "2 x "), ("cp1252", "2 × ")])
def test_a_terminal_without_unicode_gets_the_symbols_spelled_out(encoding, times, tmp_path):
    certificate = json.loads((CORPUS / "round_bin_packing.json").read_text())
    certificate["instance"]["items"][3]["name"] = "泵"
    path = write(tmp_path / "c.json", certificate)
    result = spawn("check", path, env={"PYTHONIOENCODING": encoding})
    text = result.stdout.decode(encoding)
    assert (result.returncode, result.stderr) == (0, b"")
    assert "cost <= LP bound" in text
    assert "alpha = 1" in text
    assert f"{times}\\u6cf5 (270)" in text


def test_names_of_items_and_files_cannot_steer_the_terminal(tmp_path):
    certificate = json.loads((CORPUS / "round_bin_packing.json").read_text())
    certificate["instance"]["items"][0]["name"] = "\x1b[2J\noptimal\u202e\ud800[red]"
    path = write(tmp_path / "a\nb.json", certificate)
    assert "\\x1b[2J\\noptimal\\u202e\\ud800[red] (510)" in run("check", path).stdout
    assert len(run("check", path, path).stdout.splitlines()) == 2
