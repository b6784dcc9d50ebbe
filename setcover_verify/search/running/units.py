"""Units of the exhaustive search. What a unit does depends on nothing but the unit."""

import zlib
from dataclasses import dataclass, replace
from fractions import Fraction
from hashlib import blake2b

from setcover_verify.search.family import Family
from setcover_verify.search.tree.branching import ADMITTED, EXCLUDED, OPEN
from setcover_verify.search.tree.spaces import Case, Path

_RESERVE = 32


@dataclass(frozen=True)
class Outcome:
    nodes: int
    families: tuple[Family, ...]
    rest: Path = ()
    pieces: bytes | None = None  # of a proof, one a line, compressed


@dataclass(frozen=True)
class Subtree:
    """A part of one case's tree, to be searched for LP values below `bound`.

    The tree's shape is not known ahead, so a unit visits a fixed number of nodes and hands what is
    left to two new units.
    """

    case: Case
    bound: Fraction
    path: Path = ()
    proving: bool = False

    @property
    def name(self) -> str:
        text = f"{self.case.chains} {self.case.target} {self.bound} {self.path}"
        return blake2b(text.encode(), digest_size=16).hexdigest()

    def run(self) -> Outcome:
        if self.is_settled:
            return Outcome(1, (), (), _packed(["f"]) if self.proving else None)
        task = self.path, self.bound, _budget(self.case), _RESERVE
        if self.proving:
            nodes, find, rest, pieces = self.case.prove(*task)
        else:
            nodes, find, rest = self.case.explore(*task)
        families = (self.case.family(find),) if find else ()
        return Outcome(nodes, families, rest, _packed(pieces) if self.proving else None)

    @property
    def is_settled(self) -> bool:
        """With three bins the LP value is above 2: the fullest bin leaves more than it holds."""
        return (
            self.case.problem.bin_packing
            and self.case.target == 3
            and self.bound <= 2
            and not self.path
        )

    def successors(self, outcome: Outcome) -> list["Subtree"]:
        unit = self.case.problem.cost_unit
        bound = min([self.bound, *(family.lp_value / unit for family in outcome.families)])
        return [replace(self, bound=bound, path=path) for path in halves(outcome.rest)]


def _packed(pieces: list[str]) -> bytes:
    return zlib.compress("\n".join(pieces).encode(), 3)


def halves(path: Path) -> list[Path]:
    """Paths that together stand for the same nodes, each node once: open steps go alternately."""
    opened = [depth for depth, (_, _, side) in enumerate(path) if side & OPEN]
    if not opened:
        return [path] if path else []
    given, kept = opened[::2], opened[1::2]
    pattern, cost, side = path[given[-1]]
    sibling = pattern, cost, ADMITTED if side & EXCLUDED else EXCLUDED
    return [(*_open_only(path[: given[-1]], given), sibling), _open_only(path, kept)]


def _open_only(path: Path, depths: list[int]) -> Path:
    return tuple(
        (pattern, cost, side if depth in depths else side & ~OPEN)
        for depth, (pattern, cost, side) in enumerate(path)
    )


def _budget(case: Case) -> int:
    """Nodes for some tenths of a second. A node's work doubles with each item."""
    return 1 << (25 - max(case.problem.items, 11))
