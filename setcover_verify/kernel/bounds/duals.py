"""Lower bounds from dual vectors, and the costs that a cover can have."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import starmap
from math import ceil, floor, gcd
from operator import mul
from typing import NamedTuple

from setcover_verify.model.errors import CertificateError, InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.limits import spend
from setcover_verify.model.reading import (
    Number,
    common_denominator,
    fields,
    integer,
    json_multiset,
    natural,
    numbers,
)

from .pricing import overvalued


def require_not_negative(values: Sequence[int], place: str) -> None:
    if min(values, default=0) < 0:
        item = next(item for item, value in enumerate(values) if value < 0)
        raise CertificateError(place, f"the value of type {item} is negative: {values[item]}")


class Dual(NamedTuple):
    """The vector values / scale. A zero scale makes it a Farkas vector."""

    values: Sequence[int]
    scale: int

    @classmethod
    def read(cls, value: object, place: str, types: int) -> "Dual":
        data = fields(value, place, "scale values")
        values = numbers(data["values"], f"{place}.values", integer)
        if len(values) != types:
            raise InputError(f"{place} has {len(values)} values for {types} item types")
        return cls(values, natural(data["scale"], f"{place}.scale"))

    def worth(self, demands: Sequence[int]) -> int:
        return sum(starmap(mul, zip(self.values, demands, strict=True)))

    def bound(self, instance: Instance, demands: Sequence[int], place: str) -> Fraction:
        """Weak duality: no fractional cover of `demands` costs less than this."""
        if not self.scale:
            raise CertificateError(place, "the scale is zero")
        require_not_negative(self.values, place)
        pattern = overvalued(instance, self.values, self.scale, demands)
        if pattern is not None:
            value = Fraction(sum(self.values[i] * copies for i, copies in pattern), self.scale)
            raise CertificateError(
                place,
                f"pattern {json_multiset(pattern)} has dual value {value}, "
                f"but costs only {instance.cost(pattern)}",
            )
        return Fraction(self.worth(demands), self.scale)


class Totals:
    """A set that holds the cost of every cover whose patterns are realised in the cheapest way.

    Such a cost is a sum of pattern costs, so a multiple of `unit`. Among the first few multiples,
    those that are no such sum are left out too.
    """

    EXACT_UNITS = 2**16
    EXACT_COSTS = 64

    def __init__(self, instance: Instance) -> None:
        costs = instance.cost_values() - {0}
        denominator = common_denominator(costs, "the costs")
        self.unit = Fraction(gcd(*(int(cost * denominator) for cost in costs)) or 1, denominator)
        self._sums = -1  # bit k: whether k units may be a total
        if 1 < len(costs) <= self.EXACT_COSTS and self.unit not in costs:
            spend(len(costs) * self.EXACT_UNITS)
            self._sums = -1 << self.EXACT_UNITS | 1
            for cost in costs:
                step = int(cost / self.unit)
                while step < self.EXACT_UNITS:
                    self._sums |= self._sums << step
                    step *= 2

    def _holds(self, units: int) -> bool:
        return not 0 <= units < self.EXACT_UNITS or bool(self._sums >> units & 1)

    def at_least(self, value: Number) -> Fraction:
        units = ceil(value / self.unit)
        while not self._holds(units):
            units += 1
        return units * self.unit

    def at_most(self, value: Number) -> Fraction:
        units = floor(value / self.unit)
        while not self._holds(units):
            units -= 1
        return units * self.unit

    def below(self, value: Number) -> Fraction:
        return self.at_most((ceil(value / self.unit) - 1) * self.unit)
