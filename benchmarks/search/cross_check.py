"""Check the gap search against three other sources. Exits with 1 on any difference.

    python -m benchmarks.search.cross_check DATA_FOLDER

1. Every row of DATA_FOLDER/gaps.csv.
2. Plain enumeration: the family counts on one chain to n = 7, and the values for every k.
3. Past plain enumeration, a mixed-integer program in SCIP. Its values are floating-point.
"""

import argparse
import csv
from fractions import Fraction
from itertools import combinations
from pathlib import Path

from pyscipopt import Model, quicksum

from setcover_verify.search import families, largest_gap

FAMILY_COUNTS = {2: 2, 3: 5, 4: 17, 5: 92, 6: 1054, 7: 43142}  # differences of OEIS A132183


def against_reference(folder):
    with open(folder / "gaps.csv", newline="") as file:
        for row in csv.DictReader(file):
            limits = [int(row[key]) for key in ("items", "width", "max_set_size")]
            result = largest_gap(*limits)
            expected = Fraction(row["gap"]), Fraction(row["ratio"]), True
            yield limits, (result.gap, result.ratio, result.complete) == expected


def against_enumeration():
    for items, width in [(items, 1) for items in FAMILY_COUNTS] + [(5, 2), (5, 3), (5, 5)]:
        values = [
            (max(len(pattern) for pattern, _ in family.generators), family.gap, family.ratio)
            for family in families(items, width)
        ]
        if width == 1:
            yield f"count for n = {items}", len(values) == FAMILY_COUNTS[items]
        for size in range(2, items + 1):
            _, gaps, ratios = zip(*(value for value in values if value[0] <= size), strict=True)
            result = largest_gap(items, width, size)
            yield (items, width, size), (result.gap, result.ratio) == (max(gaps), max(ratios))


def partitions(items, parts):
    """Into exactly `parts` non-empty sets."""
    if parts == 1:
        yield (items,)
        return
    for size in range(len(items) - 1):
        for others in combinations(items[1:], size):
            rest = tuple(item for item in items[1:] if item not in others)
            for tail in partitions(rest, parts - 1):
                yield ((items[0], *others), *tail)


def least_lp_value(count, optimum, below):
    """Among the families on one chain that need `optimum` patterns; `below` if none is lower."""
    items = tuple(range(count))
    sets = [s for size in range(1, count + 1) for s in combinations(items, size)]
    model = Model()
    model.hideOutput()
    holds = {s: model.addVar(vtype="B", lb=int(len(s) == 1)) for s in sets}
    amount = {s: model.addVar(obj=1) for s in sets}
    for s in sets:
        model.addCons(amount[s] <= holds[s])
        for item in s:
            smaller = tuple(sorted(({*s} - {item} | {item + 1}) - {count}))
            if smaller:
                model.addCons(holds[s] <= holds[smaller])
    for item in items:
        model.addCons(quicksum(amount[s] for s in sets if item in s) >= 1)
    for parts in partitions(items, optimum - 1):
        model.addCons(quicksum(holds[part] for part in parts) <= optimum - 2)
    model.setObjlimit(below)
    model.optimize()
    if model.getStatus() not in ("optimal", "infeasible"):
        raise SystemExit(f"SCIP stopped: {model.getStatus()}")
    return min(below, model.getPrimalbound())


def against_scip(counts):
    for count in counts:
        gap = float(largest_gap(count).gap)
        found = max(
            optimum - least_lp_value(count, optimum, optimum - gap + 1e-3)
            for optimum in range(2, count + 1)
        )
        yield f"n = {count}", abs(found - gap) < 1e-5


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--scip-items", type=int, nargs="*", default=[9])
    options = parser.parse_args()
    failed = False
    for source, comparisons in (
        ("gaps.csv", against_reference(options.data)),
        ("plain enumeration", against_enumeration()),
        ("SCIP", against_scip(options.scip_items)),
    ):
        outcomes = list(comparisons)
        differing = [str(label) for label, same in outcomes if not same]
        agreeing = len(outcomes) - len(differing)
        print(f"{source}: {agreeing} of {len(outcomes)} agree", *differing, flush=True)
        failed |= bool(differing)
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
