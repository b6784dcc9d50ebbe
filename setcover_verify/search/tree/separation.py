"""Are there sizes under which the admitted sets fit a bin and the excluded ones do not?

By Farkas' lemma there are none exactly when some mixture of admitted sets equals a mixture of
excluded ones. This is phase one of the simplex method for such mixtures. It has a row for each
item, one that equates the two total weights, and one that makes the excluded weight 1. Its dual is
the sizes, minus the capacity, and the margin by which the excluded sets overflow.
"""

import numpy as np

from setcover_verify.runtime.jit import compiled

from .arrays import Ints, Longs
from .simplex import SUBSET_BITS, SUBSET_MASK, fill_subset_sums, pivot, unit_basis

# Any other column is named by its set plus 1, with a minus sign if the set is excluded.
_ARTIFICIAL = 0


@compiled
def separation_basis(items: int) -> Longs:
    basis = unit_basis(items + 2)
    basis[items + 1, 0] = 1
    return basis


@compiled
def separate(basis: Longs, least: Ints, most: Ints, absent: int, overflow: Longs) -> bool:
    """After True, `overflow` holds each subset's size less the capacity, for some such sizes."""
    items = len(basis) - 3
    vector = np.empty(items + 2, np.int64)
    while True:
        vector[:] = 0
        for row in range(items + 2):
            if basis[row, -1] == _ARTIFICIAL:
                for position in range(items + 2):
                    vector[position] += basis[row, position + 1]
        capacity, margin = -vector[items], vector[items + 1]
        if margin == 0:
            return False
        fill_subset_sums(vector[:items], overflow)
        best = 0
        for subset in range(len(overflow)):
            excess = overflow[subset] - capacity
            overflow[subset] = excess
            gain = (most[subset] < absent) * excess + (least[subset] == absent) * (margin - excess)
            best = max(best, (gain << SUBSET_BITS) | subset)
        if best >> SUBSET_BITS == 0:
            return True
        excluded = least[best & SUBSET_MASK] == absent
        sign = -1 if excluded else 1
        for item in range(items):
            vector[item] = sign * ((best >> item) & 1)
        vector[items] = sign
        vector[items + 1] = excluded
        pivot(basis, vector, sign * ((best & SUBSET_MASK) + 1))
