"""The moves that make a counterexample small, with the solver in this process."""

from itertools import product
from random import Random

import pytest

import setcover_verify as sv
from setcover_verify.evidence.solution import as_solution
from setcover_verify.testing.claims import Guarantee
from setcover_verify.testing.reducing.descent import Envelope, bulk, reduce
from setcover_verify.testing.reducing.least_sizes import least_sizes
from setcover_verify.testing.running.solver import Reply, Solver
from setcover_verify.testing.trials import Case, Subject
from tests.kernel import writing

from .solvers import first_fit_decreasing, greedy_sets, packing, singly


class InProcess(Solver):
    def __init__(self, function):
        self.function = function

    def ask(self, instance, time_limit):
        return Reply(as_solution(self.function(instance)))

    def stop(self):
        self.function = None


def reduced(solver, instance, *seen):
    subject, envelope, found = Subject(InProcess(solver), Guarantee(), True, 1), Envelope(), []

    def attempt(case):
        trial = subject.trial(case, 1)
        found.extend([trial.instance] if trial.fault else [])
        return trial if trial.fault else None

    for drawn in seen:
        envelope.include(drawn)
    reduce(attempt(Case(instance)), attempt, envelope)
    return min(found, key=bulk)


HUGE = packing(10**9, 410_000_001, 390_000_007, 300_000_000, 289_999_999, 309_999_993, 300_000_000)


def test_numbers_move_together():
    larger = packing(10**9, *HUGE.pieces, 10**9 - 5, 5, 10**9)
    small = reduced(first_fit_decreasing, larger)
    assert (small.capacity, sorted(small.pieces)) == (7, [2, 2, 2, 2, 3, 3])


def test_it_keeps_to_what_the_strategy_was_seen_to_draw():
    small = reduced(first_fit_decreasing, HUGE, HUGE, packing(100, *[20] * 5, 50))
    assert (small.capacity, len(small.pieces)) == (100, 6)
    assert 20 <= min(small.pieces) <= max(small.pieces) <= 50


@pytest.mark.parametrize(
    "data",
    [
        writing.shop([(900, 7, 9, "oak")], (300, 3, "oak"), (170, 1, "oak"), kerf=30, trim=60),
        writing.packing([900, "1/2"], ([300, "1/10"], 3), ([7, 0], 1), kind="vector_packing"),
        writing.packing(900, (300, 3, 9), (170, 1, 4), kind="rejection"),
    ],
    ids=lambda data: data["kind"],
)
def test_other_kinds_are_reduced_too(data):
    small = reduced(singly, sv.Instance.from_dict(data))
    assert (small.kind, len(small.pieces)) == (data["kind"], 2)
    assert small.capacity in (1, 2, 3, (1, 1), (2, 1), (1, 2), (2, 2))


def test_sets_elements_and_costs_go():
    sets = [([0, 1, 2], 700), ([3, 4, 5], 700), ([0, 1, 3, 4], 710), ([6], 5), ([5, 6], 9000)]
    small = reduced(greedy_sets, sv.Instance.from_dict(writing.system([1] * 7, *sets)))
    assert len(small.demands) <= 4
    assert len(small.generators) == 3
    assert max(small.cost_values()) <= 4


def test_least_sizes_keep_the_order_the_ties_and_what_fits():
    random = Random(0)
    for _ in range(8):
        sizes = random.choices([random.randint(1, 10**12) for _ in range(5)], k=6)
        new, capacity = least_sizes(sizes, 10**12)
        assert capacity < 100
        for (a, b), (c, d) in product(zip(sizes, new, strict=True), repeat=2):
            assert (a < c) == (b < d)
        for chosen in product((0, 1), repeat=6):
            before, after = (sum(map(int.__mul__, chosen, numbers)) for numbers in (sizes, new))
            assert (before <= 10**12) == (after <= capacity)
