"""Solutions as they are stated, and whether they cover an instance."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple, Self, cast

from .errors import MisfitError
from .instance import Instance
from .limits import MAX_PROOF_DIGITS
from .packing import Packing
from .reading import (
    Number,
    Pattern,
    are_indexes,
    as_pattern,
    brief,
    counted,
    each,
    fields,
    integer,
    json_multiset,
    json_number,
    multiset,
    natural,
    shown,
    signed,
    string,
)


class Use(NamedTuple):
    """A pattern, how often it is used, and its bin type or generator if that is stated."""

    items: Pattern
    times: int = 1
    bin: int | None = None


def read_use(value: object, place: str) -> Use:
    if not (isinstance(value, (dict, Mapping)) and "items" in value):
        return Use(multiset(value, place))
    data = fields(value, place, "items", "count bin")
    return Use(
        multiset(data["items"], f"{place}.items"),
        natural(data.get("count", 1), f"{place}.count"),
        integer(data["bin"], f"{place}.bin") if "bin" in data else None,
    )


def _read_uses(value: Any, place: str) -> tuple[Use, ...]:
    """A list of just `items` and `count` may be very long, so its numbers are read at once."""
    if type(value) is list and {*map(type, value)} == {dict} and {*map(len, value)} == {2}:
        lists, counts = ([use.get(key) for use in value] for key in ("items", "count"))
        if {*map(type, lists)} == {list} and are_indexes([*chain.from_iterable(lists), *counts]):
            return tuple(map(Use, map(counted, lists), counts))
    return tuple(each(value, place, read_use))


@dataclass(frozen=True)
class Cover:
    """A solution as stated; nothing about it is believed.

    `unknown` describes pieces of a solver's output that match no item.
    """

    patterns: tuple[Use, ...] = ()
    rejected: Pattern = ()
    cost: Number | None = None
    unknown: tuple[str, ...] = ()

    @classmethod
    def from_dict(cls, value: object, place: str = "solution") -> Self:
        """Read either JSON form. Raises InputError if it is malformed."""
        if not isinstance(value, Mapping):
            return cls(_read_uses(value, place))
        data = fields(value, place, "patterns", "rejected cost unknown")
        return cls(
            _read_uses(data["patterns"], f"{place}.patterns"),
            multiset(data.get("rejected", []), f"{place}.rejected"),
            signed(data["cost"], f"{place}.cost", MAX_PROOF_DIGITS) if "cost" in data else None,
            tuple(each(data.get("unknown", []), f"{place}.unknown", string)),
        )

    def to_dict(self) -> dict[str, Any]:
        uses = [{"items": json_multiset(items), "count": n} for items, n, _ in self.patterns]
        for entry, use in zip(uses, self.patterns, strict=True):
            if use.bin is not None:
                entry["bin"] = use.bin
        data: dict[str, Any] = {"patterns": uses}
        if self.rejected:
            data["rejected"] = json_multiset(self.rejected)
        if self.cost is not None:
            data["cost"] = json_number(self.cost)
        if self.unknown:
            data["unknown"] = list(self.unknown)
        return data


def _may_be_rejection(instance: Instance, use: Use) -> bool:
    """One piece and no `bin`: to a user that is a bin, but a certificate charges the cheaper."""
    if use.bin is not None or len(use.items) != 1:
        return False
    [(item, copies)] = use.items
    return copies == 1 and 0 <= item < len(instance.demands) and instance.worth_rejecting(item)


def with_bins_stated(instance: Instance, cover: Cover) -> Cover:
    """A user's solution, in a form that means the same inside a certificate."""
    if not instance.may_reject:
        return cover
    uses = (u._replace(bin=0) if _may_be_rejection(instance, u) else u for u in cover.patterns)
    return replace(cover, patterns=tuple(uses))


def with_rejections_stated(instance: Instance, cover: Cover) -> Cover:
    """A certificate's solution, in a form that means the same to a user."""
    if not instance.may_reject:
        return cover
    bins = tuple(use for use in cover.patterns if not _may_be_rejection(instance, use))
    alone = (use for use in cover.patterns if _may_be_rejection(instance, use))
    return replace(cover, patterns=bins, rejected=as_pattern(supply([*alone, Use(cover.rejected)])))


