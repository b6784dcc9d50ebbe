"""`solve`: an optimal cover with its proof."""

from contextlib import suppress

from setcover_verify.evidence.covers import exact_cover
from setcover_verify.evidence.records import Audit, Bounds, Chains, Evidence
from setcover_verify.evidence.result import Result, certified, require_instance, unfit_item
from setcover_verify.model.errors import LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.progress import tell

from .incumbent import Incumbent
from .schedule import close_gap


def solve(instance: Instance, *, time_limit: float | None = None, exact_lp: bool = False) -> Result:
    """An optimal cover, with a proof that the kernel has accepted.

    At the time limit (in seconds), or where no proof is within the kernel's limits, the status is
    `feasible` and the best cover and bound are certified. A first greedy cover and the final
    check are made however short the limit. With `exact_lp`, the certificate also
    proves the LP's exact optimum, `lp_value`, if time allows; LimitError if that is out of reach.
    """
    require_instance(instance)
    deadline = Deadline(time_limit)
    if (item := unfit_item(instance)) is not None:
        return certified(instance, Evidence(unfit_item=item))
    types, type_of = instance.merged()
    best = Incumbent(types)
    close_gap(best, deadline, exact_lp=exact_lp)
    return certify_best(instance, type_of, best)


def certify_best(
    instance: Instance,
    type_of: list[int],
    best: Incumbent,
    audit: Audit | None = None,
    order: Chains | None = None,
) -> Result:
    tell("checking the certificate")
    cover = exact_cover(instance, type_of, best.cover)
    bounds = Bounds(best.dual, best.proof, best.fractional, order)
    if best.proof is not None:
        with suppress(LimitError):  # too long to check: the dual's bound still stands
            return certified(instance, Evidence(cover, bounds, audit))
    return certified(instance, Evidence(cover, bounds._replace(proof=None), audit))
