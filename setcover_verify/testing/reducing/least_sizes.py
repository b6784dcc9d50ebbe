"""The smallest whole sizes that behave as the given ones do."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import prod

from setcover_verify.model.reading import Number

_MOST_MULTISETS = 2**13
_NODES = 2000  # and not a time, so that a seed gives the same result on every machine


def least_sizes(sizes: Sequence[Number], capacity: Number) -> tuple[list[int], int] | None:
    """Sizes and a capacity with the same order, ties and fitting subsets, as SCIP proposes them."""
    counts = Counter(sizes)
    distinct = sorted(counts)
    if not sizes or prod(count + 1 for count in counts.values()) > _MOST_MULTISETS:
        return None
    from pyscipopt import Model, quicksum

    model = Model()
    model.hideOutput()
    model.setParams({"limits/nodes": _NODES, "misc/catchctrlc": False})
    room = model.addVar(vtype="I", lb=1, ub=10**5, obj=len(sizes) + 1)
    new = [model.addVar(vtype="I", lb=int(size > 0), obj=counts[size]) for size in distinct]
    for smaller, larger in pairwise(new):
        model.addCons(larger >= smaller + 1)
    for copies, fits in _borderline(distinct, [counts[size] for size in distinct], capacity):
        load = quicksum(n * size for n, size in zip(copies, new, strict=True))
        model.addCons(load <= room if fits else load >= room + 1)
    model.optimize()
    if not model.getNSols():
        return None
    found = {size: round(model.getVal(x)) for size, x in zip(distinct, new, strict=True)}
    return [found[size] for size in sizes], round(model.getVal(room))


def _borderline(
    sizes: list[Number], counts: list[int], capacity: Number
) -> Iterator[tuple[tuple[int, ...], bool]]:
    """The multisets that one step up or down the order takes across the capacity, whichever step.

    Given the order, whether these fit decides it for all others.
    """
    steps = [larger - smaller for smaller, larger in pairwise([0, *sizes])]
    for copies in product(*(range(count + 1) for count in counts)):
        room = capacity - sum(n * size for n, size in zip(copies, sizes, strict=True))
        if room >= 0:
            ups = (
                s for k, s in enumerate(steps) if copies[k] < counts[k] and (not k or copies[k - 1])
            )
            if all(step > room for step in ups):
                yield copies, True
        else:
            downs = (
                s
                for k, s in enumerate(steps)
                if copies[k] and (not k or copies[k - 1] < counts[k - 1])
            )
            if all(step >= -room for step in downs):
                yield copies, False
