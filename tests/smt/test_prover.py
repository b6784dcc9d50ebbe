import gc
import signal
import subprocess
import sys
import threading
from itertools import combinations

import pytest
import z3

from setcover_verify import LimitError
from setcover_verify.smt.claim import Claim, Induction, Obligation, Running
from setcover_verify.smt.prover import decide
from setcover_verify.smt.solver import find_model
from setcover_verify.smt.terms import declare, every, numbered, some

X = declare("Int", "x")
EASY = Obligation("easy", X, "(> x 0)", ["(> x 1)"])


def claim_of(*obligations):
    return Claim("example", "A statement.", "a scope", lambda: obligations)


def pigeonhole(holes):
    """True, but far beyond z3."""
    sits = [numbered(f"pigeon{pigeon}", holes) for pigeon in range(holes + 1)]
    shared = (f"(and {a[h]} {b[h]})" for a, b in combinations(sits, 2) for h in range(holes))
    names = [name for row in sits for name in row]
    return Obligation("pigeons", declare("Bool", names), some(shared), [every(map(some, sits))])


def test_contradictory_premises_prove_nothing():
    outcome = decide(claim_of(EASY, Obligation("absurd", X, "(= x 7)", ["(> x 0)", "(< x 1)"])))
    assert outcome.status == "undecided"
    assert "'absurd'" in outcome.reason
    assert "vacuous" in outcome.reason


def test_no_obligations_prove_nothing():
    assert decide(claim_of()).status == "undecided"


def test_a_counterexample_without_constants_refutes():
    assert decide(claim_of(EASY, Obligation("bare", "", "false"))).status == "refuted"


def test_an_unexpected_counterexample_is_listed():
    outcome = decide(claim_of(Obligation("off by one", X, "(> x 0)", ["(>= x 0)"])))
    assert outcome.counterexample == "'off by one' fails at x = 0."


@pytest.mark.parametrize("query", [0, 1])
def test_unknown_is_undecided(monkeypatch, query):
    """On the conclusion, and on whether the premises can hold."""
    real, calls = z3.Solver.check, iter(range(2))
    monkeypatch.setattr(
        z3.Solver, "check", lambda s: z3.unknown if next(calls) == query else real(s)
    )
    outcome = decide(claim_of(EASY))
    assert outcome.status == "undecided"
    assert "unknown" in outcome.reason


def test_an_error_inside_z3_is_no_answer(monkeypatch):
    def fail(solver):
        raise z3.Z3Exception("out of memory")

    monkeypatch.setattr(z3.Solver, "check", fail)
    with pytest.raises(LimitError, match="out of memory"):
        find_model("(assert false)")


def test_a_time_limit_is_undecided_and_stops_z3():
    before = set(threading.enumerate())
    outcome = decide(claim_of(EASY, pigeonhole(20)), time_limit=0.5)
    assert outcome.status == "undecided"
    assert "time limit" in outcome.reason
    for thread in set(threading.enumerate()) - before:
        thread.join(10)
        assert not thread.is_alive()


@pytest.mark.parametrize(("start", "update", "failing"), [("1", "2", "base"), ("0", "1", "step")])
def test_an_induction_needs_its_base_and_its_step(start, update, failing):
    even = Induction("even", "", {"n": Running("Int", start, f"(+ n {update})")}, "(= (mod n 2) 0)")
    assert f"even: {failing}" in decide(claim_of(*even.obligations())).counterexample


@pytest.mark.parametrize("light", [False, True])
def test_z3_objects_are_finalised_where_no_ctrl_c_can_be_dropped(monkeypatch, light):
    gc.collect()
    threads = set()
    for kind in (z3.Context, z3.Solver, z3.AstRef):

        def finalise(self, real=kind.__del__):
            threads.add(threading.current_thread())
            real(self)

        monkeypatch.setattr(kind, "__del__", finalise)
    assert find_model(f"{X}(assert (= x 3))", light=light) == {"x": 3}
    assert threads
    assert threading.current_thread() not in threads


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_inside_z3_stops_the_run():
    program = """
import signal, z3
from setcover_verify.cli import main
from setcover_verify.smt.claims import CATALOGUE
from tests.smt.test_prover import claim_of, pigeonhole

signal.signal(signal.SIGINT, signal.default_int_handler)
check = z3.Solver.check
z3.Solver.check = lambda solver: print("searching", flush=True) or check(solver)
CATALOGUE["example"] = claim_of(pigeonhole(20))
main(["prove", "example", "halving"])
"""
    root = __file__.rpartition("tests")[0] or "."
    command = [sys.executable, "-c", program]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "searching\n"
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.3)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
            assert process.stdout.read() == ""
        finally:
            process.kill()
