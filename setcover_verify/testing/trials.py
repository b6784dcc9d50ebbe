"""One trial: ask a solver about an instance, and judge what comes back."""

import time
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from setcover_verify.evidence.covers import exact_cover
from setcover_verify.evidence.solution import Solution
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Pattern

from .claims import Fault, Guarantee, find_fault, known_cover, some_cover
from .metamorphic import contradiction
from .running.solver import Reply, Solver
from .variations import VARIATIONS, varied

JUDGING_SECONDS = 60.0


class Case(NamedTuple):
    """An instance, with a good cover if one is known."""

    instance: Instance
    known: Solution | None = None

    def piece_by_piece(self) -> "Case":
        """With one item for each piece."""
        if set(self.instance.demands) <= {1}:
            return self
        data, numbers = self.instance.to_dict(), self.instance.piece_items
        apart = Instance.from_dict(
            data | {"items": [data["items"][i] | {"demand": 1} for i in numbers]}
        )
        if self.known is None:
            return Case(apart)
        patterns: Counter[Pattern] = Counter()
        for items, times, _ in self.known.patterns:
            patterns[items] += times
        return Case(apart, exact_cover(apart, [(dict(enumerate(numbers)), patterns)]))


class Trial(NamedTuple):
    """`instance` is as the solver saw it; in a metamorphic check, perhaps a changed `case`."""

    case: Case
    instance: Instance
    reply: Reply
    fault: Fault | None
    seconds: float


@dataclass(frozen=True)
class Subject:
    """A solver and what it claims. A `metamorphic` check of the claim needs no optimum."""

    solver: Solver
    guarantee: Guarantee | None
    allow_surplus: bool
    time_limit: float
    metamorphic: bool = False

    def trial(self, case: Case, time_limit: float, judging: float = JUDGING_SECONDS) -> Trial:
        """Raises LimitError if the answer cannot be judged within `judging` seconds."""

        def ask(instance: Instance, known: Solution | None) -> Trial:
            start = time.monotonic()
            reply = self.solver.ask(instance, time_limit)
            seconds, fault = time.monotonic() - start, None
            if reply.trouble is None:
                claim = None if self.metamorphic else self.guarantee
                fault = find_fault(
                    instance, reply.answer, claim, self.allow_surplus, judging, known
                )
            else:
                fault = Fault(
                    *reply.trouble, better=known_cover(instance, known) or some_cover(instance)
                )
            return Trial(case, instance, reply, fault, seconds)

        given, known = case.piece_by_piece() if self.solver.lists_pieces else case
        first = ask(given, known)
        if first.fault or not self.metamorphic or self.guarantee is None:
            return first
        for variation in varied(given, VARIATIONS, seed=0):
            second = ask(variation.instance, None)
            if second.fault:
                return second
            answers = first.reply.answer, second.reply.answer
            if found := contradiction(given, variation, *answers, self.guarantee):
                target, fault = found
                return (first if target is given else second)._replace(fault=fault)
        return first
