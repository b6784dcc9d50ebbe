"""Bin packing instances whose optimum exceeds the rounded-up LP (non-IRUP instances)."""

from random import Random

# (capacity, sizes) with an LP of at most 3 and an optimum of 4. They come from a random walk that
# began at the ten-item instance of Kartak, Kurz, Ripatti and Scheithauer.
CORES = (
    (159, (122, 78, 72, 63, 57, 32, 18, 12, 12, 7)),
    (181, (139, 89, 83, 71, 64, 35, 20, 14, 13, 9)),
    (113, (88, 56, 52, 45, 41, 21, 12, 8, 8, 5, 1)),
    (123, (94, 61, 56, 48, 43, 25, 14, 10, 9, 6, 1)),
    (125, (96, 61, 57, 50, 45, 24, 14, 9, 9, 6, 1)),
    (128, (97, 63, 58, 50, 45, 26, 15, 10, 10, 6, 1, 1)),
    (143, (108, 70, 65, 56, 51, 29, 16, 11, 11, 7, 1, 1, 1)),
)


def suitable_capacity(random: Random, count: int, most: int) -> int | None:
    """A capacity for which `above_rounded_lp` succeeds; None if there is none."""
    rooms = [room for room, core in CORES if len(core) <= count and room <= most]
    if not rooms:
        return None
    room = random.choice(rooms)
    factor = random.randint(1, most // room)
    return min(most, room * factor + random.randrange(factor))


def above_rounded_lp(random: Random, count: int, capacity: int) -> list[int] | None:
    """`count` sizes whose LP is below their optimum by 1 or more; None if no core fits."""
    # Scaling keeps a core's patterns as long as the spare room is less than the factor.
    fitting = [
        (factor, spare, core)
        for room, core in CORES
        for factor, spare in [divmod(capacity, room)]
        if len(core) <= count and spare < factor
    ]
    if not fitting:
        return None
    factor, spare, core = random.choice(fitting)
    sizes = [size * factor for size in core]
    sizes[random.randrange(len(sizes))] += random.randint(0, spare)
    # Some optimum puts one or two items that fill a bin together, so they add exactly one to it.
    while len(sizes) < count:
        part = random.randint(1, capacity - 1)
        sizes += [part, capacity - part] if count - len(sizes) > 1 else [capacity]
    return sizes
