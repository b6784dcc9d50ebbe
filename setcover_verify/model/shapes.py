"""How a packing kind describes its patterns: as the solutions of a few knapsacks."""

from functools import lru_cache
from typing import NamedTuple

from .reading import Number

Vector = tuple[int, ...]


class Layer(NamedTuple):
    """A choice: take `bundle` copies of the item, from none to `times` times."""

    item: int
    times: int
    bundle: int = 1


layer_of = lru_cache(maxsize=2**14)(Layer)  # a long proof needs nearly the same ones at each step


class Shape(NamedTuple):
    """The patterns made of `base` and of choices in the first `depth` layers that fit `room`.

    A shape that reaches some of an item's layers but not the last has that item in its base.
    """

    cost: Number
    room: Vector
    depth: int
    base: tuple[int, ...] = ()


class BinClass(NamedTuple):
    """Bins that a proof counts together. `stock` is None unless it is below the total demand."""

    cost: Number
    stock: int | None = None
