"""Patterns inside a proof, whole or fractional, with their costs."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from setcover_verify.model.cover import Use, prices, read_use, supply
from setcover_verify.model.errors import CertificateError, InputError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Number, each, fields, natural


class Priced(NamedTuple):
    """Patterns inside a proof, each known to be one. A use counts times / scale."""

    uses: Sequence[Use]
    costs: list[Number]
    scale: int = 1

    @classmethod
    def read(cls, instance: Instance, value: object, place: str, scale: int = 1) -> "Priced":
        uses = each(value, place, read_use)
        try:
            return cls(uses, prices(instance, uses), scale)
        except MisfitError as error:
            raise CertificateError(place, str(error)) from None

    @classmethod
    def read_fractional(
        cls, instance: Instance, value: object, place: str, demands: Mapping[int, int]
    ) -> "Priced":
        """A solution of the LP for `demands`."""
        data = fields(value, place, "scale patterns")
        scale = natural(data["scale"], f"{place}.scale")
        if not scale:
            raise InputError(f"{place}.scale must be positive")
        result = cls.read(instance, data["patterns"], f"{place}.patterns", scale)
        covered = supply(result.uses)
        for item, demand in demands.items():
            if covered[item] < demand * scale:
                times = Fraction(covered[item], scale)
                raise CertificateError(place, f"covers type {item} {times} times, demand {demand}")
        return result

    @property
    def cost(self) -> Fraction:
        pairs = zip(self.costs, self.uses, strict=True)
        return Fraction(sum(cost * use.times for cost, use in pairs), self.scale)

    def rounded_down(self) -> "Priced":
        return Priced(
            [use._replace(times=use.times // self.scale) for use in self.uses], self.costs
        )
