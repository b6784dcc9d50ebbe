"""Families, optima and LP values, from the paper's definitions. Nothing here uses the package.

A family is a dict from each of its non-empty sets, as a frozenset, to its cost.
"""

from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations, combinations_with_replacement, pairwise, product


@cache
def sets_of(items):
    sizes = range(1, items + 1)
    return [frozenset(s) for size in sizes for s in combinations(range(items), size)]


def pairs_of(chains):
    """(larger, smaller)"""
    spans = pairwise(accumulate(chains, initial=0))
    return [pair for start, end in spans for pair in combinations(range(start, end), 2)]


def _after_one_change(subset, pairs):
    yield from (subset - {item} for item in subset if len(subset) > 1)
    yield from (subset - {i} | {j} for i, j in pairs if i in subset and j not in subset)


@cache
def families(chains, max_set_size, costs):
    """Dropping or replacing an item gives a set that costs no more. Every item has a set."""
    pairs, found = pairs_of(chains), [{}]
    for subset in sorted(sets_of(sum(chains)), key=lambda s: (len(s), -sum(s))):
        lower, grown = list(_after_one_change(subset, pairs)), []
        for family in found:
            if len(subset) > 1:
                grown.append(family)
            if len(subset) <= max_set_size and all(other in family for other in lower):
                least = max((family[other] for other in lower), default=0)
                grown += [family | {subset: cost} for cost in costs if cost >= least]
        found = grown
    return found


@cache
def packings(items, max_set_size):
    """Sizes up to 5 give every threshold function of five variables."""
    found = set()
    for sizes in combinations_with_replacement(range(5, -1, -1), items):
        loads = {subset: sum(sizes[i] for i in subset) for subset in sets_of(items)}
        for capacity in range(sizes[0], sum(sizes) + 1):
            found.add(tuple(subset for subset, load in loads.items() if load <= capacity))
    fitting = sorted(found, key=lambda sets: [sorted(s) for s in sets])
    return [dict.fromkeys(sets, 1) for sets in fitting if max(map(len, sets)) <= max_set_size]


def width(family, items):
    """The fewest chains of any order that the family respects."""

    def replaces(j, i):
        sets = (s for s in family if i in s and j not in s)
        return all(family.get(s - {i} | {j}, family[s] + 1) <= family[s] for s in sets)

    apart = [p for p in combinations(range(items), 2) if not (replaces(*p) or replaces(*p[::-1]))]
    return next(
        count
        for count in range(1, items + 1)
        if any(
            all(chain[i] != chain[j] for i, j in apart)
            for chain in product(range(count), repeat=items)
        )
    )


def cover_costs(family, items):
    """The cheapest cover of each set."""
    best = {frozenset(): 0}
    for subset in sets_of(items):
        best[subset] = min(w + best[subset - s] for s, w in family.items() if min(subset) in s)
    return best


def optimum(family, items):
    return cover_costs(family, items)[frozenset(range(items))]


def lp_value(family, items):
    return sum(best_dual(family, items))


def best_dual(family, items):
    """By the simplex method with Bland's rule on a dictionary."""
    needed = [s for s, w in family.items() if not any(s < t and v <= w for t, v in family.items())]
    rows = [[Fraction(i in s) for i in range(items)] + [Fraction(family[s])] for s in needed]
    rows.append([Fraction(-1)] * items + [Fraction(0)])
    free, basic = list(range(items)), list(range(items, items + len(needed)))
    while rising := [c for c in range(items) if rows[-1][c] < 0]:
        c = min(rising, key=free.__getitem__)
        limits = [(row[-1] / row[c], basic[r], r) for r, row in enumerate(rows[:-1]) if row[c] > 0]
        r = min(limits)[2]
        entry, rows[r][c] = rows[r][c], Fraction(1)
        rows[r] = [value / entry for value in rows[r]]
        for k, row in enumerate(rows):
            if k != r and (factor := row[c]):
                row[c] = 0
                rows[k] = [a - factor * b for a, b in zip(row, rows[r], strict=True)]
        free[c], basic[r] = basic[r], free[c]
    return [rows[basic.index(i)][-1] if i in basic else Fraction(0) for i in range(items)]


def maximal(listed):
    """Those for which no other family has each of their sets at no higher cost."""
    kept = []
    for family in sorted(listed, key=lambda f: (-len(f), sum(f.values()))):
        if not any(all(other.get(s, w + 1) <= w for s, w in family.items()) for other in kept):
            kept.append(family)
    return kept


@cache
def largest(items, most_chains, max_set_size, costs, bin_packing):
    """The largest gap and ratio. Beyond one chain, every family on the items is looked at."""
    if bin_packing:
        listed = packings(items, max_set_size)
    elif most_chains == 1:
        listed = families((items,), max_set_size, costs)
    else:
        everything = families((1,) * items, max_set_size, costs)
        listed = [family for family in everything if width(family, items) <= most_chains]
    values = [(optimum(family, items), lp_value(family, items)) for family in listed]
    return max(t - lp for t, lp in values), max(t / lp if t else 1 for t, lp in values)
