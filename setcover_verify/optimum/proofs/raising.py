"""Raising the proved bound, one budget at a time."""

from fractions import Fraction

from setcover_verify.model.reading import Number
from setcover_verify.optimum.attempt import Attempt
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.relaxation.certify import started_master
from setcover_verify.relaxation.master import Master
from setcover_verify.runtime.tasks import Task

from .prover import refuting

# Of the largest cost. Near the bound few patterns matter, and a cover there is nearly optimal.
_FIRST_REACH = Fraction(1, 64)
_REACH_GROWTH = 4  # each search starts afresh, so there should be few


def raise_bound(attempt: Attempt) -> Task[None]:
    best, own = attempt.best, Master(attempt.types, attempt.deadline)
    own.add(attempt.master.patterns)
    reach = own.largest * _FIRST_REACH
    while not best.is_settled:
        yield from _decide(own, best, min(best.budget, best.totals.at_most(best.lower + reach)))
        reach *= _REACH_GROWTH


def raise_by_forced_splits(attempt: Attempt) -> Task[None]:
    """Dominance alone may shrink the instance to a core whose LP is quick."""
    own = started_master(attempt.types, attempt.deadline, attempt.best.cover)
    yield from _decide(own, attempt.best, attempt.best.lower, only_if_reducible=True)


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
