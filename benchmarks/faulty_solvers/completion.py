"""Exact bin packing by branch and bound, one bin at a time, and ways to get it subtly wrong."""

from math import ceil

from scipy.optimize import linprog

from .entry import Entry, exact, pieces_of, sizes_of
from .heuristics import any_fit


class BinCompletion:
    """Fill the bin of the largest item in each undominated way. Sizes are kept in falling order."""

    number = staticmethod(exact)

    def __init__(self, data):
        self.capacity = self.number(exact(data["capacity"]))
        self.sizes = [self.number(size) for size in sizes_of(data)]
        self.data, self.failed = data, set()

    @classmethod
    def solve(cls, data):
        return cls(data).answer()

    def answer(self):
        best, pieces = any_fit(self.data, number=self.number), pieces_of(self.data)
        sizes = tuple(sorted((self.sizes[item] for item in pieces), reverse=True))
        while len(best) > self.lower_bound(sizes) and (bins := self.pack(sizes, len(best) - 1)):
            waiting = sorted(pieces)
            best = [[self.take(waiting, size) for size in sizes] for sizes in bins]
        return best

    def take(self, waiting, size):
        return waiting.pop([self.sizes[item] for item in waiting].index(size))

    def lower_bound(self, sizes):
        return max(-(-sum(sizes) // self.capacity), sum(2 * s > self.capacity for s in sizes))

    def key(self, sizes, bins):
        return sizes, bins

    def pack(self, sizes, bins):
        """The sizes in at most so many bins, or None."""
        if not sizes:
            return []
        if self.lower_bound(sizes) > bins or self.key(sizes, bins) in self.failed:
            return None
        room, waste = self.capacity - sizes[0], bins * self.capacity - sum(sizes)
        found = self.completions(sizes[1:], room, room - waste)
        for completion in self.undominated(sorted(found, key=sum, reverse=True), room):
            rest = list(sizes[1:])
            for size in completion:
                rest.remove(size)
            if (others := self.pack(tuple(rest), bins - 1)) is not None:
                return [(sizes[0], *completion), *others]
        self.failed.add(self.key(sizes, bins))
        return None

    def completions(self, sizes, room, least):
        """Each multiset of the sizes with a total from `least` to `room`, once."""
        if least <= 0:
            yield ()
        for position, size in enumerate(sizes):
            if sum(sizes[position:]) < least:
                return
            if size <= room and size not in sizes[:position]:
                for more in self.completions(
                    self.after(sizes, position), room - size, least - size
                ):
                    yield (size, *more)

    def after(self, sizes, position):
        return sizes[position + 1 :]

    def undominated(self, completions, room):
        kept = []
        for completion in completions:
            if not any(self.dominates(other, completion) for other in kept):
                kept.append(completion)
                yield completion

    def dominates(self, better, worse):
        """Martello and Toth's rule: the worse sizes fit into the better ones, taken as bins."""
        rooms = list(better)
        for size in worse:
            host = next((k for k, room in enumerate(rooms) if size <= room), None)
            if host is None:
                return False
            rooms[host] -= size
        return True


class FullerDominates(BinCompletion):
    def dominates(self, better, worse):
        return sum(better) > sum(worse) or super().dominates(better, worse)


class FewerDominate(BinCompletion):
    def dominates(self, better, worse):
        return len(better) < len(worse) or super().dominates(better, worse)


class HostsAreReused(BinCompletion):
    def dominates(self, better, worse):
        return all(any(size <= room for room in better) for size in worse)


class HostsOverflowByOne(BinCompletion):
    def dominates(self, better, worse):
        return super().dominates([room + 1 for room in better], worse)


class FullTripleIsFixed(BinCompletion):
    """Sound for a pair that fills a bin, but not for a triple."""

    def undominated(self, completions, room):
        full = [sizes for sizes in completions if sum(sizes) == room and len(sizes) <= 2]
        return full[:1] or super().undominated(completions, room)


class MemoByTotals(BinCompletion):
    def key(self, sizes, bins):
        return len(sizes), sum(sizes), bins


class MemoBySet(BinCompletion):
    def key(self, sizes, bins):
        return frozenset(sizes), bins


class HalvesAreLarge(BinCompletion):
    def lower_bound(self, sizes):
        return max(super().lower_bound(sizes), sum(2 * size >= self.capacity for size in sizes))


class FloorPlusOne(BinCompletion):
    def lower_bound(self, sizes):
        return sum(sizes) // self.capacity + 1


class SkipsEqualSizes(BinCompletion):
    def after(self, sizes, position):
        return tuple(size for size in sizes[position:] if size != sizes[position])


class FiveToABin(BinCompletion):
    def undominated(self, completions, room):
        return super().undominated([sizes for sizes in completions if len(sizes) < 5], room)


class ThreeBranches(BinCompletion):
    def undominated(self, completions, room):
        return list(super().undominated(completions, room))[:3]


class Floats(BinCompletion):
    number = float


class RoundedLp(BinCompletion):
    """Reports the rounded-up LP as the optimum, beside its packing."""

    def answer(self):
        bins, pieces = super().answer(), pieces_of(self.data)
        sizes = tuple(sorted((self.sizes[item] for item in pieces), reverse=True))
        if len(bins) == self.lower_bound(sizes):  # the rounded LP lies between the two
            return bins
        patterns, types = list(self.completions(sizes, self.capacity, 1)), set(sizes)
        rows = [[-pattern.count(size) for pattern in patterns] for size in types]
        lp = linprog([1] * len(patterns), rows, [-sizes.count(size) for size in types]).fun
        return {"patterns": bins, "cost": ceil(lp - 1e-7)}


ENTRIES = [
    Entry("branch and bound", BinCompletion.solve, faulty=False),
    Entry("branch and bound on decimals", BinCompletion.solve, faulty=False, numbers="decimals"),
    Entry("branch and bound on huge numbers", BinCompletion.solve, faulty=False, numbers="huge"),
    Entry("dominance: a fuller bin wins", FullerDominates.solve),
    Entry("dominance: as full with fewer items wins", FewerDominate.solve),
    Entry("dominance: a host is used twice", HostsAreReused.solve),
    Entry("dominance: a host overflows by one", HostsOverflowByOne.solve),
    Entry("reduction: a full triple is fixed", FullTripleIsFixed.solve),
    Entry("memo keyed by count and total", MemoByTotals.solve),
    Entry("memo keyed by the set of sizes", MemoBySet.solve),
    Entry("bound: C/2 counts as large", HalvesAreLarge.solve),
    Entry("bound: floor + 1 for ceiling", FloorPlusOne.solve),
    Entry("symmetry: equal sizes are skipped", SkipsEqualSizes.solve),
    Entry("at most five items in a searched bin", FiveToABin.solve),
    Entry("at most three branches a node", ThreeBranches.solve),
    Entry("float comparison of decimals", Floats.solve, numbers="decimals"),
    Entry("rounded-up LP taken as the optimum", RoundedLp.solve),
]
