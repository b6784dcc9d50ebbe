"""The patterns of a solution as a reader sees them: items by name, loads, costs and faults."""

from collections.abc import Iterator
from typing import NamedTuple

from setcover_verify.model.cover import Cover, Use, supply
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VariableSized, VectorPacking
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

    @property
    def fill(self) -> str:
        return f"{vector(self.loads)} of {vector(self.capacities)}" if self.loads else ""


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
    if isinstance(instance, VariableSized) and bin_type in range(len(instance.bins)):
        return (instance.bins[bin_type or 0][0],)
    if isinstance(instance, VectorPacking):
        return instance.capacity
    return (instance.capacity,) if isinstance(instance, Linear) else ()


def bins_of(instance: Instance, cover: Cover) -> Iterator[Bin]:
    """The patterns in the solution's own order. They may be at fault in an audited solution."""
    for number, (items, times, stated) in enumerate(cover.patterns):
        found = Bin(number, times, items, bin_type=stated)
        if unknown := [item for item, _ in items if not is_known(instance, item)]:
            yield found._replace(fault=f"names the unknown item {unknown[0]}")
            continue
        try:
            cost, bin_type = instance.realise(items, stated)
            found = found._replace(cost=cost, bin_type=bin_type)
        except MisfitError as error:
            found = found._replace(fault=str(error))
        capacities = capacities_of(instance, found.bin_type)
        loads = tuple(
            sum(sizes_of(instance, item)[axis] * copies for item, copies in items)
            for axis in range(len(capacities))
        )
        yield found._replace(loads=loads, capacities=capacities)


def imbalance(instance: Instance, cover: Cover) -> tuple[Pattern, Pattern]:
    """The pieces that a solution lacks, and those that it has beyond the demands."""
    covered = supply([*cover.patterns, Use(cover.rejected)])
    excess = [(item, covered[item] - demand) for item, demand in enumerate(instance.demands)]
    return tuple((i, -e) for i, e in excess if e < 0), tuple((i, e) for i, e in excess if e > 0)


def vector(values: tuple[Number, ...]) -> str:
    shown = [*map(exact, values[:MOST_DIMENSIONS]), *["…"] * (len(values) > MOST_DIMENSIONS)]
    return shown[0] if len(values) == 1 else f"[{', '.join(shown)}]"


def name_of(instance: Instance, item: int) -> str:
    name = instance.names[item] if is_known(instance, item) else None
    if name is None or not name.strip():
        return f"#{item}"
    return printable(name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…")


def item_text(instance: Instance, item: int, copies: int = 1) -> str:
    """For example "2 × rail (45)", or "#3 (45)" for an item without a name."""
    sizes = sizes_of(instance, item)
    size = "" if not sizes else f" ({vector(sizes)})" if len(sizes) == 1 else f" {vector(sizes)}"
    return f"{'' if copies == 1 else f'{exact(copies)} × '}{name_of(instance, item)}{size}"


def items_text(instance: Instance, items: Pattern) -> str:
    """A multiset, largest item first."""
    ranked = sorted(items, key=lambda pair: sizes_of(instance, pair[0]), reverse=True)
    shown = [item_text(instance, item, copies) for item, copies in ranked[:MOST_ITEMS]]
    if len(ranked) > MOST_ITEMS:
        shown.append(f"and {len(ranked) - MOST_ITEMS} more")
    return ", ".join(shown) or "(empty)"
