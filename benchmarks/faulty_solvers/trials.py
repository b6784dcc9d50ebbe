"""Feed solvers from a strategy, or from randomly cut perfect packings, until they fail."""

from contextlib import suppress
from itertools import pairwise
from random import Random

import hypothesis

from setcover_verify import testing


class _Done(BaseException):
    pass


def feed(strategy, seed, limit, visit):
    """Call visit(count, instance) for Hypothesis's examples, until it returns True."""
    count = 0

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"), max_examples=limit, database=None, deadline=None
    )
    @hypothesis.given(strategy)
    def run(instance):
        nonlocal count
        count += 1
        if visit(count, instance):
            raise _Done

    with suppress(_Done):
        run()


def fails(entry, instance):
    """A crash of the solver counts; an error of the judge is not caught."""
    try:
        answer = entry.solve(instance.to_dict())
    except Exception:
        return True
    try:
        if entry.ratio is None:
            testing.assert_feasible(instance, answer)
        else:
            testing.assert_within(instance, answer, ratio=entry.ratio, additive=entry.additive)
    except AssertionError:
        return True
    return False


def first_failures(strategy, seed, limit, entries, right_examples=0):
    """The example at which each solver first fails, or None. Right ones get `right_examples`.

    Until a test fails, Hypothesis's examples do not depend on it, so one run serves all solvers.
    """
    found = dict.fromkeys(entry.name for entry in entries)

    def visit(count, instance):
        waiting = [
            e for e in entries if not found[e.name] and (e.faulty or count <= right_examples)
        ]
        found.update({entry.name: count for entry in waiting if fails(entry, instance)})
        return not waiting

    feed(strategy, seed, limit, visit)
    return found


def perfect_packings(count):
    """Pairs (optimum, JSON form): 2 to 4 bins of 20 to 100, each cut at random in 2 to 4 pieces."""
    random = Random(0)
    for _ in range(count):
        capacity, bins, sizes = random.randint(20, 100), random.randint(2, 4), []
        for _ in range(bins):
            marks = sorted(random.sample(range(1, capacity), random.randint(1, 3)))
            sizes += [b - a for a, b in pairwise([0, *marks, capacity])]
        random.shuffle(sizes)
        items = [{"size": size, "demand": 1} for size in sizes]
        yield bins, {"kind": "bin_packing", "capacity": capacity, "items": items}
