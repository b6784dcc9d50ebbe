"""Raising the proved bound, one budget at a time."""

from fractions import Fraction
from functools import partial
from typing import cast

from setcover_verify.evidence.records import CountsStep, ListStep, SlotsStep, Step
from setcover_verify.kernel.bounds.columns import Listed, Slots
from setcover_verify.kernel.certificate import least_version
from setcover_verify.model.kinds import Generators
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number
from setcover_verify.optimum.attempt import Attempt
from setcover_verify.optimum.goal import Goal
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.optimum.program import Program
from setcover_verify.relaxation.certify import started_master
from setcover_verify.relaxation.master import Master
from setcover_verify.runtime import work
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.tasks import Task

from .branching import BranchAndBound
from .prover import FEW_PATTERNS, refuting

# Of the largest cost. Near the bound few patterns matter, and a cover there is nearly optimal.
_FIRST_REACH = Fraction(1, 64)
_RESTATING_WORK = 300_000  # a few hundred nodes
_REACH_GROWTH = 4  # each search starts afresh, so there should be few


def raise_bound(attempt: Attempt) -> Task[None]:
    best, types = attempt.best, attempt.types
    if isinstance(types, Generators):
        decide = partial(_decide_over_slots, Program(Slots(types), types.demands), attempt.deadline)
    else:
        own = Master(types, attempt.deadline)
        own.add(attempt.master.patterns)
        decide = partial(_decide, own)
    reach = attempt.master.largest * _FIRST_REACH
    while not best.is_settled:
        yield from decide(best, min(best.budget, best.totals.at_most(best.lower + reach)))
        reach *= _REACH_GROWTH


def _decide_over_slots(
    program: Program, deadline: Deadline, best: Incumbent, budget: Number
) -> Task[None]:
    steps = yield from BranchAndBound(program, budget, deadline).run(best)
    best.offer_proof(min(budget, best.budget), [SlotsStep(), *cast(list[Step], steps)].copy)


def raise_by_forced_splits(attempt: Attempt) -> Task[None]:
    """Dominance alone may shrink the instance to a core whose LP is quick."""
    own = started_master(attempt.types, attempt.deadline, attempt.best.cover)
    yield from _decide(own, attempt.best, attempt.best.lower, only_if_reducible=True)


def restate_in_format_1(best: Incumbent, deadline: Deadline) -> None:
    """Replace a proof that counts bins by one that earlier releases read, if that is quick."""
    types, proof = best.types, best.bounds().proof
    if (
        proof is None
        or not isinstance(proof.steps[0], CountsStep)
        or least_version(types.to_dict()) > 1
    ):
        return
    types, until = cast(Packing, types), work.done() + _RESTATING_WORK
    goal = Goal(types.demands, best.totals.below(best.lower), best.dual)
    if goal.sampler(types).count(FEW_PATTERNS) < FEW_PATTERNS:
        program = Program(Listed(goal.candidates(types, goal.demands)), goal.demands)
        search = BranchAndBound(program, goal.budget, deadline).run()
        try:
            while work.done() < until:
                next(search)
        except StopIteration as stop:
            best.restate([ListStep(goal.dual), *stop.value])


def _decide(
    master: Master, best: Incumbent, budget: Number, *, only_if_reducible: bool = False
) -> Task[None]:
    """Decide whether a cover within the budget exists, unless that becomes known meanwhile."""
    task = refuting(master, budget, only_if_reducible=only_if_reducible)
    try:
        while best.lower <= budget < best.cost:
            yield next(task)
    except StopIteration as stop:
        if isinstance(stop.value, list):
            best.offer_proof(budget, stop.value.copy)
        else:
            best.offer(stop.value)
