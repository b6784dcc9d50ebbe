"""The revised simplex method in integers (Edmonds' fraction-free pivots). Nothing is rounded.

It is apart from `relaxation.exact_lp` on purpose: `Family` confirms each of this code's values with
that one, and this one has to run compiled, millions of times.

A basis of m rows is one array. Row r < m holds the basic value, row r of the inverse and the name
of the basic column; values and inverse are numerators over the determinant, which is at [m, 0].

int64 suffices. Up to signs the columns are 0/1 vectors, so by Hadamard a minor is below 2^19
in the 16 rows of the covering LP and below 2^23 in the 18 of the LP for sizes. A pivot multiplies
two minors. Costs are below 2^18, so a dual's numerator on a subset is below 2^45.
"""

import numpy as np

from setcover_verify.runtime.jit import compiled

from .arrays import Ints, Longs

# Pricing keeps a subset in the low bits of its gain: a plain maximum compiles to vector code.
SUBSET_BITS = 16
SUBSET_MASK = (1 << SUBSET_BITS) - 1


@compiled
def unit_basis(rows: int) -> Longs:
    """The identity, with all values 0."""
    basis = np.zeros((rows + 1, rows + 2), np.int64)
    for row in range(rows):
        basis[row, row + 1] = 1
    basis[rows, 0] = 1
    return basis


@compiled
def singleton_basis(items: int) -> Longs:
    basis = unit_basis(items)
    for item in range(items):
        basis[item, 0] = 1
        basis[item, -1] = 1 << item
    return basis


@compiled
def pivot(basis: Longs, column: Longs, name: int) -> None:
    """Bring a column in. The lexicographic ratio test rules out cycling."""
    rows = len(column)
    direction = np.zeros(rows, np.int64)
    leaving = -1
    for row in range(rows):
        for position in range(rows):
            direction[row] += basis[row, position + 1] * column[position]
        if direction[row] <= 0:
            continue
        if leaving < 0:
            leaving = row
            continue
        for position in range(rows + 1):
            ours = basis[row, position] * direction[leaving]
            theirs = basis[leaving, position] * direction[row]
            if ours != theirs:
                if ours < theirs:
                    leaving = row
                break
    determinant, step = basis[rows, 0], direction[leaving]
    for row in range(rows):
        if row != leaving:
            for position in range(rows + 1):
                cross = basis[row, position] * step - basis[leaving, position] * direction[row]
                basis[row, position] = cross // determinant
    basis[leaving, -1] = name
    basis[rows, 0] = step


@compiled
def fill_subset_sums(weights: Longs, sums: Longs) -> None:
    sums[0] = 0
    for item in range(len(weights)):
        half = 1 << item
        without, within, weight = sums[:half], sums[half : 2 * half], weights[item]
        for subset in range(half):
            within[subset] = without[subset] + weight


@compiled
def is_less(numerator: int, denominator: int, bound: Longs) -> bool:
    """Whole parts are compared first, so that no product exceeds that of the denominators."""
    whole, bound_whole = numerator // denominator, bound[0] // bound[1]
    if whole != bound_whole:
        return bool(whole < bound_whole)
    return bool((numerator % denominator) * bound[1] < (bound[0] % bound[1]) * denominator)


@compiled
def fill_dual(basis: Longs, costs: Ints, dual: Longs) -> None:
    """Numerators over the determinant."""
    for item in range(len(dual)):
        dual[item] = 0
        for row in range(len(dual)):
            dual[item] += costs[basis[row, -1]] * basis[row, item + 1]


@compiled
def solve_cover(basis: Longs, costs: Ints, sums: Longs) -> int:
    """Pivot to a cheapest fractional cover and return the numerator of its cost.

    Every subset is a column, so a basis stays feasible when costs change. Costs grow with the
    subset, so covering each item exactly once loses nothing. `sums` is scratch space.
    """
    items = len(basis) - 1
    vector = np.empty(items, np.int64)
    while True:
        fill_dual(basis, costs, vector)
        fill_subset_sums(vector, sums)
        determinant = basis[items, 0]
        best = 0
        for subset in range(len(sums)):
            gain = sums[subset] - costs[subset] * determinant
            best = max(best, (gain << SUBSET_BITS) | subset)
        if best >> SUBSET_BITS == 0:
            value: int = sums[-1]
            return value
        for item in range(items):
            vector[item] = (best >> item) & 1
        pivot(basis, vector, best & SUBSET_MASK)
