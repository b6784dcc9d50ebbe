"""Results: a producer's evidence, once the kernel has accepted it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any

from .kernel.certificate import FORMAT, VERSION, derive
from .kernel.cover import Use, supply
from .kernel.duals import Dual
from .kernel.errors import InputError
from .kernel.instance import Instance
from .kernel.reading import Pattern, as_pattern
from .kernel.verdict import Verdict, claim_of
from .solution import Solution

Counts = Mapping[Pattern, int]
"""A cover inside the solvers: how often each pattern of merged types is used."""


@dataclass(frozen=True, kw_only=True)
class Result(Verdict):
    """A Verdict, with the best cover known and a certificate that the kernel has accepted.

    `solution` is None when the status is invalid or infeasible. `rounded_cost` is the cost of a
    rounding's own cover, before it was improved; the certificate holds only the final cover.
    """

    solution: Solution | None = field(repr=False)
    certificate: dict[str, Any] = field(repr=False)
    rounded_cost: Fraction | None = None


def certified(instance: Instance, **evidence: Any) -> Result:
    """Have the kernel judge the parts of a certificate, and state its verdict as the claim."""
    header = {"format": FORMAT, "version": VERSION}
    body = {"instance": instance.to_dict()} | {k: v for k, v in evidence.items() if v is not None}
    verdict = derive(header | body)
    cover = verdict._details.cover
    return Result(
        **{entry.name: getattr(verdict, entry.name) for entry in fields(verdict)},
        solution=None if cover is None else Solution(cover.patterns, cover.rejected, cover.cost),
        certificate=header | {"claim": claim_of(verdict)} | body,
    )


def unfit_item(instance: Instance) -> int | None:
    """A demanded item that fits no pattern."""
    return next((item for item in instance.demanded if instance.cost(((item, 1),)) is None), None)


def covered_by(counts: Counts) -> Counter[int]:
    return supply(Use(*use) for use in counts.items())


def dual_json(dual: Dual) -> dict[str, Any]:
    return {"scale": dual.scale, "values": list(dual.values)}


def uses_json(counts: Counts) -> list[dict[str, Any]]:
    uses = tuple(Use(pattern, times) for pattern, times in counts.items() if times)
    return list(Solution(uses).to_dict()["patterns"])


def substitute(counts: Counts, queues: Mapping[int, list[tuple[int, int]]]) -> Counter[Pattern]:
    """Fill the places of each type from its queue of (item, copies); the other places stay empty.

    Works on runs of equal patterns, so the demands' magnitude does not matter.
    """
    stacks = {
        key: [list(run) for run in reversed(queue) if run[1]] for key, queue in queues.items()
    }
    filled: Counter[Pattern] = Counter()
    for pattern, times in counts.items():
        while times:
            taken: Counter[int] = Counter()
            draws, repeats = [], times
            for key, places in pattern:
                for run in reversed(stacks.get(key, ())):
                    if not places:
                        break
                    copies = min(places, run[1])
                    taken[run[0]] += copies
                    places -= copies
                    draws.append((key, run, copies))
                    repeats = min(repeats, run[1] // copies)
            for key, run, copies in draws:
                run[1] -= copies * repeats
                if not run[1]:
                    stacks[key].pop()
            if taken:
                filled[as_pattern(taken)] += repeats
            times -= repeats
    return filled


def cover_json(instance: Instance, type_of: Iterable[int], counts: Counts) -> dict[str, Any]:
    """A cover of the merged types as an exact cover of the items, with bin types and rejections."""
    queues: dict[int, list[tuple[int, int]]] = {}
    for item, (key, demand) in enumerate(zip(type_of, instance.demands, strict=True)):
        queues.setdefault(key, []).append((item, demand))
    uses, rejected = [], Counter[int]()
    for pattern, times in sorted(substitute(counts, queues).items()):
        (item, copies), alone = pattern[0], len(pattern) == 1
        if alone and copies == 1 and instance.worth_rejecting(item):
            rejected[item] += times
        else:
            uses.append(Use(pattern, times, instance.realise(pattern)[1]))
    return Solution(tuple(uses), as_pattern(rejected)).to_dict()


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an Instance, not {type(instance).__name__}; "
            "build one with read_instance or Instance.from_dict"
        )
