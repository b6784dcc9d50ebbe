"""Finding violated {0, 1/2}-cuts.

If the demands of some types have an odd sum, a cover has a surplus of them or uses a pattern that
holds an odd number of them. An LP solution may have less than one of these in all.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from setcover_verify.model.order import members
from setcover_verify.model.reading import Pattern
from setcover_verify.relaxation.float_lp import WHOLE

_LEAST_VIOLATION = 0.1  # weaker cuts are many, and seldom raise the LP


def odd_subsets(
    used: Mapping[Pattern, float], demands: Sequence[int], most: int
) -> list[list[int]]:
    """Sets of types whose cut the solution violates, by Gaussian elimination modulo 2."""
    covered: Counter[int] = Counter()
    for pattern, amount in used.items():
        covered.update({item: copies * amount for item, copies in pattern})
    surplus = {((i, 1),): covered[i] - d for i, d in enumerate(demands) if covered[i] > d + WHOLE}
    used = Counter(used) + Counter(surplus)
    patterns = sorted(used, key=used.__getitem__, reverse=True)
    amounts = [used[pattern] for pattern in patterns]
    # For a set of types: the patterns that hold an odd number of them, and its demand's parity.
    rows = {item: [1 << item, 0, demand % 2] for item, demand in enumerate(demands)}
    for column, pattern in enumerate(patterns):
        for item, copies in pattern:
            rows[item][1] |= copies % 2 << column
    found: dict[int, float] = {}
    for column in range(len(patterns)):
        odd = [item for item, row in rows.items() if row[1] >> column & 1]
        if not odd:
            continue
        first = min(odd, key=lambda item: rows[item][0].bit_count() + rows[item][1].bit_count())
        pivot = rows.pop(first)
        for item in odd:
            if item != first:
                rows[item] = subset, holders, parity = [
                    a ^ b for a, b in zip(rows[item], pivot, strict=True)
                ]
                if (
                    parity
                    and (weight := sum(amounts[k] for k in members(holders))) < 1 - _LEAST_VIOLATION
                ):
                    found[subset] = (1 - weight) / subset.bit_count() ** 0.5
    return [list(members(s)) for s in sorted(found, key=found.__getitem__, reverse=True)[:most]]
