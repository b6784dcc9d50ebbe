"""Bin packing instances whose optimum exceeds the rounded-up LP (non-IRUP instances)."""

from random import Random

# (capacity, sizes), found by simulated annealing. The sizes sum to three bins and the full bins
# cover them fractionally, so the LP is 3; but any two full bins share an item, so the optimum is 4.
CORES = (
    (32, (30, 16, 13, 10, 8, 6, 5, 4, 3, 1)),
    (35, (31, 13, 12, 12, 11, 11, 7, 3, 3, 2)),
    (30, (27, 12, 11, 9, 8, 7, 6, 4, 2, 2, 2)),
    (34, (32, 13, 12, 8, 7, 7, 6, 5, 5, 4, 3)),
    (45, (36, 18, 14, 14, 13, 12, 10, 7, 4, 4, 3)),
    (49, (42, 16, 14, 14, 12, 11, 10, 9, 8, 6, 5)),
    (52, (48, 38, 18, 18, 8, 7, 6, 5, 3, 3, 2)),
    (30, (21, 19, 15, 10, 6, 4, 4, 4, 2, 2, 2, 1)),
    (31, (19, 18, 17, 16, 6, 5, 4, 3, 2, 1, 1, 1)),
    (36, (19, 14, 13, 13, 12, 8, 7, 6, 6, 6, 2, 2)),
    (45, (28, 24, 24, 22, 10, 9, 5, 4, 3, 3, 2, 1)),
    (60, (43, 43, 28, 21, 19, 10, 5, 3, 3, 3, 1, 1)),
    (76, (50, 46, 34, 32, 22, 9, 9, 7, 7, 6, 4, 2)),
)


def above_rounded_lp(random: Random, count: int, capacity: int) -> list[int] | None:
    """`count` sizes whose LP is below their optimum by 1 or more; None if no core fits."""
    # Scaling by `factor` keeps a core's patterns while what is left over is less than the factor.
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
