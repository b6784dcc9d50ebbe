"""Recipes for hard one-dimensional sizes. Each plans about `count` sizes, grouped into bins."""

from collections.abc import Callable
from itertools import pairwise
from random import Random

from .non_irup import above_rounded_lp

Bins = list[list[int]]
Recipe = Callable[[Random, int, int], Bins]


def cut(random: Random, length: int, pieces: int, least: int = 1) -> list[int]:
    """Cut a length at random into pieces of at least `least`; into fewer if it is too short."""
    pieces = min(pieces, length // least) if least else pieces
    spare = length - least * pieces
    marks = sorted(random.randint(0, spare) for _ in range(pieces - 1))
    return [least + b - a for a, b in pairwise([0, *marks, spare])]


def perfect(random: Random, count: int, capacity: int) -> Bins:
    """Bins that are exactly full, so that one wasted unit costs a bin."""
    fewest, most = random.choice([(2, 4), (2, 5), (3, 3), (3, 4), (3, 6), (1, 6)])
    evenness = random.choice([0, 0, 50, 75])  # a piece's least share of the mean, in percent
    bins: Bins = []
    while count:
        pieces = random.randint(fewest, most)
        if count - pieces < fewest:
            pieces = count
        bins.append(cut(random, capacity, pieces, max(1, capacity * evenness // (100 * pieces))))
        count -= len(bins[-1])
    return bins


def repeated(random: Random, count: int, capacity: int) -> Bins:
    """Full bins made of few distinct sizes, as in cutting stock."""
    palette = [random.randint(capacity // 8 + 1, capacity // 2 + 1) for _ in range(3)]
    bins: Bins = []
    while count:
        if bins and len(again := random.choice(bins)) <= count and random.random() < 0.4:
            bins.append(list(again))
        else:
            sizes: list[int] = []
            while len(sizes) < count - 1 and sum(sizes) + (s := random.choice(palette)) < capacity:
                sizes.append(s)
            bins.append([*sizes, capacity - sum(sizes)])
        count -= len(bins[-1])
    return bins


def loose(random: Random, count: int, capacity: int) -> Bins:
    """Bins with a little room left, where a solver must decide where to waste it."""
    room = random.randint(1, capacity // 12 + 1)
    bins = perfect(random, count, capacity)
    for sizes in bins:
        sizes[0] = max(1, sizes[0] - random.randint(0, room))
    return bins


def _first_fit_decreasing(bins: Bins, capacity: int) -> int:
    rooms: list[int] = []
    for size in sorted((size for sizes in bins for size in sizes), reverse=True):
        for position, room in enumerate(rooms):
            if size <= room:
                rooms[position] -= size
                break
        else:
            rooms.append(capacity - size)
    return len(rooms)


def stubborn(random: Random, count: int, capacity: int) -> Bins:
    """A planted packing that greed misses. On any other, an exact solver never starts to search."""
    recipe = random.choice([perfect, perfect, perfect, loose, loose, repeated])
    for _ in range(30 if count >= 6 else 1):
        bins = recipe(random, count, capacity)
        if _first_fit_decreasing(bins, capacity) > len(bins):
            break
    return bins


def off_by_one(random: Random, count: int, capacity: int) -> Bins:
    """A perfect packing with one bin overfull by one, and perhaps another short by one."""
    bins = random.choice([perfect, repeated, stubborn])(random, count, capacity)
    for change in random.choice([(1,), (1, -1), (1, -1)]):
        sizes = random.choice(bins)
        sizes[random.randrange(len(sizes))] += change
    return bins


def near_fractions(random: Random, count: int, capacity: int) -> Bins:
    """Sizes around C/2, C/3 and C/4, where bounds and case distinctions switch."""
    shares = random.choice([(2,), (3,), (2, 3), (2, 4), (3, 4), (2, 3, 4), (2, 3, 4, 5, 6)])
    spread = random.choice([1, 2, capacity // 20 + 1])
    sizes = [capacity // random.choice(shares) for _ in range(count)]
    return _in_threes([size + random.randint(-spread, spread) for size in sizes])


def many_equal(random: Random, count: int, capacity: int) -> Bins:
    largest = random.choice([capacity, capacity // 2 + 1])
    palette = [random.randint(1, largest) for _ in range(random.randint(1, 4))]
    return _in_threes(random.choices(palette, k=count))


def uniform(random: Random, count: int, capacity: int) -> Bins:
    low, high = random.choice([(0, 100), (0, 100), (0, 50), (0, 20), (15, 70), (20, 50)])
    low, high = capacity * low // 100, capacity * high // 100
    return _in_threes([random.randint(low, high) for _ in range(count)])


def _in_threes(sizes: list[int]) -> Bins:
    return [sizes[start : start + 3] for start in range(0, len(sizes), 3)]


def non_irup(random: Random, count: int, capacity: int) -> Bins:
    sizes = above_rounded_lp(random, count, capacity)
    return stubborn(random, count, capacity) if sizes is None else _in_threes(sizes)


_WEIGHTS: dict[Recipe, int] = {
    stubborn: 48,
    perfect: 6,
    repeated: 4,
    off_by_one: 12,
    near_fractions: 9,
    many_equal: 6,
    uniform: 7,
    non_irup: 8,
}


def hard_sizes(random: Random, count: int, capacity: int) -> Bins:
    """Exactly `count` sizes from 1 to the capacity, by one of the recipes."""
    if not count:
        return []
    [recipe] = random.choices(list(_WEIGHTS), list(_WEIGHTS.values()))
    return [[max(1, min(s, capacity)) for s in sizes] for sizes in recipe(random, count, capacity)]
