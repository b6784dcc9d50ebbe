"""How a wrong answer is shown: as Python that can be pasted into a test."""

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import json_multiset

from .claims import Fault

_MOST_LISTED = 200


def describe(instance: Instance, answer: Solution | str, fault: Fault) -> list[str]:
    """The reason, the instance, the answer (as text where it was unreadable) and a better cover."""
    rows = [("instance", repr(instance))]
    rows += [("answer", answer)] if isinstance(answer, str) else _rows("answer", instance, answer)
    if fault.better is not None:
        label = "better cover" if fault.status == "suboptimal" else "valid cover"
        rows += _rows(label, instance, fault.better[0])
    return [fault.reason, *(f"{label + ':':<14}{text}" for label, text in rows)]


def _rows(label: str, instance: Instance, solution: Solution) -> list[tuple[str, str]]:
    uses = solution.patterns
    if sum(use.times * (1 + sum(copies for _, copies in use.items)) for use in uses) > _MOST_LISTED:
        return [(label, repr(solution.to_dict()))]
    listed = [items for items, times, _ in uses for _ in range(times)]
    says_more = solution != Solution(uses) or any(use.bin is not None for use in uses)
    rows = [(label, repr(solution.to_dict() if says_more else list(map(json_multiset, listed))))]
    known = all(0 <= item < len(instance.demands) for items in listed for item, _ in items)
    if listed and known and isinstance(instance, Linear | VectorPacking):
        sizes = [
            f"({', '.join(map(str, size))})" if isinstance(size, tuple) else str(size)
            for size in instance.sizes
        ]
        bins = (" + ".join(sizes[i] for i, n in items for _ in range(n)) for items in listed)
        rows.append(("  as sizes", " | ".join(text or "empty" for text in bins)))
    return rows
