"""Shared by the benchmark writers. What a format cannot say is refused, never dropped."""

from collections.abc import Iterable, Sequence

from setcover_verify.formats.text.decoding import note
from setcover_verify.formats.text.numerals import numeral
from setcover_verify.model.errors import InputError, TooLargeError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import BinPacking, VariableSized
from setcover_verify.model.limits import MAX_ITEMS
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number

Numbers = Sequence[Number]


def number_lines(rows: Iterable[Numbers]) -> str:
    text = "".join(" ".join(map(numeral, row)) + "\n" for row in rows)
    if "." in text or "/" in text:
        note("some numbers are not whole; other programs may not read them in this format")
    return text


def misfit(instance: Instance, format: str) -> InputError:
    return InputError(
        f"the format {format} cannot hold kind {instance.kind}; json holds every kind"
    )


def require_plain(instance: Instance, format: str, stock: bool = False) -> None:
    """`stock`: the format has a place for that."""
    bins = instance.bins if isinstance(instance, VariableSized) else ()
    lost = {
        "a kerf": isinstance(instance, Linear) and instance.kerf,
        "a trim": isinstance(instance, Linear) and instance.trim,
        "a limited stock": instance.stocks and not stock,
        "materials": {*instance.materials, *(b.material for b in bins)} - {None},
    }
    if listed := [what for what, present in lost.items() if present]:
        raise InputError(
            f"the format {format} cannot hold {' or '.join(listed)}; json, csv and xlsx can"
        )


def one_line_a_piece(instance: Instance, format: str) -> tuple[Number, list[Numbers]]:
    """The capacity, and a line for each copy of each item."""
    if not isinstance(instance, BinPacking):
        raise misfit(instance, format)
    require_plain(instance, format)
    if sum(instance.demands) > MAX_ITEMS:
        raise TooLargeError(f"{format} would list more than {MAX_ITEMS} items; use csp")
    if set(instance.demands) - {1}:
        note(f"{format} has a line for each copy, so the items are numbered anew")
    pairs = zip(instance.sizes, instance.demands, strict=True)
    return instance.capacity, [(size,) for size, demand in pairs for _ in range(demand)]
