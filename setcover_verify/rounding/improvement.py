"""From a rounding's own cover to a result whose cover is worth using.

The kernel accepts any cover that costs no more than the rounding's, so the guarantee stays. Effort
is counted in LP solves and never timed, so the same input gives the same cover.
"""

from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

from ..kernel.cover import Cover, judge
from ..kernel.instance import Instance
from ..kernel.reading import Pattern
from ..optimum.diving import dive
from ..optimum.incumbent import Incumbent
from ..optimum.repacking import repack
from ..optimum.tasks import finish, in_turns
from ..progress import tell
from ..relaxation.certify import Relaxation
from ..relaxation.master import Master
from ..result import Result, certified, cover_json, dual_json

# A dive may take as many LP solves as the rounding did, and so many more: a small LP is solved in
# fewer steps than it has patterns to fix.
_SPARE_LP_SOLVES = 300


class Rounded(NamedTuple):
    """A cover of the merged types, their LP, and the parts of a certificate that bound its cost."""

    cover: Counter[Pattern]
    master: Master
    relaxation: Relaxation
    evidence: dict[str, Any]


def result_of(instance: Instance, rounded: Rounded, *, plain: bool) -> Result:
    _, type_of = instance.merged()
    found = [rounded.cover] if plain else [rounded.cover, _improved(rounded)]
    # Surplus pieces are dropped here, which can lower either cost.
    covers = [cover_json(instance, type_of, counts) for counts in found]
    costs = [judge(instance, Cover.from_dict(cover))[0] for cover in covers]
    cover, dual = covers[costs.index(min(costs))], dual_json(rounded.relaxation.dual)
    result = certified(instance, cover=cover, dual=dual, **rounded.evidence)
    return replace(result, rounded_cost=costs[0])


def _improved(rounded: Rounded) -> Counter[Pattern]:
    """The best of first fit decreasing, the LP's whole part completed, a dive and local search."""
    tell("improving the cover")
    master, whole = rounded.master, rounded.relaxation.fractional.whole_part()
    best = Incumbent(master.instance)
    best.offer_dual(rounded.relaxation.dual)
    best.offer(rounded.cover)
    best.offer_completed(whole)
    limit = 2 * master.iterations + _SPARE_LP_SOLVES
    for _ in in_turns(dive(master, best, whole, 0)):
        if master.iterations > limit:
            break
    if not best.is_optimal:
        finish(repack(best, 1, whole if sum(master.instance.demands) > 1000 else None))
    return best.cover
