"""Certificates of up to about a megabyte that ask for far more work or memory than that buys.

    python -m tests.kernel.soundness.costly [--small] [NAME...]

checks each in a process of its own, under a memory cap, and prints its time and peak memory.
`--small` divides the cap, and the kernel's limits on memory, by 8.
"""

import json
import os
import sys
from random import Random

from setcover_verify import VerifyError
from setcover_verify.kernel.certificate import check, derive, is_gap_proof
from setcover_verify.kernel.verdict import claim_of
from tests.kernel.writing import (
    dual,
    evidence,
    packing,
    proving,
    second,
    shop,
    singletons,
    step,
    system,
    trivial,
    use,
)

MEMORY_CAP = 2**30  # beyond what the process has before it starts to check
HALVINGS = 3 if "--small" in sys.argv else 0
LONG = "1e3999"


def _padded(certificate):
    """Each list entry buys work, but must not buy memory."""
    return certificate | {"cover": [*certificate["cover"], use([0] * 300_000, 0)]}


def _padding_item(instance):
    return instance | {"items": [{"size": 0, "demand": 1}, *instance["items"]]}


def subset_sum():
    sizes = [2 * Random(k).randrange(10**17) for k in range(200)]
    instance = packing(sum(sizes) // 4 * 2 + 3, (3, 0), *((size, 1) for size in sizes))
    # Whether some subset fills the bin to within 100 is a hard question.
    return trivial(instance, dual=dual(instance["capacity"] - 100, 0, *sizes))


def all_subsets():
    instance = packing(10**6, *((size, 1) for size in range(1, 61)))
    return proving(instance, 2, step("list", [1] + [0] * 60))


def all_counts():
    return proving(packing(10**30, (1, 10**30)), 2, step("list", [1, 0]))


def long_states():
    instance = _padding_item(packing(2_000_000, (1, 2_000_000)))
    return _padded(proving(instance, 2, step("list", [LONG, 0, "1e3990"])))


def long_patterns():
    """Each of 2**17 patterns has the 200 items of value."""
    instance = packing(10**6, *((size, 1) for size in range(1, 218 - HALVINGS)))
    listing = step("list", [200] + [1] * 200 + [0] * (17 - HALVINGS))
    return _padded(proving(instance, 2, listing))


def long_column_values():
    count = 17 - HALVINGS
    instance = _padding_item(packing(10**6, *((size, 1) for size in range(1, count))))
    leaf = step("leaf", [0] + [LONG] * count, rows=[])
    return _padded(proving(instance, 2, step("list", [1] + [0] * count), leaf))


def many_cuts():
    count = 18 - HALVINGS
    instance = _padding_item(packing(10**6, *((size, 1) for size in range(1, count))))
    cuts = [step("cut", [1] + [1] * count, rows=[0] * k) for k in range(400)]
    return _padded(proving(instance, 2, step("list", [1] + [0] * count), *cuts))


def deep_branches():
    branches = [step("branch", columns=[], at_most=0)] * 25_000
    return proving(system([1], ([0], 1)), 2, step("slots"), *branches)


def many_cases():
    instance = packing(2000, *((size, 1) for size in range(1000, 2001)))
    return proving(
        instance, 0, step("split", [1] + [0] * 1001, item=0, cases=[[]] * (300_000 >> HALVINGS))
    )


def many_candidates_and_cases():
    instance = packing(10**6, *((size, 1) for size in range(1, 16)))
    cases = [[]] * 1000 + [list(range(15))]
    return proving(instance, 2, step("split", [1] + [0] * 15, item=0, cases=cases))


def many_tables():
    instance = packing(3_000_001, (1_000_001, 2000), *((1_000_002 + k, 1) for k in range(20)))
    tight = [2] + [1] * 21
    return proving(instance, 1, *[step("split", tight, item=0, cases=[[0]])] * 1500)


def many_dimensions():
    sizes = [[1 + (k + axis) % 7 for axis in range(1000)] for k in range(7)]
    instance = packing([8] * 1000, *((size, 2000) for size in sizes), kind="vector_packing")
    splits = [step("split", [1] + [0] * 7, item=0, cases=[[0]])] * 1500
    return proving(instance, 2000, *splits)


def long_costs():
    instance = packing(2000, (1, 5000), kind="concave_cost", costs=["1e999"] * 1000)
    return proving(instance, 0, *[step("split", [LONG, 0], item=0, cases=[[0]])] * 3000)


def many_bin_types():
    bins = [(f"{10**300 + k}/{10**300}", k) for k in range(1, 1001)]
    instance = packing(bins, (f"{10**300 + 1000}/{10**300}", 1), kind="variable_sized")
    return trivial(instance, cover=[[0]] + [use([0], 0)] * 20_000)


def many_generators():
    instance = system([3], *[([0, 0], 1)] * 5000, ([0, 0, 0], 2))
    return trivial(instance, cover=[[0, 0, 0]] + [use([0, 0, 0], 0)] * 5000)


def crowded_slot():
    """Each piece of the second half looks at all that the first slot holds."""
    count = 19_998
    pieces = list(range(count))
    order = [(slot, item) for slot in (count, count + 1) for item in pieces]
    instance = system([1] * count + [0, 0], ({count: count // 2, count + 1: count}, 1), order=order)
    return evidence(instance, audit={"solution": [pieces] * 3, "allow_surplus": False})


def long_chain():
    count = 20_000
    generators = [(list(range(5000)), 1)]
    order = [(item, item + 1) for item in range(count - 1)]
    instance = system([1] + [0] * (count - 1), *generators, order=order)
    audit = {"solution": [[0]], "allow_surplus": True}
    parts = {"cover": [[0]], "audit": audit, "order": {"chains": [[0]], "antichain": [0]}}
    return trivial(instance, **parts)


def wide_antichain():
    count = 4000
    sizes = [[0] * 60 + [k, count - k] for k in range(count)]
    instance = packing([count] * 62, *((size, 1) for size in sizes), kind="vector_packing")
    order = {"chains": [[k] for k in range(count)], "antichain": list(range(count))}
    audit = {"solution": [[k] for k in range(count)], "allow_surplus": True}
    return trivial(instance, audit=audit, order=order)


def _materials(count, bins):
    return shop(bins, *((1, 1, str(material)) for material in range(count)))


def many_materials():
    """Each material has a copy of the bin types."""
    instance = _materials(700, [(f"{10**300 + k}/{10**299}", k) for k in range(700)])
    return second(evidence(instance, shortage={"part": 0, "proof": {}}))


def materials_times_bin_types():
    instance = _materials(10_000, [(k + 1, k) for k in range(10_000)])
    return second(evidence(instance, shortage={"part": 0, "proof": {}}))


def unlike_scales():
    """The sum of the materials' bounds would have a denominator of a million digits."""
    parts = [{"dual": dual(10**3990 + k, 1)} for k in range(250)]
    return second(evidence(_materials(250, 10), cover=[[k] for k in range(250)], parts=parts))


def spent_offcuts():
    """Each use passes over all the types that earlier ones have used up."""
    instance = shop([(10, 0, 1)] * 10_000 + [(10, 1)], (9, 1))
    instance["bins"][0]["name"] = "x" * 400_000
    audit = {"solution": [use([0], 10_000)] + [[0]] * 20_000, "allow_surplus": True}
    return second(evidence(instance, audit=audit))


def many_classes():
    """Each of 2**14 patterns is listed for each of 500 offcuts."""
    instance = shop([(10**6, 0, 1)] * 500 + [(10**6, 1)], *((size, 1) for size in range(1, 15)))
    listing = step("list", [0], worths=[], rows=[], slack=0, keep=[])
    return second(proving(instance, 1, step("counts"), listing))


def many_kept_rows():
    instance = shop([(10**6, 0, 1)], *((size, 1) for size in range(1, 16)))
    listing = step("list", [0], worths=[], rows=[], slack=0, keep=[0] * 1200)
    return second(proving(instance, 1, step("counts"), listing, cover=[list(range(15))]))


def long_cuts_of_counts():
    instance = shop([(10, 1, 1)] * 4000 + [(10, 1, 2), (5, 1)], (9, 3))
    cut = step("cut", [LONG], worths=[], rows={"0": LONG})
    return second(proving(instance, 3, step("counts"), *[cut] * 900))


def _gap_proof(costs, steps):
    """Sixteen items, no two of which share a set, and the same steps for every optimum."""
    dearest = costs[-1]
    instance = system([1] * 16, ([0], dearest), order=[(i, i + 1) for i in range(15)])
    fractional = {"scale": 1, "patterns": singletons(instance)}
    witness = trivial(instance, dual=dual(1, *[dearest] * 16), fractional=fractional)
    witness["claim"] = claim_of(derive(witness))
    optima = range(costs[0] + 1, 16 * dearest + 1)
    proof = {"format": "setcover-verify-gap-proof", "version": 1, "gap": "0", "ratio": "1"}
    proof |= {"items": 16, "width": 1, "max_set_size": 1, "costs": costs, "bin_packing": False}
    cases = [
        {"chains": [16], "optimum": t, "steps": steps if t == optima[0] else ""} for t in optima
    ]
    return proof | {"gap_witness": witness, "ratio_witness": witness, "cases": cases}


def gap_tree_of_free_sets():
    return _gap_proof([0, 1], " ".join(f"+{4 * k + 3} x" for k in range(16_000)))


def deep_gap_tree():
    return _gap_proof([1], " ".join(["+1"] * 100_000))


def judged(certificate):
    return check(certificate) if is_gap_proof(certificate) else derive(certificate)


WORK = {
    build.__name__: build
    for build in (
        *(subset_sum, many_candidates_and_cases, many_tables, many_dimensions, long_costs),
        *(many_bin_types, many_generators, crowded_slot, long_chain, wide_antichain),
        *(many_materials, spent_offcuts, long_cuts_of_counts, gap_tree_of_free_sets),
    )
}
MEMORY = {  # with words of the message that ends the check
    build.__name__: (build, words)
    for build, words in (
        (all_subsets, "numbers at once in a knapsack"),
        (all_counts, "numbers at once in a knapsack"),
        (long_states, "numbers at once in a knapsack"),
        (long_patterns, "entries in listed patterns"),
        (long_column_values, "numbers at once in a combination"),
        (many_cuts, "coefficients in one goal"),
        (deep_branches, "rows in one goal"),
        (many_cases, "a case open"),
        (materials_times_bin_types, "once for each material"),
        (unlike_scales, "a sum over the materials"),
        (many_classes, "numbers at once in a knapsack"),
        (deep_gap_tree, "numbers in open branches"),
        (many_kept_rows, "coefficients in one goal"),
    )
}
COSTLY = WORK | {name: build for name, (build, _) in MEMORY.items()}


def _scale_limits():
    """The same guards against memory, met sooner."""
    for name, module in sys.modules.items():
        for limit in ("MAX_NUMBERS", "MAX_KEPT", "MAX_LISTED", "MAX_ROWS", "MAX_TABLE_CELLS"):
            if name.startswith("setcover_verify.") and hasattr(module, limit):
                setattr(module, limit, getattr(module, limit) >> HALVINGS)


def _report(name):
    import resource

    _scale_limits()
    text = json.dumps(COSTLY[name](), separators=(",", ":"))
    certificate = json.loads(text)
    with open("/proc/self/statm") as file:
        cap = int(file.read().split()[0]) * resource.getpagesize() + (MEMORY_CAP >> HALVINGS)
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    try:
        outcome = judged(certificate).status
    except VerifyError as error:
        outcome = f"{type(error).__name__}: {error}"
    used = resource.getrusage(resource.RUSAGE_SELF)
    figures = f"{len(text) / 1000:6.0f} kB {used.ru_utime + used.ru_stime:5.1f} s"
    print(f"{name:26}{figures} {used.ru_maxrss // 1024:5} MB  {outcome[:100]}", flush=True)


if __name__ == "__main__":
    names = [argument for argument in sys.argv[1:] if argument != "--small"]
    for name in names or COSTLY:
        if not (child := os.fork()):
            _report(name)
            os._exit(0)
        if os.waitpid(child, 0)[1]:
            print(f"{name:26}killed, or crashed", flush=True)
