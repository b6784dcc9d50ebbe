"""The LP of the whole instance, which gives the first bound and the start of each search."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction

from setcover_verify.model.errors import LimitError
from setcover_verify.relaxation.certify import NEAR_ENOUGH, relax, rounded_dual
from setcover_verify.relaxation.float_lp import NOISE, TOLERANCE, NumericalError
from setcover_verify.runtime import work
from setcover_verify.runtime.deadline import Deadline, OutOfTimeError
from setcover_verify.runtime.tasks import Task

from .attempt import Attempt

_WORK_A_TURN = 300_000  # most LPs end within one turn, and so never share the core
_SECONDS_TO_SAVE_A_DUAL = 1  # after the time limit, for one exact pricing
_WORK_TO_SAVE_A_DUAL = 3 * 10**8  # of the kernel, which takes about that second


def precise_lp(attempt: Attempt) -> Task[None]:
    best = attempt.best
    try:
        dual, _, fractional = relax(best.types, attempt.master, exact=attempt.exact_lp)
    except LimitError as error:
        if attempt.exact_lp or isinstance(error, OutOfTimeError):
            raise
        return  # exact pricing is out of reach; the volume bound stands
    best.offer_dual(dual)
    if attempt.exact_lp:
        best.fractional = fractional
    attempt.whole = fractional.whole_part()
    uneven = (p for p, amount in fractional.patterns.items() if amount % fractional.scale)
    best.offer_completed(attempt.whole)
    best.offer(attempt.whole + Counter(uneven))
    yield


def start_rough_lp(attempt: Attempt) -> Task[None]:
    attempt.master.pose(attempt.types.demands)
    _rough_turn(attempt)
    yield


def finish_rough_lp(attempt: Attempt) -> Task[None]:
    while attempt.lp_is_unfinished:
        _rough_turn(attempt)
        yield


def _rough_turn(attempt: Attempt) -> None:
    """Column generation, only until the rounded-up bound can rise no further."""
    best, master = attempt.best, attempt.master

    def settled(lower: float, value: float) -> bool:
        bound = best.totals.at_least(Fraction(lower - NOISE) * master.largest)
        near = NEAR_ENOUGH if master.is_struggling else NOISE
        return bound >= best.cost or master.relative(bound) >= value - near

    pause, attempt.lp_is_unfinished = work.done() + _WORK_A_TURN, False
    with suppress(NumericalError):
        optimal = master.optimise(lambda *bounds: work.done() > pause or settled(*bounds))
        attempt.whole = master.whole_part()
        if not optimal and not settled(master.lower, master.value):
            attempt.lp_is_unfinished = True
            best.offer_completed(attempt.whole)  # in case the time runs out first
        elif master.lower > master.relative(best.lower) + TOLERANCE:
            best.offer_dual(rounded_dual(master, master.center))


def save_unfinished_dual(attempt: Attempt) -> None:
    """Column generation that is cut short still has a dual."""
    if not attempt.has_master:
        return
    best, master = attempt.best, attempt.master
    if master.caps == best.types.demands and master.lower > master.relative(best.lower):
        master.deadline = Deadline(_SECONDS_TO_SAVE_A_DUAL)
        with suppress(LimitError):
            best.offer_dual(rounded_dual(master, master.center, _WORK_TO_SAVE_A_DUAL))
