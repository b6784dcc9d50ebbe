"""`audit`: a certified verdict on another solver's output."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from setcover_verify.evidence.records import Audit, Evidence
from setcover_verify.evidence.result import Result, certified, require_instance
from setcover_verify.evidence.solution import Solution, as_solution, warn_of_repricing
from setcover_verify.model.cover import Use, judge, with_bins_stated
from setcover_verify.model.errors import LimitError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Pattern, as_pattern
from setcover_verify.orders.chains import chain_cover
from setcover_verify.relaxation.certify import relax, started_master
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.errands import with_workers
from setcover_verify.runtime.interrupts import stoppable
from setcover_verify.runtime.memory import without_collection

from .incumbent import Incumbent
from .solving import certify_best, close_gaps


def audit(
    instance: Instance,
    solution: Solution | Any,
    *,
    allow_surplus: bool = True,
    time_limit: float | None = None,
    workers: int = 1,
) -> Result:
    """Judge a Solution, either JSON form of one, or lists of item numbers.

    The status is `invalid` with a reason, `optimal`, `suboptimal` with a cheaper cover as the
    result's solution, or `feasible` if neither was shown within the time limit (in seconds).
    `workers` is as in `solve`. Raises InputError if the solution is malformed.
    """
    require_instance(instance)
    deadline = Deadline(time_limit)
    with without_collection():
        submission = as_solution(solution)
        stated = Audit(with_bins_stated(instance, submission), bool(allow_surplus))
        try:
            judge(instance, submission, bool(allow_surplus))
        except MisfitError:
            return certified(instance, Evidence(audit=stated))
        warn_of_repricing(instance, submission)
        parts = instance.parts()
        bests = [Incumbent(part.types) for part in parts]
        used = sum(use.times for use in submission.patterns if use.items)
        for (types, type_of), best in zip(parts, bests, strict=True):
            if len(parts) > 1 or used * min(types.cost_values(), default=0) < best.cost:
                best.offer(_as_types(submission, type_of))
    with with_workers(workers):
        close_gaps(bests, deadline)
    # Theorem 1 promises nothing where the stock can run out.
    binds = any(part.types.stock_can_bind for part in parts)
    orders = [] if binds else [chain_cover(part.types) for part in parts]
    result = certify_best(instance, parts, bests, stated, orders)
    if orders and result.within_bound is None:  # the verdict turns on the LP's exact value
        with suppress(LimitError), stoppable():
            for best in bests:
                dual, _, best.fractional = relax(
                    best.types, started_master(best.types, deadline), exact=True
                )
                best.offer_dual(dual)
            return certify_best(instance, parts, bests, stated, orders)
    return result


def _as_types(solution: Solution, type_of: Mapping[int, int]) -> Counter[Pattern]:
    """The patterns and rejections of one material."""
    cover: Counter[Pattern] = Counter()
    alone = (Use(((item, 1),), copies) for item, copies in solution.rejected)
    for items, times, _ in (*solution.patterns, *alone):
        if items and items[0][0] in type_of:
            counts: Counter[int] = Counter()
            for item, copies in items:
                counts[type_of[item]] += copies
            cover[as_pattern(counts)] += times
    return +cover
