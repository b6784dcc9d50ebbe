"""Steps 1 to 3 of Theorem 1: chains, tiny items, cells, and the explicit bound B."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, permutations

from setcover_verify.model.errors import CertificateError
from setcover_verify.model.instance import Instance
from setcover_verify.model.limits import spend
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, each, fields, indexes

Cell = tuple[int, int]
"""A chain's number and a class ℓ: pseudo sizes in (2^−(ℓ+1), 2^−ℓ]."""


def read_chains(instance: Instance, value: object) -> list[list[int]]:
    """A partition of the demanded types into as few descending chains as possible."""
    data, types = fields(value, "order", "chains antichain"), len(instance.demands)
    chains = each(data["chains"], "order.chains", lambda chain, at: indexes(chain, at, types))
    antichain = indexes(data["antichain"], "order.antichain", types)
    if sorted(item for chain in chains for item in chain) != instance.demanded:
        raise CertificateError("chains", "they must hold each demanded type exactly once")
    for larger, smaller in (pair for chain in chains for pair in pairwise(chain)):
        if not instance.replaces(smaller, larger):
            raise CertificateError("chains", f"type {smaller} cannot replace type {larger}")
    if len(antichain) != len(chains) or not all(instance.demands[item] for item in antichain):
        raise CertificateError("antichain", f"it must hold {len(chains)} demanded types")
    axes = len(instance.rooms[0]) if isinstance(instance, Packing) else 1
    spend(arithmetic=len(antichain) ** 2 * (2 + axes))
    for first, second in permutations(antichain, 2):
        if instance.replaces(first, second):
            raise CertificateError("antichain", f"type {first} can replace type {second}")
    return chains


class Cells:
    """The quantities of Theorem 1 for an instance and its chains. Costs are in the user's units."""

    def __init__(self, instance: Instance, chains: Sequence[Sequence[int]]) -> None:
        self.sizes, self.alpha = instance.pseudo_sizes()
        self.largest_cost = instance.largest_cost()
        self.width = len(chains)
        self.tiny: list[int] = []
        self.members: dict[Cell, list[int]] = {}  # each from its largest type down
        total = sum(instance.demands)
        for number, chain in enumerate(chains):
            for item in chain:
                if self.sizes[item] * total < 1:
                    self.tiny.append(item)
                else:
                    level = (1 // self.sizes[item]).bit_length() - 1
                    self.members.setdefault((number, level), []).append(item)
        self.cell_of = {item: cell for cell, items in self.members.items() for item in items}
        self.max_rounds = len(instance.demanded).bit_length()

    @property
    def tiny_bound(self) -> Number:
        return (self.width + 2) * self.largest_cost if self.tiny else 0

    @property
    def bound(self) -> Fraction:
        """B = T + R·K·(16α + 5), times W."""
        per_round = len(self.members) * (16 * self.alpha + 5) * self.largest_cost
        return Fraction(self.tiny_bound + self.max_rounds * per_round)
