"""Placing pieces where there is room for them, or finding some that cannot all be placed."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Transport(NamedTuple):
    """`placed[target][source]` pieces go there. The `stuck` sources outnumber all their room."""

    placed: Mapping[int, Counter[int]]
    stuck: frozenset[int]


def transport(
    wanted: Mapping[int, int], room: Mapping[int, int], targets: Mapping[int, Sequence[int]]
) -> Transport:
    """A maximum flow, by shortest augmenting paths."""
    placed: defaultdict[int, Counter[int]] = defaultdict(Counter)
    free = dict(room)
    for start, left in wanted.items():
        while left:
            # Each source that was reached, with the moves that would make way for the start.
            moves: dict[int, list[tuple[int, int, int]]] = {start: []}
            queue, way = [start], None
            for source in queue:
                if (end := next((t for t in targets[source] if free[t]), None)) is not None:
                    way = source, end
                    break
                for target in targets[source]:
                    for other in (+placed[target]).keys() - moves.keys():
                        moves[other] = [*moves[source], (source, target, other)]
                        queue.append(other)
            if way is None:
                return Transport(placed, frozenset(queue))
            last, end = way
            amount = min(left, free[end], *(placed[target][out] for _, target, out in moves[last]))
            for source, target, out in moves[last]:
                placed[target][source] += amount
                placed[target][out] -= amount
            placed[end][last] += amount
            free[end] -= amount
            left -= amount
    return Transport(placed, frozenset())
