"""From a rounding's own cover to a result whose cover is worth using.

The kernel accepts any cover that costs no more than the rounding's, so the guarantee stays. Effort
is counted in LP solves and never timed, so the same input gives the same cover.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from setcover_verify.evidence.covers import exact_cover
from setcover_verify.evidence.records import Bounds, Evidence
from setcover_verify.evidence.result import Result, certified
from setcover_verify.model.cover import judge
from setcover_verify.model.instance import Instance, Part
from setcover_verify.model.reading import Pattern
from setcover_verify.optimum.attempt import LARGE_DEMAND
from setcover_verify.optimum.covers.diving import dive
from setcover_verify.optimum.covers.repacking import repack
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.relaxation.certify import Relaxation
from setcover_verify.relaxation.master import Master
from setcover_verify.runtime.deadline import OutOfTimeError
from setcover_verify.runtime.interrupts import stoppable
from setcover_verify.runtime.progress import tell
from setcover_verify.runtime.tasks import finish, in_turns

# A dive may take as many LP solves as the rounding did, and so many more: a small LP is solved in
# fewer steps than it has patterns to fix.
_SPARE_LP_SOLVES = 300


class Rounded(NamedTuple):
    """A cover of the merged types, their LP, and what bounds its cost."""

    cover: Counter[Pattern]
    master: Master
    relaxation: Relaxation
    bounds: Bounds


def result_of(
    instance: Instance, parts: Sequence[Part], rounded: Sequence[Rounded], *, plain: bool
) -> Result:
    found = [[own.cover for own in rounded]]
    if not plain:
        with stoppable():
            found.append(list(map(_improved, rounded)))
    types_of = [part.type_of for part in parts]
    # Surplus pieces are dropped here, which can lower either cost.
    covers = [exact_cover(instance, zip(types_of, counts, strict=True)) for counts in found]
    costs = [judge(instance, cover)[0] for cover in covers]
    evidence = Evidence(covers[costs.index(min(costs))], [own.bounds for own in rounded])
    return replace(certified(instance, evidence), rounded_cost=costs[0])


def _improved(rounded: Rounded) -> Counter[Pattern]:
    """The best of first fit decreasing, the LP's whole part completed, a dive and local search."""
    tell("improving the cover")
    master, whole = rounded.master, rounded.relaxation.fractional.whole_part()
    best = Incumbent(master.instance)
    best.offer_dual(rounded.relaxation.dual)
    best.offer(rounded.cover)
    best.offer_completed(whole)
    limit = 2 * master.iterations + _SPARE_LP_SOLVES
    with suppress(OutOfTimeError):
        for _ in in_turns(dive(master, best, whole, 0)):
            if master.iterations > limit:
                break
        if not best.is_settled and master.deadline.left:
            finish(repack(best, 1, whole if sum(master.instance.demands) > LARGE_DEMAND else None))
    return best.cover
