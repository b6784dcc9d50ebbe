"""Bin packing instances of any size, each built from an optimal packing."""

from collections import Counter
from collections.abc import Callable
from random import Random

from hypothesis import strategies as st

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import Use
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import as_pattern

from .options import require_whole, size_range
from .sizes import Bins, cut, perfect

MOST_PIECES = 10**6


def triplets(random: Random, count: int, capacity: int) -> Bins:
    """Falkenauer's class: three pieces above C/4 fill each bin."""
    bins = [cut(random, capacity, 3, capacity // 4 + 1) for _ in range(count // 3)]
    return bins + perfect(random, count % 3, capacity)


def eleven_ninths(random: Random, count: int, capacity: int) -> Bins:
    """Johnson's worst case: first fit decreasing needs 11 bins for each 9. It needs 4 | C."""
    quarter = capacity // 4
    step = random.randint(1, (quarter - 1) // 10)
    small = quarter - 2 * step
    nine = 6 * [[2 * quarter + step, quarter + step, small]]
    nine += 3 * [[quarter + 2 * step, quarter + 2 * step, small, small]]
    return count // 30 * nine + perfect(random, count % 30, capacity)


def above_shares(random: Random, count: int, capacity: int) -> Bins:
    """Bins with room to spare, where large pieces, and not the volume, force the optimum.

    Say that a piece has q shares if it exceeds q·C/(k + 1). No bin holds more than k shares, and
    each of these has k.
    """
    k, bins = random.randint(1, 3), []
    while count:
        pieces = min(count, random.randint(k, k + 3))
        shares = cut(random, k, random.choice([pieces, random.randint(1, pieces)]))
        large = [share * capacity // (k + 1) + 1 for share in shares]
        room = capacity - sum(large)
        extras = cut(random, random.randint(room // 3, room), pieces)
        bins.append([a + b for a, b in zip(large + [0] * pieces, extras, strict=False)])
        count -= pieces
    return bins


_RECIPES: list[Callable[[Random, int, int], Bins]] = [
    perfect,
    triplets,
    eleven_ninths,
    above_shares,
]


def planted_packings(
    *, min_size: int = 0, max_size: int | None = None, max_capacity: int = 100_000
) -> st.SearchStrategy[tuple[Instance, Solution]]:
    """Pairs of a bin_packing instance and an optimal solution, for the assertions' `known`.

    Args:
        min_size, max_size: bounds on the number of pieces, up to a million. The default max_size
            is 100, on top of a larger min_size.
        max_capacity: the largest capacity, at least 100.
    """
    least, most = size_range(min_size, max_size, 100)
    require_whole("max_size", most, 0, MOST_PIECES)
    require_whole("max_capacity", max_capacity, 100, 10**100)

    def build(count: int, capacity: int, seed: bytes) -> tuple[Instance, Solution]:
        random = Random(f"{count} {capacity} {seed.hex()}")
        recipe = random.choice(_RECIPES)
        capacity = max(capacity, min(count, max_capacity))  # many pieces get many sizes
        if recipe is eleven_ninths:
            capacity -= capacity % 4
            whole = (n for n in (count - count % 30, count + -count % 30) if least <= n <= most)
            count = next(filter(None, whole), count)
        return _numbered(random, recipe(random, count, capacity), capacity)

    capacities = st.integers(100, max_capacity) | st.integers(max_capacity // 2 + 50, max_capacity)
    seeds = st.binary(min_size=4, max_size=4)
    return st.tuples(st.integers(least, most), capacities, seeds).map(lambda drawn: build(*drawn))


def _numbered(random: Random, bins: Bins, capacity: int) -> tuple[Instance, Solution]:
    """In a random order, which does not give the packing away."""
    demands = list(Counter(size for sizes in bins for size in sizes).items())
    random.shuffle(demands)
    numbers = {size: number for number, (size, _) in enumerate(demands)}
    patterns = Counter(as_pattern(Counter(numbers[size] for size in sizes)) for sizes in bins)
    items = [{"size": size, "demand": demand} for size, demand in demands]
    instance = Instance.from_dict({"kind": "bin_packing", "capacity": capacity, "items": items})
    return instance, Solution(tuple(Use(*use) for use in patterns.items()))
