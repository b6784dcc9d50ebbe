"""The parts of a certificate, as producers fill them in. A field's name is its key in JSON.

The manual's page on certificates says what each part must show.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, NamedTuple

from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.model.cover import Cover
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Number, Pattern

from .covers import Counts, cost_of


@dataclass(frozen=True)
class DualStep:
    rule: ClassVar[str] = "dual"
    dual: Dual


@dataclass(frozen=True)
class SplitStep:
    rule: ClassVar[str] = "split"
    dual: Dual
    item: int
    cases: Sequence[Pattern]


@dataclass(frozen=True)
class ListStep:
    rule: ClassVar[str] = "list"
    dual: Dual


@dataclass(frozen=True)
class SlotsStep:
    rule: ClassVar[str] = "slots"


@dataclass(frozen=True)
class BranchStep:
    rule: ClassVar[str] = "branch"
    columns: Sequence[int]
    at_most: int


@dataclass(frozen=True)
class CutStep:
    rule: ClassVar[str] = "cut"
    dual: Dual
    rows: Sequence[int]


@dataclass(frozen=True)
class LeafStep:
    rule: ClassVar[str] = "leaf"
    dual: Dual
    rows: Sequence[int]


@dataclass(frozen=True)
class CountsStep:
    rule: ClassVar[str] = "counts"


@dataclass(frozen=True)
class CountStep:
    """A `cut`, `leaf` or `list` over the counts of bins. `rows` has (row, multiplier) pairs."""

    rule: str
    dual: Dual
    worths: Sequence[int]
    rows: Pattern
    slack: int | None = None
    keep: Sequence[int] | None = None


PlainStep = (
    DualStep | SplitStep | ListStep | SlotsStep | BranchStep | CutStep | LeafStep | CountsStep
)
Step = PlainStep | CountStep


class Proof(NamedTuple):
    """No cover costs less than `bound`."""

    bound: Number
    steps: Sequence[Step]


class Fractional(NamedTuple):
    """The fractional cover patterns / scale."""

    scale: int
    patterns: Counts

    def cost(self, instance: Instance) -> Fraction:
        return Fraction(cost_of(instance, self.patterns), self.scale)

    def whole_part(self) -> Counter[Pattern]:
        return +Counter({p: amount // self.scale for p, amount in self.patterns.items()})


class TypedFractional(NamedTuple):
    """A fractional cover that states its bin types, as it must where the stock is short."""

    scale: int
    patterns: Cover


class Chains(NamedTuple):
    """Descending chains of the demanded types, and an antichain that shows them to be fewest."""

    chains: list[list[int]]
    antichain: list[int]


class Round(NamedTuple):
    demands: Pattern
    lp: Fractional
    discarded: Sequence[Counts]


class Rounding(NamedTuple):
    """Only the method `additive` has the other fields."""

    method: str
    tiny: Counts | None = None
    rounds: Sequence[Round] | None = None
    epsilon: Number | None = None


class Bounds(NamedTuple):
    """What bounds the cost of covering one material. It speaks of merged types."""

    dual: Dual
    proof: Proof | None = None
    fractional: Fractional | TypedFractional | None = None
    order: Chains | None = None
    rounding: Rounding | None = None
    worths: Sequence[int] | None = None


class Shortage(NamedTuple):
    """The material with this number cannot be covered from its stock."""

    part: int
    proof: Proof


class Audit(NamedTuple):
    solution: Cover
    allow_surplus: bool


class Evidence(NamedTuple):
    """All of a certificate but its instance and its claim."""

    cover: Cover | None = None
    parts: Sequence[Bounds] = ()
    audit: Audit | None = None
    unfit_item: int | None = None
    shortage: Shortage | None = None

    @property
    def version(self) -> int:
        """The first version of the format that has this evidence."""
        proofs = (part.proof for part in self.parts if part.proof)
        counted = any(isinstance(proof.steps[0], CountsStep) for proof in proofs)
        return 2 if counted or self.shortage or any(part.worths for part in self.parts) else 1
