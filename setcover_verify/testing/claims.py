"""What a solver claims about its answers, and whether one answer keeps to it."""

from dataclasses import dataclass
from fractions import Fraction
from math import isfinite
from typing import Self

from setcover_verify.evidence.solution import Solution, warn_of_repricing
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import InputError, LimitError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import brief, number, shown
from setcover_verify.optimum import audit, solve

from .bounds import dual_bound, volume_bound
from .exhaustive import best_cover

Amount = int | float | Fraction | str


@dataclass(frozen=True)
class Guarantee:
    """cost ≤ ratio · OPT + additive."""

    additive: Fraction = Fraction(0)
    ratio: Fraction = Fraction(1)

    @classmethod
    def read(cls, additive: Amount, ratio: Amount) -> Self:
        guarantee = cls(_exact(additive, "additive"), _exact(ratio, "ratio"))
        if guarantee.ratio < 1:
            raise InputError(f"ratio is {guarantee.ratio}, but must be at least 1")
        return guarantee

    def allows(self, cost: Fraction, optimum: Fraction) -> bool:
        return cost <= self.ratio * optimum + self.additive

    def formula(self, optimum: object = "OPT") -> str:
        scaled = f"{optimum}" if self.ratio == 1 else f"{self.ratio} · {optimum}"
        return f"{scaled} + {self.additive}" if self.additive else scaled

    def breach(self, cost: Fraction, better: Fraction) -> str:
        """Why an answer breaks the guarantee, given the cost of some cover."""
        reason = f"the answer costs {shown(cost)}, but a cover of cost {shown(better)} exists"
        if self == Guarantee():
            return reason
        return f"{reason}, so at most {self.formula(shown(better))} is allowed"


def claimed(
    claim: str, additive: Amount | None, ratio: Amount | None, metamorphic: bool
) -> Guarantee | None:
    """None if the answers need only be covers."""
    if claim not in ("feasible", "optimal"):
        raise InputError(f"claim is {brief(claim)}; use feasible or optimal")
    if claim == "optimal" or (additive, ratio) != (None, None):
        return Guarantee.read(0 if additive is None else additive, 1 if ratio is None else ratio)
    if metamorphic:
        raise InputError("metamorphic checks need a claim about the cost: optimal, or a ratio")
    return None


def _exact(value: Amount, name: str) -> Fraction:
    if isinstance(value, float) and isfinite(value):
        # 11 / 9 means that fraction; its nearest float could fail an answer that meets the bound.
        simple = Fraction(value).limit_denominator(10**6)
        value = simple if float(simple) == value else value
    return Fraction(number(value, name))


@dataclass(frozen=True)
class Fault:
    """A wrong answer. `status` is invalid or suboptimal; `better` is a cover with its cost."""

    status: str
    reason: str
    cost: Fraction | None = None
    better: tuple[Solution, Fraction] | None = None
    note: str | None = None


def find_fault(
    instance: Instance,
    answer: Solution | None,
    guarantee: Guarantee | None,
    allow_surplus: bool = True,
    time_limit: float | None = None,
    known: Solution | None = None,
) -> Fault | None:
    """None if the answer is a cover that keeps the guarantee, or is None and no cover exists.

    `known` is any cover. Raises LimitError if undecided.
    """
    better = known_cover(instance, known)
    if answer is None:
        better = better or some_cover(instance)
        better = better or _accepted(instance, solve(instance, time_limit=time_limit).solution)
        reason = "the answer is None, which says that no cover exists, but there is one"
        return better and Fault("invalid", reason, better=better)
    try:
        cost, _ = judge(instance, answer, allow_surplus)
    except MisfitError as error:
        reason = f"the answer is invalid: {error}"
        return Fault("invalid", reason, better=better or some_cover(instance))
    warn_of_repricing(instance, answer)
    if guarantee is None or guarantee.allows(cost, volume_bound(instance)):
        return None
    if better is None or guarantee.allows(cost, better[1]):
        if better and guarantee.allows(cost, dual_bound(instance, better[0])):
            return None
        better = _accepted(instance, best_cover(instance))
        better = better or _settled(instance, answer, guarantee, time_limit)
    if better is None or guarantee.allows(cost, better[1]):
        return None
    return Fault("suboptimal", guarantee.breach(cost, better[1]), cost, better)


def known_cover(instance: Instance, known: Solution | None) -> tuple[Solution, Fraction] | None:
    """With its cost. Raises InputError if it is no cover."""
    try:
        return None if known is None else (known, judge(instance, known)[0])
    except MisfitError as error:
        raise InputError(f"known is no cover of the instance: {error}") from None


def _settled(
    instance: Instance, answer: Solution, guarantee: Guarantee, time_limit: float | None
) -> tuple[Solution, Fraction] | None:
    """A cover that refutes the guarantee, or None once a proved bound confirms it."""
    # A loose guarantee seldom needs the optimum, so first see what comes without a search.
    for limit in [time_limit] if guarantee == Guarantee() else [0, time_limit]:
        result = audit(instance, answer, time_limit=limit)
        cost, bound = result.cost, result.lower_bound
        better = _accepted(instance, result.solution)
        if cost is None or bound is None or better is None:
            raise LimitError(f"undecided: the audit ended as {result.status}")
        if guarantee.allows(cost, bound):
            return None
        if not guarantee.allows(cost, better[1]):
            return better
    raise LimitError(
        f"undecided: the answer costs {cost}, and within the limits the optimum is only known "
        f"to lie between {bound} and {result.best_cost}"
    )


def some_cover(instance: Instance) -> tuple[Solution, Fraction] | None:
    """A good cover to show beside a wrong answer; None if there is no cover."""
    try:
        return _accepted(instance, best_cover(instance) or solve(instance, time_limit=0).solution)
    except LimitError:
        return None  # the answer is wrong all the same


def _accepted(instance: Instance, cover: Solution | None) -> tuple[Solution, Fraction] | None:
    return None if cover is None else (cover, judge(instance, cover, allow_surplus=False)[0])
