"""A dual from the interior of the optimal face, under which few patterns are tight."""

from collections.abc import Sequence

import numpy as np

from setcover_verify.kernel.bounds.duals import Dual

from .certify import rounded_dual
from .float_lp import NumericalError
from .master import Master

_VERTICES = 12  # each takes an LP, and halves the patterns that are tight by chance
_NUDGE = 1e-4  # of a demand: far above the tolerance, yet within the optimal face


def interior_dual(master: Master, demands: Sequence[int], fallback: Dual) -> Dual:
    """The mean of the optimal duals for slightly perturbed demands.

    A pattern is tight under the mean only if it is tight under each of them.
    """
    random = np.random.default_rng(0)
    points = []
    try:
        master.pose(demands)
        wanted = np.array(demands, np.float64)
        for _ in range(_VERTICES // 2):
            direction = random.uniform(-_NUDGE, _NUDGE, len(wanted)) * (wanted > 0)
            for sign in (1, -1):
                master.set_sides(wanted + sign * direction)
                master.optimise()
                points.append(master.center)
    except NumericalError:
        return fallback
    return rounded_dual(master, np.mean(points, axis=0))
