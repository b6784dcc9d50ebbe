"""Which families a gap proof is about, and the cases that they fall into."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from math import gcd

from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.kinds import BinPacking, Generators
from setcover_verify.model.limits import at_most
from setcover_verify.model.reading import common_denominator, each, natural, number

# Tables have an entry for each set of items, and sums of costs stay far within int64.
MOST_ITEMS = 16
MOST_COSTS = 6
MOST_COST_UNITS = 10_000

Chains = tuple[int, ...]


@dataclass(frozen=True)
class Question:
    """All families on `items` items, each wanted once, that keep to the other limits."""

    items: int
    width: int
    max_set_size: int
    costs: tuple[Fraction, ...]
    bin_packing: bool

    @staticmethod
    def read(proof: Json) -> "Question":
        items, width, size = (natural(proof[k], k) for k in ("items", "width", "max_set_size"))
        if not (1 <= width <= items and 1 <= size <= items):
            raise InputError("width and max_set_size must lie between 1 and items")
        at_most(MOST_ITEMS, items, "items in a gap proof")
        costs = tuple(map(Fraction, each(proof["costs"], "costs", number)))
        at_most(MOST_COSTS, len(costs), "costs in a gap proof")
        if not any(costs) or any(low >= high for low, high in pairwise(costs)):
            raise InputError("costs must rise, and end above 0")
        if not isinstance(bin_packing := proof["bin_packing"], bool):
            raise InputError("bin_packing must be true or false")
        if bin_packing and (width > 1 or list(costs) != [1]):
            raise InputError("bin packing has width 1 and the one cost 1")
        question = Question(items, width, size, costs, bin_packing)
        at_most(MOST_COST_UNITS, question.levels[-1], "units in a cost")
        return question

    @property
    def unit(self) -> Fraction:
        """The greatest common divisor of the costs."""
        scale = common_denominator(self.costs, "the costs")
        return Fraction(gcd(*(int(cost * scale) for cost in self.costs)), scale)

    @property
    def levels(self) -> list[int]:
        """The costs in units."""
        return [cost // self.unit for cost in self.costs]

    def splits(self) -> set[Chains]:
        """The lengths that `width` chains can have, longest first: cut a chain, again and again."""
        splits: set[Chains] = {(self.items,)}
        for _ in range(1, self.width):
            splits = {
                tuple(sorted((*chains[:k], cut, length - cut, *chains[k + 1 :]), reverse=True))
                for chains in splits
                for k, length in enumerate(chains)
                for cut in range(1, length)
            }
        return splits

    def optima(self) -> set[int]:
        """In units. No LP value is below the least cost, so that optimum comes with no gap."""
        levels, totals = self.levels, {0}
        for _ in range(self.items):
            totals |= {total + level for total in totals for level in levels}
        return {total for total in totals if total > levels[0]}

    def objection(self, witness: Instance) -> str | None:
        """Why an instance is not one of the families, given that it has a cover."""
        if list(witness.demands) != [1] * self.items:
            return f"it does not have {self.items} items, each wanted once"
        if self.bin_packing and isinstance(witness, BinPacking):
            return self._objection_to_sizes(witness)
        if not self.bin_packing and isinstance(witness, Generators):
            return self._objection_to_generators(witness)
        return f"its kind is {witness.kind}"

    def _objection_to_sizes(self, witness: BinPacking) -> str | None:
        if witness.kerf or witness.trim or witness.stocks or len(witness.by_material) > 1:
            return "it has a kerf, a trim, a stock or several materials"
        loads = accumulate(sorted(witness.sizes))
        if sum(load <= witness.capacity for load in loads) > self.max_set_size:
            return f"more than {self.max_set_size} items fit a bin"
        return None

    def _objection_to_generators(self, witness: Generators) -> str | None:
        if sum((item - 1, item) not in witness.pairs for item in range(self.items)) > self.width:
            return f"its order does not list the items as {self.width} chains or fewer"
        for slots, cost in witness.generators:
            if len(slots) > self.max_set_size or any(copies > 1 for _, copies in slots):
                return f"a generator is not a set of at most {self.max_set_size} items"
            if cost not in self.costs:
                return f"a generator costs {cost}, which is not among the costs"
        return None
