"""A tree of branches on the numbers of bins, and its proof."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import floor

from setcover_verify.evidence.records import BranchStep, CountsStep, CountStep, Step
from setcover_verify.model.reading import Number, as_pattern
from setcover_verify.relaxation.count_bounds import CountBound
from setcover_verify.relaxation.count_master import Group, Limits

CountRow = tuple[Group, int, int]
"""sign · count of the group ≥ side, as (group, sign, side)."""


@dataclass(frozen=True)
class Listing:
    """The proof over the patterns whose reduced cost is at most `slack`, under the rows `keep`."""

    slack: int
    keep: Sequence[CountRow]
    steps: Sequence[Step]


@dataclass(eq=False)
class Node:
    """No cover within `limits` costs less than `lower`, by `reason` and perhaps a listing."""

    limits: Limits
    lower: Number
    reason: CountBound | None = None
    listing: Listing | None = None
    depth: int = 0
    branch: tuple[Group, int] | None = None
    children: list["Node"] = field(default_factory=list)

    def split(self, group: Group, count: float | Number) -> list["Node"]:
        """At most ⌊count⌋ bins of the group, or more."""
        self.branch = group, floor(count)
        for _, sign, side in self._rows():
            limits = {**self.limits, (group, sign): max(side, self.limits.get((group, sign), side))}
            self.children.append(
                Node(limits, self.lower, self.reason, self.listing, self.depth + 1)
            )
        return self.children

    def _rows(self) -> list[CountRow]:
        if self.branch is None:
            return []
        group, most = self.branch
        return [(group, -1, -most), (group, 1, most + 1)]

    def steps(self, lower: Number) -> Iterator[Step]:
        """From the root: the proof that no cover costs less than `lower`, as no leaf does."""
        yield CountsStep()
        todo = [(self, [(*key, side) for key, side in self.limits.items()])]
        while todo:
            node, rows = todo.pop()
            if node.lower < lower and node.branch is not None:
                yield BranchStep(list(node.branch[0]), node.branch[1])
                pairs = list(zip(node.children, node._rows(), strict=True))
                todo += [(child, [*rows, row]) for child, row in reversed(pairs)]
            elif (reason := node.reason) is not None:
                number = {row: k for k, row in enumerate(rows)}
                weights = as_pattern({number[row]: m for row, m in reason.rows.items()})
                if (listing := node.listing) is None:
                    yield CountStep("leaf", reason.dual, reason.worths, weights)
                else:
                    keep = [number[row] for row in listing.keep]
                    yield CountStep(
                        "list", reason.dual, reason.worths, weights, listing.slack, keep
                    )
                    yield from listing.steps
