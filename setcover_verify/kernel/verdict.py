"""What the kernel has derived from a certificate."""

from dataclasses import dataclass, field
from fractions import Fraction

from setcover_verify.model.cover import Cover
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Pattern

from .rounding.cells import Cells
from .rounding.rounds import Run

CLAIMED_NUMBERS = (
    *("cost", "lower_bound", "lp_bound", "lp_value", "best_cost"),
    *("theorem_bound", "run_bound", "factor"),
)


@dataclass(frozen=True)
class Details:
    """The evidence behind a verdict, for reports. Not part of the public interface."""

    instance: Instance
    cover: Cover | None = None
    submission: Cover | None = None
    surplus: Pattern = ()
    empty_bins: int = 0
    method: str | None = None
    epsilon: Fraction | None = None
    cells: tuple[Cells, ...] = ()  # one for each material, or none
    runs: tuple[Run, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """Proved facts about an instance and a solution. What does not apply is None.

    Attributes:
        status: optimal, feasible, suboptimal, invalid or infeasible.
        reason: why the status is invalid or infeasible.
        assumed: in an audit, what the solution left open and how that was settled.
        cost: of the solution in question: the audited one, or else the one found.
        lower_bound: no cover costs less.
        lp_bound: no fractional cover costs less.
        lp_value: the LP's optimum, where a fractional cover meets lp_bound.
        best_cost: in an audit, the cost of the cheapest cover known.
        theorem_bound: Theorem 1's B; with an epsilon, B + W.
        within_bound: whether cost ≤ factor · LP optimum + B; None if that is not decided.
        run_bound: the part of B that this rounding used: cost ≤ factor · lp_bound + run_bound.
        rounds: how many rounds Theorem 1's algorithm took.
        factor: 1 + ε after rounding costs (read None as 1 above). For Theorem 9 and Lemma 10,
            cost ≤ factor · lower_bound.
    """

    status: str
    reason: str | None = None
    assumed: str | None = None
    cost: Fraction | None = None
    lower_bound: Fraction | None = None
    lp_bound: Fraction | None = None
    lp_value: Fraction | None = None
    best_cost: Fraction | None = None
    theorem_bound: Fraction | None = None
    within_bound: bool | None = None
    run_bound: Fraction | None = None
    rounds: int | None = None
    factor: Fraction | None = None
    _details: Details = field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class GapVerdict(Verdict):
    """The largest gap and the largest ratio among the families within the other five limits.

    The status is `proved`. `cost`, `lp_value` and the like are those of the gap's witness.
    """

    gap: Fraction
    ratio: Fraction
    items: int
    width: int
    max_set_size: int
    costs: tuple[Fraction, ...]
    bin_packing: bool
    _witness: Verdict = field(repr=False, compare=False)


def claim_of(verdict: Verdict) -> dict[str, str]:
    """The `claim` that a certificate with this verdict must state."""
    numbers = {name: getattr(verdict, name) for name in CLAIMED_NUMBERS}
    return {"status": verdict.status} | {k: str(v) for k, v in numbers.items() if v is not None}
