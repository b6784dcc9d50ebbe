"""gap(n, d, k) from its definition, with the order left to z3: no chains, no maximal families."""

from itertools import combinations, permutations

import pytest
import z3

from setcover_verify.search import largest_gap


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [items[:1], *rest]
        for index, part in enumerate(rest):
            yield [*rest[:index], items[:1] + part, *rest[index + 1 :]]


def all_families(count, width, max_set_size):
    """A solver over every order, family and fractional cover; a bound on the optimum; the cost."""
    items = tuple(range(count))
    sets = [s for size in range(1, count + 1) for s in combinations(items, size)]
    holds = {s: z3.Bool(f"holds{s}") for s in sets}
    amount = {s: z3.Real(f"amount{s}") for s in sets}
    above = {pair: z3.Bool(f"above{pair}") for pair in permutations(items, 2)}
    at_most_optimum = z3.Int("at_most_optimum")
    solver = z3.Solver()
    # Every partial order can be numbered from the top down.
    solver.add([z3.Not(above[j, i]) for i, j in combinations(items, 2)])
    for i, j, k in combinations(items, 3):
        solver.add(z3.Implies(z3.And(above[i, j], above[j, k]), above[i, k]))
    for group in combinations(items, width + 1):
        solver.add(z3.Or([above[pair] for pair in combinations(group, 2)]))
    for s in sets:
        solver.add(amount[s] >= 0, z3.Or(holds[s], amount[s] == 0))
        if len(s) == 1 or len(s) > max_set_size:
            solver.add(holds[s] == (len(s) == 1))
        for i in s:
            rest = tuple(item for item in s if item != i)
            if rest:
                solver.add(z3.Implies(holds[s], holds[rest]))
            for j in set(items) - set(s):
                replaced = tuple(sorted((*rest, j)))
                solver.add(z3.Implies(z3.And(holds[s], above[i, j]), holds[replaced]))
    solver.add([z3.Sum([amount[s] for s in sets if item in s]) >= 1 for item in items])
    for parts in partitions(items):
        solver.add(z3.Implies(z3.And([holds[p] for p in parts]), at_most_optimum <= len(parts)))
    return solver, z3.ToReal(at_most_optimum), z3.Sum(list(amount.values()))


@pytest.mark.parametrize(
    "limits",
    [(n, d, k) for n in (2, 3, 4) for d in range(1, n + 1) for k in range(2, n + 1)]
    + [(5, 1, 2), (5, 1, 3), (5, 1, 5), (5, 2, 2)],
    ids=str,
)
def test_the_values_are_attained_and_not_exceeded(limits):
    result = largest_gap(*limits)
    solver, optimum, fractional = all_families(*limits)
    for excess in (
        optimum - fractional - z3.RealVal(str(result.gap)),
        optimum - fractional * z3.RealVal(str(result.ratio)),
    ):
        assert solver.check(excess >= 0) == z3.sat
        assert solver.check(excess > 0) == z3.unsat
