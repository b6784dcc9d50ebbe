"""What Theorem 9 and Lemma 10 share: a total order, and a factor proved against a lower bound."""

from collections import Counter
from functools import cached_property
from itertools import pairwise

from setcover_verify.evidence.covers import item_cover
from setcover_verify.evidence.records import Bounds, Proof, Rounding
from setcover_verify.kernel.bounds.duals import Totals
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance, Part
from setcover_verify.model.reading import Pattern
from setcover_verify.optimum.proofs.prover import refute
from setcover_verify.orders.ranking import descending
from setcover_verify.relaxation.certify import Relaxation, relax, started_master
from setcover_verify.runtime import progress
from setcover_verify.runtime.deadline import Deadline

from .improvement import Rounded


class TotalOrder:
    """One material whose demanded types form one chain. Raises InputError if they do not."""

    def __init__(self, instance: Instance, part: Part, method: str, deadline: Deadline) -> None:
        self.types, self.method = part.types, method
        self.chain = [item for item in descending(self.types) if self.types.demands[item]]
        for larger, smaller in pairwise(self.chain):
            if not self.types.replaces(smaller, larger):
                item_of = {key: item for item, key in reversed(part.type_of.items())}
                first, second = sorted([item_of[larger], item_of[smaller]])
                raise InputError(
                    f"method {method} needs a total order, but neither of {instance.label(first)} "
                    f"and {instance.label(second)} can replace the other; use method additive"
                )
        self.master = started_master(self.types, deadline)

    @cached_property
    def relaxation(self) -> Relaxation:
        return relax(self.types, self.master)

    def within_factor(self, counts: Counter[Pattern], factor: int) -> Rounded:
        """A cover of the types, with the proof that it costs at most `factor` times the optimum."""
        cost, _ = judge(self.types, item_cover(self.types, counts))
        totals = Totals(self.types)
        needed = totals.at_least(cost / factor)
        bounds = Bounds(self.relaxation.dual, rounding=Rounding(self.method))
        if self.relaxation.bound <= totals.below(needed):
            progress.tell("raising the lower bound")
            steps = refute(self.types, totals.below(needed), self.master.deadline)
            if isinstance(steps, list):  # else the rounding is at fault, and the kernel says so
                bounds = bounds._replace(proof=Proof(needed, steps))
        return Rounded(counts, self.master, self.relaxation, bounds)
