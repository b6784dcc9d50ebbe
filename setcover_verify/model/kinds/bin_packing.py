"""Bin packing and cutting stock: the sizes in a bin sum to at most its capacity."""

from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number, Pattern


class BinPacking(Linear):
    kind = "bin_packing"
    optional_keys = "kerf trim stock"

    def price(self, pattern: Pattern) -> Number:
        self.require_fit(pattern, self.capacity)
        return 1
