"""What Theorem 9 and Lemma 10 share: a total order, and a factor proved against a lower bound."""

from collections import Counter
from functools import cached_property
from itertools import pairwise
from typing import Any

from .. import progress
from ..kernel.cover import Cover, judge
from ..kernel.duals import Totals
from ..kernel.errors import InputError
from ..kernel.instance import Instance
from ..kernel.reading import Pattern, json_number
from ..optimum.prover import refute
from ..ranking import descending
from ..relaxation.certify import Relaxation, relax, started_master
from ..result import cover_json
from .improvement import Rounded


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
        self.master = started_master(self.types)

    @cached_property
    def relaxation(self) -> Relaxation:
        return relax(self.types, self.master)

    def within_factor(self, counts: Counter[Pattern], factor: int) -> Rounded:
        """A cover of the types, with the proof that it costs at most `factor` times the optimum."""
        cover = cover_json(self.instance, self.type_of, counts)
        cost, _ = judge(self.instance, Cover.from_dict(cover))
        totals = Totals(self.types)
        needed = totals.at_least(cost / factor)
        evidence: dict[str, Any] = {"rounding": {"method": self.method}}
        if self.relaxation.bound <= totals.below(needed):
            progress.tell("raising the lower bound")
            steps = refute(self.types, totals.below(needed))
            if isinstance(steps, list):  # else the rounding is at fault, and the kernel says so
                evidence["proof"] = {"bound": json_number(needed), "steps": steps}
        return Rounded(counts, self.master, self.relaxation, evidence)
