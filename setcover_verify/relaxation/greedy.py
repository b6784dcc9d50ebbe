"""Covers and duals that need no LP."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import cast

from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VariableSized
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern, as_pattern
from setcover_verify.model.shapes import Vector
from setcover_verify.runtime.work import charge


def greedy_cover(instance: Instance, demands: Mapping[int, int]) -> Counter[Pattern]:
    """An exact cover, for items that each fit some pattern.

    Items of one cell with total pseudo size σ cost at most (2σ + 1)·W.
    """
    left = {item: demand for item, demand in demands.items() if demand > 0}
    if isinstance(instance, Generators):
        return _cheapest_slots(instance, left)
    return _first_fit(cast(Packing, instance), left)


def greedy_within_stock(
    instance: VariableSized, demands: Mapping[int, int], spent: Mapping[int, int]
) -> Counter[Pattern]:
    """Each bin takes the largest piece left, in the class that gives the cheapest length.

    `spent` counts the bins of each class that are gone. Where the stock runs out, it is ignored.
    """
    left = {item: demand for item, demand in demands.items() if demand > 0}
    stock = {k: n - spent.get(k, 0) for k, (_, n) in enumerate(instance.classes) if n is not None}
    cover: Counter[Pattern] = Counter()
    waiting = sorted(left, key=instance.weights.__getitem__)
    while waiting := [item for item in waiting if left[item]]:
        offers = []
        for k, bin_type in enumerate(instance.class_types):
            if stock.get(k, 1) > 0 and instance.weights[waiting[-1]] <= instance.rooms[bin_type]:
                counts, _ = _filled(instance, waiting, left, instance.rooms[bin_type])
                length = sum(instance.weights[item][0] * copies for item, copies in counts.items())
                offers.append((Fraction(instance.classes[k].cost, length or 1), -length, k, counts))
        if not offers:
            return cover + _first_fit(instance, {item: left[item] for item in waiting})
        *_, k, counts = min(offers)
        times = _take(cover, counts, left, stock.get(k))
        stock |= {k: stock[k] - times} if k in stock else {}
    return cover


def _take(
    cover: Counter[Pattern],
    counts: Mapping[int, int],
    left: dict[int, int],
    most: int | None = None,
) -> int:
    """Use a pattern as often as the demands allow, so their magnitude costs nothing."""
    times = min(left[item] // copies for item, copies in counts.items())
    times = times if most is None else min(times, most)
    cover[as_pattern(counts)] += times
    for item, copies in counts.items():
        left[item] -= copies * times
    return times


def _filled(
    instance: Packing, waiting: Sequence[int], left: Mapping[int, int], room: Vector
) -> tuple[dict[int, int], list[int]]:
    """One bin, from the largest of the ascending items down, and those items' places."""
    weights, counts, places, place = instance.weights, {}, [], len(waiting)
    while (
        place := bisect_right(waiting, room[-1], hi=place, key=lambda i: weights[i][-1]) - 1
    ) >= 0:
        item = waiting[place]
        fits = [r // w for r, w in zip(room, weights[item], strict=True) if w]
        if copies := min([left[item], *fits]):
            counts[item] = copies
            places.append(place)
            room = tuple(r - w * copies for r, w in zip(room, weights[item], strict=True))
    charge(5 * len(places))
    return counts, places


def _first_fit(instance: Packing, left: dict[int, int]) -> Counter[Pattern]:
    """First fit decreasing, one bin at a time, in the largest bin type."""
    cover: Counter[Pattern] = Counter()
    largest = max((room for _, room in instance.priced_rooms()), default=())
    waiting = sorted(left, key=lambda item: instance.weights[item][::-1])
    while waiting:
        counts, places = _filled(instance, waiting, left, largest)
        if not counts:  # larger than a bin, and still a pattern alone
            counts, places = {waiting[-1]: 1}, [len(waiting) - 1]
        _take(cover, counts, left)
        for place in places:
            if not left[waiting[place]]:
                del waiting[place]
    return cover


def _cheapest_slots(instance: Generators, left: dict[int, int]) -> Counter[Pattern]:
    """Lemma 3: the generator that defines the largest item's pseudo size takes the next items."""
    cover: Counter[Pattern] = Counter()
    below, costs = instance.order.below, [cost for _, cost in instance.generators]
    owners: dict[int, list[tuple[int, int]]] = {}
    for g, (slots, _) in enumerate(instance.generators):
        for slot, copies in slots:
            owners.setdefault(slot, []).append((g, copies))
    waiting = [item for item in reversed(instance.order.ascending) if item in left]
    for place, first in enumerate(waiting):
        if not left[first]:
            continue
        rooms: dict[int, int] = {}
        for slot, entries in owners.items():
            if below[slot] >> first & 1:
                for g, copies in entries:
                    rooms[g] = rooms.get(g, 0) + copies
        best = next(iter(rooms))
        for g, room in rooms.items():
            if costs[g] * rooms[best] < costs[best] * room:
                best = g
        # The slots that can hold the item go first; the others take whatever they can.
        ranked = sorted(instance.generators[best].slots, key=lambda s: not below[s[0]] >> first & 1)
        while left[first]:
            counts: Counter[int] = Counter()
            for slot, room in ranked:
                for item in islice(waiting, place, None):
                    if left[item] > counts[item] and below[slot] >> item & 1:
                        copies = min(room, left[item] - counts[item])
                        counts[item] += copies
                        if not (room := room - copies):
                            break
            _take(cover, counts, left)
    return cover


def volume_dual(instance: Instance) -> Dual:
    """Sizes at the lowest price of room, in the best dimension; zero where that is not valid."""
    best, bound = Dual([0] * len(instance.demands), 1), Fraction(0)
    if not isinstance(instance, Packing):
        return best
    shapes = instance.layout(instance.demands)[1]
    if any(shape.base for shape in shapes):
        return best
    for axis in range(len(instance.rooms[0])):
        prices = [Fraction(shape.cost, shape.room[axis]) for shape in shapes if shape.room[axis]]
        price = min(prices, default=Fraction(0))
        dual = Dual([w[axis] * price.numerator for w in instance.weights], price.denominator)
        if (value := Fraction(dual.worth(instance.demands), dual.scale)) > bound:
            best, bound = dual, value
    return best
