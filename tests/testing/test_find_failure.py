"""`find_failure`: the worker, the time limits, and the reduction."""

import os
import signal
import subprocess
import sys
import threading
import time

import pytest
from hypothesis import strategies as st
from hypothesis.internal.conjecture import engine

import setcover_verify as sv
from setcover_verify import strategies, testing
from setcover_verify.testing import trials
from setcover_verify.testing.running import worker

from .solvers import first_fit_decreasing, packing, singly
from .test_command import is_running, wait_for

FEW = strategies.bin_packings(max_size=4, max_capacity=5)


def test_a_wrong_answer_comes_with_small_numbers_and_a_certificate(capsys):
    huge = strategies.bin_packings(max_size=7, max_capacity=10**9)
    failure = testing.find_failure(first_fit_decreasing, huge, claim="optimal", shrink_time=4)
    assert (failure.fault, failure.answer) == (
        "suboptimal",
        sv.Solution.from_dict(first_fit_decreasing(failure.instance)),
    )
    verdict = sv.check(failure.certificate, instance=failure.instance, solution=failure.answer)
    assert verdict.status == "suboptimal"
    assert f"example {failure.examples}, of " in capsys.readouterr().err
    assert "better cover:" in repr(failure)


def test_a_closure_that_prints_passes():
    order = {"solver": first_fit_decreasing}

    def chatty(instance):
        print("[[0]]" * 10**5)
        return order["solver"](instance)

    assert testing.find_failure(chatty, FEW, ratio="11/9", additive=1, examples=20) is None


@pytest.mark.parametrize(
    ("misdeed", "fault", "reason"),
    [
        (lambda: os.kill(os.getpid(), signal.SIGFPE), "crash", "killed by SIGFPE"),
        (lambda: sys.exit(3), "crash", "raised SystemExit: 3"),
        (lambda: [0, 1], "unreadable", "must be a list"),
        (lambda: None, "invalid", "says that no cover exists"),
    ],
)
def test_misbehaviour_is_a_finding(misdeed, fault, reason):
    failure = testing.find_failure(lambda i: misdeed() if len(i.pieces) > 1 else singly(i), FEW)
    assert (failure.fault, failure.instance.pieces, failure.shrunk) == (fault, [1, 1], True)
    assert reason in failure.reason
    assert sv.check(failure.certificate).status == "optimal"


def test_a_function_that_cannot_be_pickled_runs_in_a_fork():
    lock = threading.Lock()

    def locked(instance):
        with lock:
            return os._exit(5) if instance.pieces else []

    assert "exited with code 5" in testing.find_failure(locked, FEW).reason


def test_a_hang_is_a_finding_unless_a_wrong_answer_follows():
    slow, wrong, right = packing(9, 1), packing(9, 2), packing(9, 3)

    def solver(instance):
        time.sleep(60 * (instance == slow))
        return [] if instance == wrong else [[0]]

    for other, fault in ((right, "hang"), (wrong, "invalid")):
        failure = testing.find_failure(solver, st.sampled_from([slow, other]), time_limit=0.5)
        assert failure.fault == fault


def test_imports_and_compilation_are_no_hang(tmp_path, monkeypatch):
    (tmp_path / "slow_to_load.py").write_text("import time\ntime.sleep(1)\n")
    monkeypatch.syspath_prepend(tmp_path)

    def solver(instance):
        __import__("slow_to_load")
        exec("time.sleep(1)", {"__name__": "numba.core.dispatcher", "time": time})
        return singly(instance)

    assert testing.find_failure(solver, st.just(packing(9, 1)), time_limit=0.7) is None


def test_numba_compiles_in_the_modules_that_the_worker_looks_for():
    from numba.core.dispatcher import Dispatcher

    assert Dispatcher.compile.__module__.startswith(worker._LOADERS)


def test_the_total_time_ends_the_search_and_says_so():
    with pytest.warns(UserWarning, match="total time allowed only"):
        assert not testing.find_failure(
            singly, strategies.bin_packings(), examples=10**6, total_time=2
        )
    with pytest.raises(sv.LimitError, match="no answer came"):
        testing.find_failure(lambda _: time.sleep(60), FEW, total_time=0.3)


def test_undecided_is_not_a_pass(monkeypatch):
    def give_up(*_):
        raise sv.LimitError("undecided")

    monkeypatch.setattr(trials, "find_fault", give_up)
    with pytest.raises(sv.LimitError, match="3 of 3 answers"):
        testing.find_failure(singly, FEW, examples=3)


def test_it_is_not_called_shrunk_when_hypothesis_gave_up(monkeypatch):
    monkeypatch.setattr(engine, "MAX_SHRINKS", 1)
    few = strategies.bin_packings(min_size=2, max_size=5)
    failure = testing.find_failure(lambda i: [] if i.capacity > 20 else singly(i), few)
    assert (failure.shrunk, failure.instance.capacity) == (False, 21)
    assert len(failure.instance.pieces) == 2  # and no fewer than the strategy allows


def test_a_large_planted_failure_is_certified_by_its_known_optimum():
    large = strategies.planted_packings(min_size=300, max_size=300)
    failure = testing.find_failure(singly, large, claim="optimal", shrink_time=0.01)
    verdict = sv.check(failure.certificate)
    assert (verdict.cost, verdict.lower_bound) == (300, verdict.best_cost)
    assert len(repr(failure)) < 2400


SCRIPT = """import os, time
from setcover_verify import strategies, testing

def hanging(instance):
    open("pid.tmp", "w").write(str(os.getpid()))
    os.rename("pid.tmp", "pid")
    time.sleep(90)

testing.find_failure(hanging, strategies.bin_packings(), time_limit=80)
"""


def test_a_script_needs_no_guard_and_its_worker_ends_with_it(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    with subprocess.Popen([sys.executable, "script.py"], cwd=tmp_path) as script:
        wait_for((tmp_path / "pid").exists)
        script.kill()
    wait_for(lambda: not is_running((tmp_path / "pid").read_text()))


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ((FEW, singly), {}),
        ((singly, [packing(9)]), {}),
        ((singly, st.integers()), {}),
        ((singly, FEW), {"claim": "best"}),
        ((singly, FEW), {"examples": 0}),
        ((singly, FEW), {"time_limit": None}),
        ((singly, FEW), {"metamorphic": True}),
    ],
)
def test_bad_arguments(arguments, options):
    with pytest.raises(sv.InputError):
        testing.find_failure(*arguments, **options)
