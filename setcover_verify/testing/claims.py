"""What a solver claims about its answers, and whether one answer keeps to it."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, isfinite
from typing import Self

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import InputError, LimitError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import number
from setcover_verify.optimum import audit, solve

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
        reason = f"the answer costs {cost}, but a cover of cost {better} exists"
        if self == Guarantee():
            return reason
        return f"{reason}, so at most {self.formula(better)} is allowed"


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


def find_fault(
    instance: Instance,
    answer: Solution,
    guarantee: Guarantee | None,
    allow_surplus: bool = True,
    time_limit: float | None = None,
) -> Fault | None:
    """None if the answer is a cover that keeps the guarantee. Raises LimitError if undecided."""
    try:
        cost, _ = judge(instance, answer, allow_surplus)
    except MisfitError as error:
        return Fault("invalid", f"the answer is invalid: {error}", better=some_cover(instance))
    if guarantee is None or guarantee.allows(cost, _volume_bound(instance)):
        return None
    better = _accepted(instance, best_cover(instance))
    if better is None:
        better = _settled(instance, answer, guarantee, time_limit)
    if better is None or guarantee.allows(cost, better[1]):
        return None
    return Fault("suboptimal", guarantee.breach(cost, better[1]), cost, better)


def _volume_bound(instance: Instance) -> Fraction:
    """No pattern holds a pseudo size above α. That settles every perfect packing."""
    if not isinstance(instance, Packing) or not instance.demanded:
        return Fraction(0)
    sizes, alpha = instance.pseudo_sizes()
    total = sum(size * demand for size, demand in zip(sizes, instance.demands, strict=True))
    return Fraction(ceil(total / alpha) * min(instance.cost_values()))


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
