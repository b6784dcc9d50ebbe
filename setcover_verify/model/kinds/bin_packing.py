"""Bin packing and cutting stock: the sizes in a bin sum to at most its capacity."""

from setcover_verify.model.packing import Linear, require_room
from setcover_verify.model.reading import Number, Pattern


class BinPacking(Linear):
    kind = "bin_packing"

    def price(self, pattern: Pattern) -> Number:
        require_room(self.load(pattern), self.capacity)
        return 1
