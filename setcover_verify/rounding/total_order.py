"""What Theorem 9 and Lemma 10 share: a total order, and a factor proved against a lower bound."""

from itertools import pairwise
from typing import Any

from .. import progress
from ..kernel.cover import Cover, judge
from ..kernel.duals import Dual, Totals
from ..kernel.errors import InputError
from ..kernel.instance import Instance
from ..kernel.reading import json_number
from ..ranking import descending
from ..result import Counts, Result, certified, cover_json, dual_json


class TotalOrder:
    """An instance whose demanded types form one chain. Raises InputError if they do not."""

    def __init__(self, instance: Instance, method: str) -> None:
        self.instance, self.method = instance, method
        self.types, self.type_of = instance.merged()
        self.chain = [item for item in descending(self.types) if self.types.demands[item]]
        for larger, smaller in pairwise(self.chain):
            if not self.types.replaces(smaller, larger):
                first, second = sorted(self.type_of.index(item) for item in (larger, smaller))
                raise InputError(
                    f"method {method} needs a total order, but neither of {instance.label(first)} "
                    f"and {instance.label(second)} can replace the other; use method additive"
                )

    def certify(self, counts: Counts, dual: Dual, factor: int) -> Result:
        """The result for a cover of the types that costs at most `factor` times the optimum."""
        cover = cover_json(self.instance, self.type_of, counts)
        cost, _ = judge(self.instance, Cover.from_dict(cover))
        totals = Totals(self.types)
        needed = totals.at_least(cost / factor)
        proof: dict[str, Any] | None = None
        if dual.worth(self.types.demands) <= dual.scale * totals.below(needed):
            from ..optimum.prover import refute

            progress.tell("raising the lower bound")
            steps = refute(self.types, totals.below(needed))
            if isinstance(steps, list):  # else the rounding is at fault, and the kernel says so
                proof = {"bound": json_number(needed), "steps": steps}
        return certified(
            self.instance,
            cover=cover,
            dual=dual_json(dual),
            proof=proof,
            rounding={"method": self.method},
        )
