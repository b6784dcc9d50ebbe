"""When two instances are the same problem, and two solutions the same plan."""

from collections import Counter

from .cover import Cover
from .instance import Instance
from .packing import Packing
from .reading import Pattern


def same_problem(first: Instance, second: Instance) -> bool:
    """Names and the unit are only shown, so they may differ."""

    def content(instance: Instance) -> object:
        data = instance.to_dict()
        data["unit"] = None
        for entry in data["items"] + data.get("bins", []):
            entry["name"] = None
        return data

    return content(first) == content(second)


def same_solution(instance: Instance, first: Cover, second: Cover) -> bool:
    """In any order of patterns. Unknown pieces are free text, so only their number counts."""
    only_type = 0 if isinstance(instance, Packing) and len(instance.rooms) == 1 else None

    def content(solution: Cover) -> object:
        times: Counter[tuple[Pattern, int | None]] = Counter()
        for items, count, bin_type in solution.patterns:
            times[items, only_type if bin_type is None else bin_type] += count
        return dict(times), solution.rejected, solution.cost, len(solution.unknown)

    return content(first) == content(second)
