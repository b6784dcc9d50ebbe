"""A spare core changes when work is done, and nothing else."""

import threading

import pytest

import setcover_verify as sv
from setcover_verify.runtime import work
from setcover_verify.runtime.deadline import NEVER, OutOfTimeError
from setcover_verify.runtime.errands import errand, with_workers
from setcover_verify.runtime.tasks import finish, in_turns
from tests.cli.helpers import EXAMPLES, run_json
from tests.instances import bins


def turns_taken(workers):
    turns, threads = [], set()

    def search(_):
        threads.add(threading.current_thread())
        work.charge(5000)
        return "found"

    def sending():
        for expected in (1000, 9000, 0):
            turns.append((yield from errand(search, expected, NEVER)))

    def counting():
        for turn in range(40):
            work.charge(400)
            turns.append(turn)
            yield

    with with_workers(workers):
        finish(in_turns(sending(), counting()))
    return turns, threads


def test_answers_arrive_at_the_same_turn():
    (alone, own), (helped, others) = turns_taken(1), turns_taken(2)
    assert alone == helped
    assert 0 < alone.index("found") < 5
    assert own == {threading.current_thread()}
    assert others - own


def test_an_errand_that_is_no_longer_wanted_is_stopped():
    stopped = []

    def endless(deadline):
        with pytest.raises(OutOfTimeError):
            while True:
                deadline.check()
        stopped.append(True)

    with with_workers(2):
        task = errand(endless, 0, NEVER)
        next(task)
        task.close()
    assert stopped
    assert NEVER.left


@pytest.mark.parametrize("workers", [0, -1, 1.5, True, None])
def test_workers_are_a_whole_number_from_one(workers):
    with pytest.raises(sv.InputError, match="workers"):
        sv.solve(bins(10, 4), workers=workers)


def test_the_command_gives_the_same_answer():
    job = EXAMPLES / "cutting_stock.json"
    assert run_json("solve", job, "--workers", "2") == run_json("solve", job)
