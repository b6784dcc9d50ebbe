"""Ctrl-C, time limits, the compiler and its cache."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

import setcover_verify as sv
from setcover_verify.optimum import schedule
from setcover_verify.optimum.covers import mip
from setcover_verify.runtime import deadline, jit
from tests.cli.helpers import EXAMPLES, run, run_json, spawn, write
from tests.instances import KINDS, cut_bins


@pytest.fixture
def ctrl_c():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda *_: signal.raise_signal(signal.SIGINT)
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_keeps_the_best_certificate(ctrl_c, monkeypatch, tmp_path):
    stage = schedule.Stage("waiting", bool, [lambda _: iter([ctrl_c()])])
    monkeypatch.setattr(schedule, "STAGES", [stage, *schedule.STAGES])
    code, summary = run_json("solve", EXAMPLES / "cutting_stock.json", "-o", tmp_path / "best.json")
    assert (code, summary["status"]) == (130, "interrupted")
    verdict = sv.check(tmp_path / "best.json")
    assert (verdict.status, str(verdict.cost)) == ("feasible", summary["cost"])
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert deadline.NEVER.left


def test_ctrl_c_in_a_library_call_raises(ctrl_c, monkeypatch):
    monkeypatch.setattr(schedule, "_tell", ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        sv.solve(sv.read_instance(EXAMPLES / "cutting_stock.json"))


def test_scip_is_stopped_when_the_deadline_passes():
    class Endless:
        stopped = False

        def setParam(self, *_):
            pass

        def interruptSolve(self):
            self.stopped = True

        def optimizeNogil(self):
            while not self.stopped:
                time.sleep(0.001)

    mip.optimise(model := Endless(), deadline.Deadline(0))
    assert model.stopped


def test_round_without_time_is_undecided():
    assert run("round", EXAMPLES / "cutting_stock.json", "--time-limit", 0).exit_code == 3


def test_compilation_is_off_the_clock(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    monkeypatch.setattr(deadline, "_excused", 0.0)
    limit, listener = deadline.Deadline(5), jit._OffTheClock()
    for step in (listener.on_start, listener.on_start, listener.on_end, listener.on_end):
        step(None)
        clock[0] += 1
    assert limit.left == 4


@pytest.mark.parametrize("kind", KINDS[:-1])
def test_the_interpreter_and_the_compiler_give_one_certificate(kind, monkeypatch):
    instances = sv.read_instance(EXAMPLES / f"{kind}.json"), cut_bins(4, 90, 3, 1)
    found = []
    for choice in jit._uncompiled, lambda function: function:
        for module in ("relaxation.pricers.knapsack", "optimum.covers.repacking"):
            chosen = lambda function, is_small, c=choice: c(function) if is_small else function  # noqa: E731
            monkeypatch.setattr(f"setcover_verify.{module}.quickest", chosen)
        found.append([f(i).certificate for i in instances for f in (sv.solve, sv.round_cover)])
    assert found[0] == found[1]


def test_a_small_job_compiles_nothing(tmp_path):
    done = spawn(
        "solve", EXAMPLES / "cutting_stock.json", "--json", env={"NUMBA_CACHE_DIR": str(tmp_path)}
    )
    assert json.loads(done.stdout)["cost"] == "216"
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_damaged_or_unwritable_cache_is_survived(tmp_path):
    script = """
import pathlib, shutil
from setcover_verify.runtime.jit import compiled
def double(x):
    return 2 * x
assert compiled(double)(1) == 2
for pattern in "*.nbc", "*.nbi":
    [file] = pathlib.Path("cache").rglob(pattern)
    file.write_bytes(b"junk")
    assert compiled(double)(2) == 4
    assert (again := compiled(double))(3) == 6 and again.stats.cache_hits
late = compiled(double)
shutil.rmtree("cache")
pathlib.Path("cache").touch()
assert late(4) == 8
"""
    command = [sys.executable, write(tmp_path / "script.py", script)]
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
