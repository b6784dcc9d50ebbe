"""The slot form of a `generators` instance: buy generators, and pass slots down the order."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import ceil

import numpy as np

from setcover_verify.evidence.covers import covered_by, substitute
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Pattern, as_pattern

from .exact_lp import Column
from .float_lp import FloatLP, NumericalError, fits_floats
from .master import Master

_GRID = 2**30  # the LP's amounts become whole in steps this fine


def transfers(instance: Generators) -> list[Column]:
    """Free columns, each of which turns a slot into one for a smaller item."""
    return [[(high, -1), (low, 1)] for high, low in sorted(set(instance.pairs)) if high != low]


def fill_slots(
    instance: Generators, bought: Iterable[tuple[int, int]], demands: Sequence[int]
) -> Counter[Pattern] | None:
    """Proposition 7: the patterns that (generator, times) pairs give; None if slots are lacking."""
    counts: Counter[Pattern] = Counter()
    for generator, times in bought:
        counts[instance.generators[generator].slots] += times
    slots = as_pattern(covered_by(counts))
    held = instance.order.assignment(as_pattern(dict(enumerate(demands))), slots)
    if held is None:
        return None
    return substitute(counts, {slot: list(items.items()) for slot, items in held.items()})


def seed_from_slots(master: Master, instance: Generators) -> None:
    """The slot form is a small LP, and its solution leaves column generation little to do."""
    columns, passes = [slots for slots, _ in instance.generators], transfers(instance)
    if not fits_floats(columns, instance.demands):
        return
    lp = FloatLP(master.deadline)
    lp.add_empty_rows(instance.demands)
    lp.add_columns(columns, [master.relative(cost) for _, cost in instance.generators])
    lp.add_columns(passes, [0.0] * len(passes))
    try:
        if lp.solve(dual=True) is None:
            return
    except NumericalError:
        return
    amounts = enumerate(lp.primal()[: len(columns)].tolist())
    bought = [(g, ceil(amount * _GRID) + 1) for g, amount in amounts if amount > 0]
    master.add(fill_slots(instance, bought, [d * _GRID for d in instance.demands]) or ())
    master.center = np.maximum(lp.duals(), 0)
