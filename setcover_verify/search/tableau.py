"""A textbook simplex tableau in Python integers. It shares nothing with the compiled search."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm


def maximise(
    objective: Sequence[int], constraints: Sequence[tuple[Sequence[int], Fraction | int]]
) -> tuple[Fraction, list[Fraction]]:
    """The optimum of a bounded max{c·x : a·x ≤ b for each (a, b), x ≥ 0} with b ≥ 0, and its x."""
    scale = lcm(*(limit.denominator for _, limit in constraints))
    rows = [[*row, int(limit * scale)] for row, limit in constraints]
    rows.append([*(-gain for gain in objective), 0])
    count = len(objective)
    free, basic = list(range(count)), list(range(count, count + len(constraints)))
    determinant = 1
    # Bland's rule: the lowest-numbered variable enters, and leaves among ties.
    while improving := [column for column in range(count) if rows[-1][column] < 0]:
        column = min(improving, key=free.__getitem__)
        *_, leaving = min(
            (Fraction(row[-1], row[column]), basic[index], index)
            for index, row in enumerate(rows[:-1])
            if row[column] > 0
        )
        chosen, step = rows[leaving], rows[leaving][column]
        for row in rows:
            if row is not chosen:
                factor = row[column]
                row[:] = [
                    (entry * step - factor * other) // determinant
                    for entry, other in zip(row, chosen, strict=True)
                ]
                row[column] = -factor
        chosen[column], determinant = determinant, step
        free[column], basic[leaving] = basic[leaving], free[column]
    values = [Fraction(row[-1], determinant * scale) for row in rows]
    solution = dict(zip(basic, values, strict=False))
    return values[-1], [solution.get(variable, Fraction(0)) for variable in range(count)]
