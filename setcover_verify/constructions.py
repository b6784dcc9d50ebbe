"""The paper's constructions, as instances of kind `generators`.

A group of consecutive elements that the generators treat alike is one item type with a demand,
so the instances stay small however many elements they have. Item 0 is the largest of its chain.
Each function raises InputError for a parameter that is not a positive integer, or is too large.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from .model.errors import InputError, TooLargeError
from .model.instance import Instance
from .model.limits import MAX_DIGITS, MAX_ORDERED_ITEMS
from .model.reading import brief, integer, positive

__all__ = ["lemma5", "lemma11", "theorem6", "theorem8", "triangles"]

_MAX_PARTITION_SIZES = 20  # the generators are found among all subsets


def triangles(count: int) -> Instance:
    """Section 1: vertex cover on disjoint triangles. OPT = 2·count and OPT_f = 3·count/2.

    The items are the edges and the generators the vertices. No two items are comparable.
    """
    count = _parameter(count, "count", MAX_ORDERED_ITEMS // 3)
    edges = {f"triangle {t + 1}, edge {e + 1}": 1 for t in range(count) for e in range(3)}
    vertices = [[3 * t + v, 3 * t + (v + 1) % 3] for t in range(count) for v in range(3)]
    return _instance(edges, [], [dict.fromkeys(vertex, 1) for vertex in vertices])


def lemma5(levels: int) -> Instance:
    """Lemma 5: one chain with OPT = 2·levels and OPT_f = 3·levels/2.

    Level l has 3·100^l elements, and a generator with 2·100^l slots.
    """
    return theorem6(1, levels)


def theorem6(chains: int, levels: int) -> Instance:
    """Theorem 6: incomparable copies of Lemma 5's instance, with the gap chains·levels/2."""
    levels = _parameter(levels, "levels", MAX_DIGITS // 2 - 1)
    chains = _parameter(chains, "chains", MAX_ORDERED_ITEMS // levels)
    demands = {
        (f"chain {chain}, " if chains > 1 else "") + f"level {level}": 3 * 100**level
        for chain in range(1, chains + 1)
        for level in range(1, levels + 1)
    }
    generators = [{item: 2 * demand // 3} for item, demand in enumerate(demands.values())]
    runs = [range(start, start + levels) for start in range(0, len(demands), levels)]
    return _instance(demands, runs, generators)


def lemma11(k: int) -> Instance:
    """Lemma 11: one chain with OPT = k and OPT_f < 2.

    Group i has (2k)^i elements, for i < 2^k. Generator j holds the groups i for which i and j
    share an odd number of one bits (Example 13.4 of Vazirani's Approximation Algorithms).
    """
    k = _parameter(k, "k", 9)  # at k = 10 a demand has more digits than an instance may
    groups = range(1, 2**k)
    demands = {f"group {i}": (2 * k) ** i for i in groups}
    generators = [{i - 1: (2 * k) ** i for i in groups if (i & j).bit_count() % 2} for j in groups]
    return _instance(demands, [range(len(groups))], generators)


def theorem8(sizes: Iterable[int], k: int) -> Instance:
    """Theorem 8: OPT ≤ 2k if the sizes split into two halves of equal sum, else OPT ≥ 3k.

    The reduction needs more than 3k sizes. If one exceeds half of their sum, no cover exists.
    Group p ≤ k has n^(2p) copies of each of the n sizes, largest first. Generators that others
    dominate are left out, which changes no pattern.
    """
    if not isinstance(sizes, Iterable) or isinstance(sizes, str | bytes | Mapping):
        raise InputError(f"sizes must be a list of positive integers, not {brief(sizes)}")
    ordered = sorted((_parameter(a, f"sizes[{i}]") for i, a in enumerate(sizes)), reverse=True)
    k, n = _parameter(k, "k"), len(ordered)
    if n <= 3 * k:
        raise InputError(f"the reduction needs more than 3k = {3 * k} sizes, but there are {n}")
    if n > _MAX_PARTITION_SIZES:
        raise TooLargeError(f"there are {n} sizes, but at most {_MAX_PARTITION_SIZES} are allowed")
    groups = range(1, k + 1)
    demands = {f"group {p}, item {i}": n ** (2 * p) for p in groups for i in range(1, n + 1)}
    halves = list(_maximal_subsets(ordered, sum(ordered) // 2))
    generators = [{(p - 1) * n + i: n ** (2 * p) for i in half} for p in groups for half in halves]
    return _instance(demands, [range(k * n)], generators)


def _maximal_subsets(sizes: Sequence[int], room: int) -> Iterator[list[int]]:
    """The subsets within `room` that neither gain the last item nor move one up and still fit."""

    def extend(chosen: list[int], start: int, left: int) -> Iterator[list[int]]:
        steps = [sizes[i - 1] - sizes[i] for i in chosen if i and i - 1 not in chosen]
        steps += [] if len(sizes) - 1 in chosen else [sizes[-1]]
        if all(step > left for step in steps):
            yield chosen
        for i in range(start, len(sizes)):
            if sizes[i] <= left:
                yield from extend([*chosen, i], i + 1, left - sizes[i])

    return extend([], 0, room)


def _parameter(value: object, name: str, largest: int | None = None) -> int:
    number = integer(positive(value, name), name)
    if largest is not None and number > largest:
        raise TooLargeError(f"{name} is {brief(number)}, but at most {largest} is allowed here")
    return number


def _instance(
    demands: Mapping[str, int],
    chains: Iterable[Iterable[int]],
    generators: Iterable[Mapping[int, int]],
) -> Instance:
    return Instance.from_dict(
        {
            "kind": "generators",
            "items": [{"name": name, "demand": demand} for name, demand in demands.items()],
            "order": [list(pair) for chain in chains for pair in pairwise(chain)],
            "generators": [
                {"items": {str(item): copies for item, copies in slots.items()}}
                for slots in generators
            ],
        }
    )
