"""`solve`: an optimal cover with its proof."""

from contextlib import suppress
from typing import Any

from ..deadline import Deadline
from ..kernel.errors import LimitError
from ..kernel.instance import Instance
from ..progress import tell
from ..result import Result, certified, cover_json, dual_json, require_instance, unfit_item
from .closing import close_gap
from .incumbent import Incumbent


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
        return certified(instance, unfit_item=item)
    types, type_of = instance.merged()
    best = Incumbent(types)
    close_gap(best, deadline, exact_lp=exact_lp)
    return certify_best(instance, type_of, best)


def certify_best(instance: Instance, type_of: list[int], best: Incumbent, **parts: Any) -> Result:
    tell("checking the certificate")
    parts |= {"cover": cover_json(instance, type_of, best.cover), "dual": dual_json(best.dual)}
    if best.proof is not None:
        with suppress(LimitError):  # too long to check: the dual's bound still stands
            return certified(instance, **parts, fractional=best.fractional, proof=best.proof)
    return certified(instance, **parts, fractional=best.fractional)
