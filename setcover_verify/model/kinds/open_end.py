"""Corollary 13: a bin's load without its smallest item is at most the capacity."""

from collections.abc import Sequence
from fractions import Fraction

from setcover_verify.model.linear import Linear
from setcover_verify.model.packing import require_room
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.model.shapes import Layer, Shape


class OpenEnd(Linear):
    kind = "open_end"
    optional_keys = optional_item_keys = ""
    divisible = False  # of the items that replace a bin's smallest, only one would go free

    def price(self, pattern: Pattern) -> Number:
        smallest = min((self.sizes[item] for item, _ in pattern), default=0)
        require_room(self.load(pattern) - smallest, self.capacity, "load without its smallest item")
        return 1

    def pseudo_sizes(self) -> tuple[list[Fraction], Number]:
        return super().pseudo_sizes()[0], 2

    def layout(self, caps: Sequence[int]) -> tuple[list[Layer], list[Shape]]:
        """One shape for each choice of the smallest item, whose last copy takes no room."""
        layers, shapes = [], []
        for item in reversed(self.ascending):
            if caps[item]:
                layers.append(Layer(item, caps[item] - 1))
                shapes.append(Shape(1, self.rooms[0], len(layers), (item,)))
                layers.append(Layer(item, 1))
        return layers, shapes
