"""Hints that fix what a stated solution is charged, or name its fault."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import lcm
from typing import Any

from setcover_verify.model.cover import Cover, Use, prices, supply, within_stock
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Number

from .patterns import Slots, cheapest
from .shapes import Hint
from .steps import whole
from .transport import transport


class Stated:
    """The checker reads each entry of `rejected` as one more use, in the order of the file."""

    def __init__(self, instance: Instance, value: Any) -> None:
        self.instance, self.slots, self.cover = instance, Slots(instance), Cover.from_dict(value)
        self.uses = self.cover.patterns
        rejected = value.get("rejected", []) if isinstance(value, Mapping) else []
        entries = rejected.items() if isinstance(rejected, Mapping) else ((i, 1) for i in rejected)
        self.rejected = [(whole(item), whole(copies)) for item, copies in entries if whole(copies)]

    def _choices(self, use: Use) -> list[int]:
        return list(self.instance.holders(use.items)) if use.bin is None else [use.bin]

    def charge(self) -> Hint:
        instance = self.instance
        least = [cheapest(instance, use) for use in self.uses]
        shares = [[(place, use.times)] for use, (_, place) in zip(self.uses, least, strict=True)]
        paid, tolls = [cost for cost, _ in least], dict[int, Number]()
        if instance.stocks:
            taken = within_stock(instance, self.uses)
            shares = [
                [(u.bin, u.times) for u in own] or one
                for own, one in zip(taken, shares, strict=True)
            ]
            paid, tolls = self._with_tolls(taken)
        penalties = [instance.rejection_cost(item) for item, _ in self.rejected]
        scale = lcm(*{number.denominator for number in (*paid, *penalties, *tolls.values())})
        filled = [
            [[place, self.slots.flows(use.items, place), times] for place, times in own]
            for use, own in zip(self.uses, shares, strict=True)
        ]
        leasts = [
            [int(c * scale), self.slots.tests(use, c)]
            for use, c in zip(self.uses, paid, strict=True)
        ]
        filled += [[[None, [], copies]] for _, copies in self.rejected]
        leasts += [[int(penalty * scale), []] for penalty in penalties]
        return [filled, [scale, [[k, int(toll * scale)] for k, toll in tolls.items()], leasts]]

    def _with_tolls(self, taken: Sequence[Sequence[Use]]) -> tuple[list[Number], dict[int, Number]]:
        """The least tolls under which no use would change its bin type, and what each then pays."""
        choices = [self._choices(use) for use in self.uses]
        cost = {k: self.instance.realise((), k)[0] for own in choices for k in own}
        pairs = zip(taken, choices, strict=True)
        moves = {(use.bin or 0, k) for shares, own in pairs for use in shares for k in own}
        paid = dict(cost)
        for _ in cost:
            if not (better := [(now, k) for now, k in moves if paid[k] < paid[now]]):
                break
            for now, k in better:
                paid[k] = max(paid[k], paid[now])
        tolls = {k: paid[k] - cost[k] for k in cost if paid[k] > cost[k]}
        return [min(paid[k] for k in own) for own in choices], tolls

    def fault(self, allow_surplus: bool) -> Hint:
        instance = self.instance
        if self.cover.unknown:
            return ["unknown"]
        for position, use in enumerate(self.uses):
            try:
                prices(instance, [use])
            except MisfitError:
                return ["no pattern", position, self.slots.tests(use)]
        for position, (item, _) in enumerate(self.rejected, len(self.uses)):
            if instance.kind != "rejection" or not 0 <= item < len(instance.demands):
                return ["no pattern", position, []]
        covered = supply([*self.uses, Use(self.cover.rejected)])
        for item, demand in enumerate(instance.demands):
            if covered[item] < demand or (covered[item] > demand and not allow_surplus):
                return ["missing" if covered[item] < demand else "surplus", item]
        return self._beyond_stock() or ["wrong cost", self.charge()]

    def _beyond_stock(self) -> Hint | None:
        """Uses that outnumber the stock of all the bin types that they could take."""
        stocks = self.instance.stocks
        choices = dict(enumerate(map(self._choices, self.uses))) if stocks else {}
        wanted = Counter(
            {n: self.uses[n].times for n, own in choices.items() if stocks.keys() >= set(own)}
        )
        if not (stuck := transport(wanted, stocks, choices).stuck):
            return None
        tolls = [[k, 1] for k in {k for n in stuck for k in choices[n]}]
        return ["beyond stock", [0, tolls, [[int(n in stuck), []] for n in choices]]]
