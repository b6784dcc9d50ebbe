"""`audit`: a certified verdict on another solver's output."""

from collections import Counter
from contextlib import suppress
from typing import Any

from setcover_verify.evidence.records import Audit, Evidence
from setcover_verify.evidence.result import Result, certified, require_instance
from setcover_verify.evidence.solution import Solution, as_solution
from setcover_verify.model.cover import judge, with_bins_stated
from setcover_verify.model.errors import LimitError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Pattern, as_pattern
from setcover_verify.orders.chains import chain_cover
from setcover_verify.relaxation.certify import relax, started_master
from setcover_verify.runtime.deadline import Deadline

from .incumbent import Incumbent
from .schedule import close_gap
from .solving import certify_best


def audit(
    instance: Instance,
    solution: Solution | Any,
    *,
    allow_surplus: bool = True,
    time_limit: float | None = None,
) -> Result:
    """Judge a Solution, either JSON form of one, or lists of item numbers.

    The status is `invalid` with a reason, `optimal`, `suboptimal` with a cheaper cover as the
    result's solution, or `feasible` if neither was shown within the time limit (in seconds).
    Raises InputError if the solution is malformed.
    """
    require_instance(instance)
    deadline, submission = Deadline(time_limit), as_solution(solution)
    part = Audit(with_bins_stated(instance, submission), bool(allow_surplus))
    try:
        judge(instance, submission, bool(allow_surplus))
    except MisfitError:
        return certified(instance, Evidence(audit=part))

    types, type_of = instance.merged()
    best = Incumbent(types)
    best.offer(_as_types(submission, type_of))
    close_gap(best, deadline)
    order = chain_cover(types)
    result = certify_best(instance, type_of, best, audit=part, order=order)
    if result.within_bound is None:  # the verdict turns on the LP's exact value
        with suppress(LimitError):
            relaxation = relax(types, started_master(types, deadline), exact=True)
            best.offer_dual(relaxation.dual)
            best.fractional = relaxation.fractional
            return certify_best(instance, type_of, best, audit=part, order=order)
    return result


def _as_types(solution: Solution, type_of: list[int]) -> Counter[Pattern]:
    cover: Counter[Pattern] = Counter()
    for items, times, _ in solution.patterns:
        counts: Counter[int] = Counter()
        for item, copies in items:
            counts[type_of[item]] += copies
        cover[as_pattern(counts)] += times
    for item, copies in solution.rejected:
        cover[((type_of[item], 1),)] += copies
    del cover[()]
    return +cover
