"""The patterns of a solution as a reader sees them: items by name, loads, costs and faults."""

from collections.abc import Iterator
from typing import NamedTuple

from setcover_verify.evidence.plan import Usage, is_cut, length_of, usage
from setcover_verify.model.cover import Cover, Use, supply, within_stock
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number, Pattern

from .numbers import exact
from .text import printable

LONGEST_NAME = 40
MOST_ITEMS = 24
MOST_DIMENSIONS = 6


class Bin(NamedTuple):
    """One pattern of a solution. `loads` and `capacities` have an entry for each dimension."""

    number: int
    times: int
    items: Pattern
    loads: tuple[Number, ...] = ()
    capacities: tuple[Number, ...] = ()
    cost: Number | None = None
    bin_type: int | None = None
    fault: str | None = None
    usage: Usage | None = None


def is_known(instance: Instance, item: int) -> bool:
    return 0 <= item < len(instance.demands)


def sizes_of(instance: Instance, item: int) -> tuple[Number, ...]:
    """An item's size in each dimension; none for a kind without sizes."""
    if not is_known(instance, item):
        return ()
    if isinstance(instance, VectorPacking):
        return instance.sizes[item]
    return (instance.sizes[item],) if isinstance(instance, Linear) else ()


def capacities_of(instance: Instance, bin_type: int | None = None) -> tuple[Number, ...]:
    if isinstance(instance, VectorPacking):
        return instance.capacity
    return (length_of(instance, bin_type),) if isinstance(instance, Linear) else ()


def bin_of(instance: Instance, number: int, use: Use) -> Bin:
    items, times, stated = use
    found = Bin(number, times, items, bin_type=stated)
    if unknown := [item for item, _ in items if not is_known(instance, item)]:
        return found._replace(fault=f"names the unknown item {unknown[0]}")
    try:
        cost, bin_type = instance.realise(items, stated)
        used = usage(instance, items, bin_type) if is_cut(instance) else None
        found = found._replace(cost=cost, bin_type=bin_type, usage=used)
    except MisfitError as error:
        found = found._replace(fault=str(error))
    capacities = capacities_of(instance, found.bin_type)
    loads = tuple(
        sum(sizes_of(instance, item)[axis] * copies for item, copies in items)
        for axis in range(len(capacities))
    )
    return found._replace(loads=loads, capacities=capacities)


def bins_of(instance: Instance, cover: Cover) -> list[Bin]:
    """The patterns in the solution's own order. They may be at fault in an audited solution."""
    found = [bin_of(instance, *pair) for pair in enumerate(cover.patterns)]
    return list(_stocked(instance, cover, found)) if instance.stocks else found


def _stocked(instance: Instance, cover: Cover, found: list[Bin]) -> Iterator[Bin]:
    """Each pattern in the bin types that the stock leaves it. The first to get none is at fault."""
    # A faulty pattern keeps its place, so that the message has the right number, and takes nothing.
    uses = [Use((), 0, 0) if b.fault else u for b, u in zip(found, cover.patterns, strict=True)]
    try:
        shares = within_stock(instance, uses)
    except MisfitError as error:
        _, number, fault = str(error).split(" ", 2)
        yield from (b._replace(fault=fault) if str(b.number) == number else b for b in found)
    else:
        for whole, parts in zip(found, shares, strict=True):
            yield from [bin_of(instance, whole.number, use) for use in parts] or [whole]


def imbalance(instance: Instance, cover: Cover) -> tuple[Pattern, Pattern]:
    """The pieces that a solution lacks, and those that it has beyond the demands."""
    covered = supply([*cover.patterns, Use(cover.rejected)])
    excess = [(item, covered[item] - demand) for item, demand in enumerate(instance.demands)]
    return tuple((i, -e) for i, e in excess if e < 0), tuple((i, e) for i, e in excess if e > 0)


def vector(values: tuple[Number, ...]) -> str:
    shown = [*map(exact, values[:MOST_DIMENSIONS]), *["…"] * (len(values) > MOST_DIMENSIONS)]
    return shown[0] if len(values) == 1 else f"[{', '.join(shown)}]"


def length(instance: Instance, value: Number) -> str:
    """Inches as a tape shows them, such as 23 7/16."""
    if instance.unit == "in" and value > 0 and value.denominator in (2, 4, 8, 16, 32, 64):
        whole, rest = divmod(value, 1)
        return f"{exact(whole)} {rest}" if whole else str(rest)
    return exact(value)


def measured(instance: Instance, value: Number) -> str:
    return length(instance, value) + (f" {short(instance.unit)}" if instance.unit else "")


def lengths(instance: Instance, values: tuple[Number, ...]) -> str:
    return length(instance, values[0]) if len(values) == 1 else vector(values)


def fill(instance: Instance, found: Bin) -> str:
    return f"{lengths(instance, found.loads)} of {lengths(instance, found.capacities)}"


def short(name: str) -> str:
    return printable(name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…")


def name_of(instance: Instance, item: int) -> str:
    name = instance.names[item] if is_known(instance, item) else None
    return short(name) if name and name.strip() else f"#{item}"


def item_text(instance: Instance, item: int, copies: int = 1) -> str:
    """For example "2 × rail (45)", or "#3 (45)" for an item without a name."""
    sizes = sizes_of(instance, item)
    text = lengths(instance, sizes)
    size = "" if not sizes else f" ({text})" if len(sizes) == 1 else f" {text}"
    return f"{'' if copies == 1 else f'{exact(copies)} × '}{name_of(instance, item)}{size}"


def items_text(instance: Instance, items: Pattern, most: int = MOST_ITEMS) -> str:
    """A multiset, largest item first."""
    ranked = sorted(items, key=lambda pair: sizes_of(instance, pair[0]), reverse=True)
    shown = [item_text(instance, item, copies) for item, copies in ranked[:most]]
    if len(ranked) > most:
        shown.append(f"and {len(ranked) - most} more")
    return ", ".join(shown) or "(empty)"
