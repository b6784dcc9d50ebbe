"""A linear extension of the replacement order."""

from typing import cast

from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.packing import Packing


def descending(instance: Instance) -> list[int]:
    """All items, each before those that can replace it."""
    if isinstance(instance, Generators):
        return instance.order.ascending[::-1]
    return cast(Packing, instance).ascending[::-1]
