"""Where a pattern goes, and for `generators` why it fits there and nowhere cheaper."""

from collections import defaultdict

from setcover_verify.model.cover import Use
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, Pattern

from .shapes import Hint, Place
from .transport import Transport, transport


def cheapest(instance: Instance, use: Use) -> tuple[Number, Place]:
    """Whatever is left of the stock."""
    cost, bin_type = instance.realise(use.items, use.bin)
    if use.bin is None and [copies for _, copies in use.items] == [1]:
        [(item, _)] = use.items
        if instance.worth_rejecting(item):
            return cost, None
    return cost, bin_type or 0


class Slots:
    """For a packing kind, no hint is needed and each is empty."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.generators = instance.generators if isinstance(instance, Generators) else []
        self.smaller: defaultdict[int, list[int]] = defaultdict(list)
        self.larger: defaultdict[int, list[int]] = defaultdict(list)
        for larger, smaller in instance.pairs if isinstance(instance, Generators) else ():
            if larger != smaller:
                self.smaller[larger].append(smaller)
                self.larger[smaller].append(larger)

    def _at_or_above(self, items: frozenset[int]) -> set[int]:
        found, queue = set(items), list(items)
        for item in queue:
            queue += (new := set(self.larger[item]) - found)
            found |= new
        return found

    def _above(self, pattern: Pattern) -> dict[int, set[int]]:
        return {item: self._at_or_above(frozenset([item])) for item, _ in pattern}

    def _transport(self, pattern: Pattern, above: dict[int, set[int]], generator: int) -> Transport:
        room = dict(self.generators[generator].slots)
        for item, slots in above.items():
            if slots.isdisjoint(room):
                return Transport({}, frozenset([item]))
        targets = {item: list(slots & room.keys()) for item, slots in above.items()}
        return transport(dict(pattern), room, targets)

    def _path(self, slot: int, item: int) -> list[int]:
        path = []
        while slot != item:
            slot = next(i for i in self.smaller[slot] if self.instance.replaces(item, i))
            path.append(slot)
        return path

    def flows(self, pattern: Pattern, place: Place) -> Hint:
        if not self.generators or place is None:
            return []
        placed = self._transport(pattern, self._above(pattern), place).placed
        return [[s, self._path(s, i), n] for s, held in placed.items() for i, n in (+held).items()]

    def tests(self, use: Use, cost: Number | None = None) -> Hint:
        """Upward closed sets of items. Each generator that the use might take, below `cost`, has
        too few slots in one of them.
        """
        known = range(len(self.instance.demands))
        if not self.generators or any(item not in known for item, _ in use.items):
            return []
        numbers, above = range(len(self.generators)), self._above(use.items)
        stuck: set[frozenset[int]] = set()
        for k in numbers if use.bin is None else [use.bin] if use.bin in numbers else []:
            if cost is None or self.generators[k].cost < cost:
                stuck.add(self._transport(use.items, above, k).stuck)
        return [sorted(self._at_or_above(items)) for items in stuck]
