"""Instances in the benchmark formats. What a format cannot say is refused, never dropped."""

from collections.abc import Callable, Iterable, Sequence

from ..kernel.errors import InputError, TooLargeError
from ..kernel.instance import Instance
from ..kernel.kinds import BinPacking, Cardinality, Generators, VariableSized, VectorPacking
from ..kernel.limits import MAX_ITEMS
from ..kernel.reading import Number
from .numerals import numeral
from .programs import order_arcs
from .text import note

Numbers = Sequence[Number]


def _text(rows: Iterable[Numbers]) -> str:
    text = "".join(" ".join(map(numeral, row)) + "\n" for row in rows)
    if "." in text or "/" in text:
        note("some numbers are not whole; other programs may not read them in this format")
    return text


def _misfit(instance: Instance, format: str) -> InputError:
    return InputError(
        f"the format {format} cannot hold kind {instance.kind}; json holds every kind"
    )


def _pieces(instance: Instance, format: str) -> tuple[Number, list[Numbers]]:
    """The capacity, and a line for each copy of each item."""
    if not isinstance(instance, BinPacking):
        raise _misfit(instance, format)
    if sum(instance.demands) > MAX_ITEMS:
        raise TooLargeError(f"{format} would list more than {MAX_ITEMS} items; use csp")
    if set(instance.demands) - {1}:
        note(f"{format} has a line for each copy, so the items are numbered anew")
    pairs = zip(instance.sizes, instance.demands, strict=True)
    return instance.capacity, [(size,) for size, demand in pairs for _ in range(demand)]


def _bpp(instance: Instance) -> str:
    capacity, sizes = _pieces(instance, "bpp")
    return _text([[len(sizes)], [capacity], *sizes])


def _binpack(instance: Instance) -> str:
    """The best known value is given as one bin for each item."""
    capacity, sizes = _pieces(instance, "orlib-binpack")
    return "1\ninstance\n" + _text([[capacity, len(sizes), len(sizes)], *sizes])


def _csp(instance: Instance) -> str:
    if not isinstance(instance, BinPacking):
        raise _misfit(instance, "csp")
    rows = zip(instance.sizes, instance.demands, strict=True)
    return _text([[len(instance.sizes)], [instance.capacity], *rows])


def _vectors(instance: Instance, format: str) -> tuple[Numbers, Sequence[Numbers]]:
    if isinstance(instance, VectorPacking):
        return instance.capacity, instance.sizes
    if isinstance(instance, Cardinality):
        note("the limit on items became a second dimension")
        return (instance.capacity, instance.max_items), [(size, 1) for size in instance.sizes]
    if isinstance(instance, BinPacking):
        return (instance.capacity,), [(size,) for size in instance.sizes]
    raise _misfit(instance, format)


def _vbp(instance: Instance) -> str:
    capacity, sizes = _vectors(instance, "vbp")
    rows = ([*size, demand] for size, demand in zip(sizes, instance.demands, strict=True))
    return _text([[len(capacity)], capacity, [len(sizes)], *rows])


def _mvp(instance: Instance) -> str:
    sizes: Sequence[Numbers]
    if isinstance(instance, VariableSized):
        bins = [[capacity, cost, -1] for capacity, cost in instance.bins]
        sizes = [(size,) for size in instance.sizes]
    else:
        capacities, sizes = _vectors(instance, "mvp")
        bins = [[*capacities, 1, -1]]
    rows: list[Numbers] = [[len(bins[0]) - 2], [len(bins)], *bins, [len(sizes)]]
    for size, demand in zip(sizes, instance.demands, strict=True):
        rows += [1, demand], size
    return _text(rows)


def _scp(instance: Instance) -> str:
    if not isinstance(instance, Generators):
        raise _misfit(instance, "orlib-scp")
    if order_arcs(instance) or set(instance.demands) - {1}:
        raise InputError("the format orlib-scp holds neither an order nor demands other than 1")
    holders: list[list[int]] = [[] for _ in instance.demands]
    for column, (slots, _) in enumerate(instance.generators, 1):
        for item, _ in slots:
            holders[item].append(column)
    costs = [cost for _, cost in instance.generators]
    rows = (row for columns in holders for row in ([len(columns)], columns))
    return _text([[len(holders), len(costs)], costs, *rows])


WRITERS: dict[str, Callable[[Instance], str]] = {
    "bpp": _bpp,
    "csp": _csp,
    "vbp": _vbp,
    "mvp": _mvp,
    "orlib-binpack": _binpack,
    "orlib-scp": _scp,
}
