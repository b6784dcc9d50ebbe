"""`solve`: an optimal cover with its proof."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest

from setcover_verify.evidence.covers import exact_cover
from setcover_verify.evidence.records import Audit, Chains, Evidence, Shortage
from setcover_verify.evidence.result import Result, certified, require_instance, unfit_item
from setcover_verify.model.errors import InputError, LimitError
from setcover_verify.model.instance import Instance, Part
from setcover_verify.runtime.deadline import Deadline, OutOfTimeError
from setcover_verify.runtime.errands import with_workers
from setcover_verify.runtime.interrupts import stoppable
from setcover_verify.runtime.memory import without_collection
from setcover_verify.runtime.progress import tell

from .incumbent import Incumbent
from .schedule import close_gap
from .scip_engine import scip_optimum


def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    exact_lp: bool = False,
    engine: str = "default",
    workers: int = 1,
) -> Result:
    """An optimal cover, with a proof that the kernel has accepted.

    At the time limit (in seconds), or where no proof is within the kernel's limits, the status is
    `feasible` and the best cover and bound are certified. A first greedy cover and the final
    check are made however short the limit. With `exact_lp`, the certificate also
    proves the LP's exact optimum, `lp_value`, if time allows; LimitError if that is out of reach.
    Too little stock gives the status `infeasible`, or LimitError if that stays undecided.
    With the engine "scip", SCIP's branch and bound finds the cover, and `scip_optimum` is its
    word. The status is still what the kernel derives.
    Up to `workers` cores are used. The result is the same, unless the time limit cuts it off.
    """
    require_instance(instance)
    if engine not in ("default", "scip"):
        raise InputError(f"engine is {engine!r}, but must be 'default' or 'scip'")
    deadline = Deadline(time_limit)
    if (item := unfit_item(instance)) is not None:
        return certified(instance, Evidence(unfit_item=item))
    parts = instance.parts()
    bests = [Incumbent(part.types) for part in parts]
    with stoppable(), with_workers(workers):
        said = scip_optimum(bests, deadline) if engine == "scip" else None
        close_gaps(bests, deadline, exact_lp=exact_lp)
    for number, best in enumerate(bests):
        if best.is_settled and not best.has_cover:
            return certified(instance, Evidence(shortage=Shortage(number, best.proof())))
    if not all(best.has_cover for best in bests):
        raise OutOfTimeError("no cover within the stock was found, nor a proof that there is none")
    return replace(certify_best(instance, parts, bests), scip_optimum=said)


@stoppable()
def close_gaps(bests: Sequence[Incumbent], deadline: Deadline, *, exact_lp: bool = False) -> None:
    """Each material gets an equal share of the time, and the hard ones then share what is left."""
    waiting = sorted(bests, key=lambda best: len(best.types.demands))
    for _ in range(2 if len(bests) > 1 and deadline.left < math.inf else 1):
        for done, best in enumerate(waiting):
            close_gap(best, Deadline(deadline.left / (len(waiting) - done)), exact_lp=exact_lp)
            if best.is_settled and not best.has_cover:
                return
        waiting = [best for best in waiting if not best.is_settled]


@without_collection()
def certify_best(
    instance: Instance,
    parts: Sequence[Part],
    bests: Sequence[Incumbent],
    audit: Audit | None = None,
    orders: Sequence[Chains] = (),
) -> Result:
    tell("checking the certificate")
    cover = exact_cover(instance, ((p.type_of, b.cover) for p, b in zip(parts, bests, strict=True)))

    def evidence(with_proof: bool) -> Evidence:
        bounds = (best.bounds(with_proof=with_proof) for best in bests)
        return Evidence(cover, [b._replace(order=o) for b, o in zip_longest(bounds, orders)], audit)

    with suppress(LimitError):  # a proof too long to check: the duals' bounds still stand
        return certified(instance, evidence(True))
    return certified(instance, evidence(False))