def supply(uses: Iterable[Use]) -> Counter[int]:
    """How often each item is covered."""
    counts: Counter[int] = Counter()
    for items, times, _ in uses:
        for item, copies in items:
            counts[item] += copies * times
    return counts


def _require_known(instance: Instance, items: Pattern) -> None:
    known = len(instance.demands)
    for item, _ in items:
        if not 0 <= item < known:
            raise MisfitError(
                f"names the unknown item {item}: the instance has {known}, numbered from 0"
            )


def prices(instance: Instance, uses: Sequence[Use]) -> list[Number]:
    """What one use of each pattern costs. Raises MisfitError at the first that is no pattern."""
    found = []
    for position, (items, _, bin_type) in enumerate(uses):
        try:
            _require_known(instance, items)
            found.append(instance.realise(items, bin_type)[0])
        except MisfitError as error:
            raise MisfitError(f"pattern {position} {error}") from None
    return found


def within_stock(instance: Instance, uses: Sequence[Use]) -> list[list[Use]]:
    """For each use of a pattern, its shares of the bin types, at the least cost that stock allows.

    Stated types go first. Then the fullest patterns choose, since whatever they take would hold the
    later ones too. Raises MisfitError if the stock does not suffice.
    """
    weights = cast(Packing, instance).weights

    def turn(position: int) -> tuple[bool, int, bool]:
        items, _, stated = uses[position]
        return stated is None, -sum(weights[i][-1] * copies for i, copies in items), not items

    left = dict(instance.stocks)
    shares: list[list[Use]] = [[] for _ in uses]
    for position in sorted(range(len(uses)), key=turn):
        items, wanted, stated = uses[position]
        short = []
        for bin_type in instance.holders(items) if stated is None else [stated]:
            if taken := min(wanted, left.get(bin_type, wanted)):
                shares[position].append(Use(items, taken, bin_type))
            if bin_type in left:
                left[bin_type] -= taken
            if not (wanted := wanted - taken):
                break
            short.append(bin_type)
        if wanted:
            needs = " or ".join(
                f"{instance.bin_label(k)}, with a stock of {instance.stocks[k]}" for k in short[:3]
            )
            raise MisfitError(f"pattern {position} exceeds the stock by {wanted}: it needs {needs}")
    return shares


def judge(instance: Instance, cover: Cover, allow_surplus: bool = True) -> tuple[Fraction, Pattern]:
    """The cost of a cover and its surplus pieces. Raises MisfitError if it is no cover.

    Each pattern is a bin, even where rejecting its one piece would be cheaper.
    """
    if cover.unknown:
        raise MisfitError(f"the solution names an unknown item: {brief(cover.unknown[0])}")
    uses: Sequence[Use] = with_bins_stated(instance, cover).patterns
    costs = prices(instance, uses)
    if instance.stocks:
        uses = [use for shares in within_stock(instance, uses) for use in shares]
        costs = prices(instance, uses)
    cost = sum([price * use.times for price, use in zip(costs, uses, strict=True)])
    try:
        _require_known(instance, cover.rejected)
    except MisfitError as error:
        raise MisfitError(f"the list of rejected items {error}") from None
    cost += sum(instance.rejection_cost(item) * copies for item, copies in cover.rejected)
    covered = [0] * len(instance.demands)
    for items, times, _ in (*cover.patterns, Use(cover.rejected)):
        for item, copies in items:
            covered[item] += copies * times
    surplus = []
    for item, demand in enumerate(instance.demands):
        if covered[item] > demand and allow_surplus:
            surplus.append((item, covered[item] - demand))
        elif covered[item] != demand:
            fault = "missing" if covered[item] < demand else "in surplus, which is forbidden here"
            raise MisfitError(
                f"{abs(covered[item] - demand)} of {instance.label(item)} {fault}: "
                f"covered {covered[item]} times, demand {demand}"
            )
    if cover.cost is not None and cover.cost != cost:
        raise MisfitError(
            f"the stated cost is {shown(cover.cost)}, but the solution costs {shown(cost)}"
        )
    return Fraction(cost), tuple(surplus)
