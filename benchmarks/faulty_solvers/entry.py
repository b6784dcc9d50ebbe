"""What the benchmark knows about a solver."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple


class Entry(NamedTuple):
    """`numbers` names the inputs it is tested on: integers, decimals or huge."""

    name: str
    solve: Callable
    kind: str = "bin_packing"
    faulty: bool = True
    ratio: Fraction | int | None = 1  # None: it claims only to be feasible
    additive: Fraction | int = 0
    numbers: str = "integers"


def exact(value):
    return Fraction(value) if isinstance(value, str) else value


def pieces_of(data):
    """An item's number for each copy of it."""
    return [i for i, item in enumerate(data["items"]) for _ in range(item["demand"])]


def sizes_of(data):
    return [exact(item["size"]) for item in data["items"]]
