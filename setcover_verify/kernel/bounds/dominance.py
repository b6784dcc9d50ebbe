"""When one pattern makes another needless (Martello and Toth's dominance)."""

from collections.abc import Iterable, Sequence
from itertools import compress

from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern
from setcover_verify.model.shapes import Vector


def _without(pattern: Pattern, other: Pattern) -> Pattern:
    taken = dict(other)
    return tuple((i, n - taken.get(i, 0)) for i, n in pattern if n > taken.get(i, 0))


def _load(instance: Packing, pattern: Pattern) -> Vector:
    axes = range(len(instance.rooms[0]))
    return tuple(sum(instance.weights[i][axis] * copies for i, copies in pattern) for axis in axes)


def supersedes(instance: Packing, better: Pattern, worse: Pattern) -> bool:
    """Whether an exact cover can trade `worse` for `better` at no loss to its other patterns.

    The items that `better` gains leave other patterns, and those that it loses take the place of
    one of them.
    """
    lost = _without(worse, better)
    if not lost:
        return True
    if not instance.divisible and sum(copies for _, copies in lost) > 1:
        return False
    load = _load(instance, lost)
    return any(
        all(a <= b for a, b in zip(load, instance.weights[host], strict=True))
        and all(instance.replaces(item, host) for item, _ in lost)
        for host, _ in _without(better, worse)
    )


def unsettled_caps(
    instance: Packing, demands: Sequence[int], item: int, cases: Iterable[Pattern]
) -> list[int]:
    """Caps such that some case supersedes each pattern that holds `item` and exceeds them.

    If `item`, a and b fill the only bin type exactly, then whatever else joins `item` and a fits
    in the place of b. If `item` and b alone fill it, the same holds for whatever joins `item`.
    """
    caps, shapes = list(demands), instance.layout(demands)[1]
    # A weightless item can join a full bin, and then there is no place for it to take.
    weightless = not all(map(any, compress(instance.weights, demands)))
    if not instance.divisible or len(shapes) != 1 or weightless:
        return caps
    for case in cases:
        others = _without(case, ((item, 1),))
        pieces = sum(copies for _, copies in others)
        if item in dict(case) and pieces <= 2 and _load(instance, case) == shapes[0].room:
            for other in dict(others) if pieces == 2 else range(len(caps)):
                caps[other] = int(other == item)
    return caps
