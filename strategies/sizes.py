"""Recipes for hard one-dimensional sizes. Each plans about `count` sizes, grouped into bins."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from random import Random

from .greedy import first_fit_decreasing, fullest_bin_first

Bins = list[list[int]]
Recipe = Callable[[Random, int, int], Bins]
_RULES: list[Callable[[Bins, int], int]] = [
    first_fit_decreasing,
    fullest_bin_first,
    partial(fullest_bin_first, small_first=True),
]


def cut(random: Random, length: int, pieces: int, least: int = 1) -> list[int]:
    """Cut a length at random into pieces of at least `least`; into fewer if it is too short."""
    pieces = min(pieces, length // least) if least else pieces
    if pieces < 1:
        return []
    spare = length - least * pieces
    marks = sorted(random.randint(0, spare) for _ in range(pieces - 1))
    return [least + b - a for a, b in pairwise([0, *marks, spare])]


def perfect(random: Random, count: int, capacity: int) -> Bins:
    """Bins that are exactly full, so that one wasted unit costs a bin."""
    fewest, most = random.choice([(2, 4), (3, 3), (3, 4), (4, 4), (4, 5), (4, 6), (1, 6)])
    evenness = random.choice([0, 0, 50, 75])  # a piece's least share of the mean, in percent
    bins: Bins = []
    while count:
        pieces = random.randint(fewest, most)
        if count - pieces < fewest:
            pieces = count
        bins.append(cut(random, capacity, pieces, max(1, capacity * evenness // (100 * pieces))))
        count -= len(bins[-1])
    return bins


def halves(random: Random, count: int, capacity: int) -> Bins:
    """Full bins, each with an item of C/2 or a little more, so that counting bounds are tight."""
    bins: Bins = []
    while count:
        pieces = min(count, random.choice([2, 3, 3, 4]))
        large = (capacity + 1) // 2 + random.choice([0, random.randint(0, capacity // 6)])
        bins.append([large, *cut(random, capacity - large, pieces - 1)])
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


def stubborn(random: Random, count: int, capacity: int) -> Bins:
    """A planted packing that greed misses. On any other, an exact solver never starts to search."""
    recipe = random.choice([perfect, perfect, perfect, loose, loose, repeated, halves])
    for _ in range(30 if count >= 6 else 1):
        bins = recipe(random, count, capacity)
        if first_fit_decreasing(bins, capacity) > len(bins):
            break
    return bins


def deceptive(random: Random, count: int, capacity: int) -> Bins:
    """A planted packing with full bins that lead astray, so that an exact solver must backtrack."""
    if not 8 <= count <= 40 or capacity > 10**4:
        return stubborn(random, count, capacity)
    recipe = random.choice([perfect, perfect, perfect, loose, repeated])
    best: tuple[int, Bins] = -1, []
    for _ in range(40):
        bins, misled = recipe(random, count, capacity), 0
        while misled < len(_RULES) and _RULES[misled](bins, capacity) > len(bins):
            misled += 1
        best = max(best, (misled, bins), key=lambda entry: entry[0])
        if misled == len(_RULES):
            break
    return best[1]


def garnished(random: Random, count: int, capacity: int) -> Bins:
    """A stubborn packing, and one more bin of equal parts: C, or C/2 twice, or C/3 three times."""
    parts = min(count, random.choice([1, 2, 2, 3, 4]))
    return [
        *stubborn(random, count - parts, capacity),
        cut(random, capacity, parts, capacity // parts),
    ]


def off_by_one(random: Random, count: int, capacity: int) -> Bins:
    """A perfect packing with one bin overfull by one, and perhaps another short by one."""
    bins = random.choice([perfect, repeated, stubborn])(random, count, capacity)
    for change in random.choice([(1,), (1, -1), (1, -1)]):
        sizes = random.choice(bins)
        sizes[random.randrange(len(sizes))] += change
    return bins


def barely_over(random: Random, count: int, capacity: int) -> Bins:
    """Bins that are overfull by at most C/10⁷, which a MIP solver's tolerance lets through."""
    bins = perfect(random, count, capacity)
    for sizes in random.sample(bins, random.choice([1, len(bins)])):
        excess = random.randint(1, capacity // 10 ** random.choice([7, 7, 8, 10]) or 1)
        sizes[0] = min(capacity, sizes[0] + excess)
    return bins


def against_arrival(random: Random, count: int, capacity: int) -> Bins:
    """Small and large pieces by turns: the worst order for rules that keep few bins open."""
    large, most = random.choice([capacity // 2, capacity]), max(1, capacity // count)
    return in_threes([large if k % 2 else random.randint(1, most) for k in range(count)])


def near_fractions(random: Random, count: int, capacity: int) -> Bins:
    """Sizes around C/2, C/3 and C/4, where bounds and case distinctions switch."""
    shares = random.choice([(2,), (3,), (2, 3), (2, 4), (3, 4), (2, 3, 4), (2, 3, 4, 5, 6)])
    spread = random.choice([1, 2, capacity // 20 + 1])
    sizes = [capacity // random.choice(shares) for _ in range(count)]
    return in_threes([size + random.randint(-spread, spread) for size in sizes])


def many_equal(random: Random, count: int, capacity: int) -> Bins:
    largest = random.choice([capacity, capacity // 2 + 1])
    palette = [random.randint(1, largest) for _ in range(random.randint(1, 4))]
    return in_threes(random.choices(palette, k=count))


def uniform(random: Random, count: int, capacity: int) -> Bins:
    low, high = random.choice([(0, 100), (0, 100), (0, 50), (0, 20), (15, 70), (20, 50)])
    low, high = capacity * low // 100, capacity * high // 100
    return in_threes([random.randint(low, high) for _ in range(count)])


def in_threes(sizes: list[int]) -> Bins:
    return [sizes[start : start + 3] for start in range(0, len(sizes), 3)]


_WEIGHTS: dict[Recipe, int] = {
    deceptive: 60,
    stubborn: 12,
    garnished: 6,
    perfect: 4,
    repeated: 3,
    off_by_one: 10,
    near_fractions: 8,
    many_equal: 5,
    uniform: 6,
}


def hard_sizes(random: Random, count: int, capacity: int) -> Bins:
    """Exactly `count` sizes from 1 to the capacity, by one of the recipes."""
    if not count:
        return []
    [recipe] = random.choices(list(_WEIGHTS), list(_WEIGHTS.values()))
    return [[max(1, min(s, capacity)) for s in sizes] for sizes in recipe(random, count, capacity)]
