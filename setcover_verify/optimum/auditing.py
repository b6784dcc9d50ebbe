"""`audit`: a certified verdict on another solver's output."""

from collections import Counter
from contextlib import suppress
from typing import Any

from ..chains import chain_cover
from ..deadline import Deadline
from ..kernel.cover import judge, with_bins_stated
from ..kernel.errors import LimitError, MisfitError
from ..kernel.instance import Instance
from ..kernel.reading import Pattern, as_pattern
from ..relaxation.certify import relax, started_master
from ..result import Result, certified, require_instance
from ..solution import Solution, as_solution
from .closing import close_gap
from .incumbent import Incumbent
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
    stated = with_bins_stated(instance, submission).to_dict()
    part = {"solution": stated, "allow_surplus": bool(allow_surplus)}
    try:
        judge(instance, submission, bool(allow_surplus))
    except MisfitError:
        return certified(instance, audit=part)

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
            best.fractional = relaxation.fractional.to_json()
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
