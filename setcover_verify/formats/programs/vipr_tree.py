"""From a dual, or a tree of branch, cut and leaf steps, to VIPR's rows."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple, cast

from setcover_verify.evidence import records
from setcover_verify.evidence.records import (
    BranchStep,
    CutStep,
    DualStep,
    LeafStep,
    ListStep,
    SlotsStep,
    SplitStep,
    Step,
)
from setcover_verify.kernel.bounds.columns import Listed, Slots
from setcover_verify.kernel.bounds.duals import Dual, Totals
from setcover_verify.model.errors import CertificateError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.runtime.deadline import Deadline

from .vipr_proof import Proof, Weights


def derive_bound(
    proof: Proof,
    dual: Dual,
    tree_proof: records.Proof | None,
    bound: Fraction,
    patterns: list[Pattern],
    deadline: Deadline,
) -> None:
    """Derive objective ≥ bound as the last row."""
    types = proof.types
    target = ceil(bound / proof.unit)
    budget = (target - 1) * proof.unit
    steps: Sequence[Step] = ()
    if tree_proof is not None and dual.worth(types.demands) <= budget * dual.scale:
        first, *rest = tree_proof.steps
        if isinstance(first, DualStep | SplitStep | ListStep):
            dual = first.dual
        # The kernel may skip totals that no costs add up to. VIPR needs a proof of that too.
        refuted = Totals(types).below(tree_proof.bound)
        if isinstance(first, ListStep | SlotsStep) and refuted >= budget:
            steps, budget = rest, refuted
    tree = _Tree(proof, target)
    if dual.worth(types.demands) > budget * dual.scale and not steps:
        row = tree.leaf(proof.of_dual(dual.values), dual.scale)
    elif isinstance(types, Generators):
        tree.columns = list(range(len(types.generators)))
        row = tree.translate(steps or _refute(Slots(types), types.demands, budget, deadline))
    else:
        row = tree.over_candidates(dual, budget, patterns, steps, deadline)
    if proof.objective != "OBJ":
        proof.write("G", target * proof.unit, "OBJ", f"lin 1 {row} {proof.unit}")


def _refute(
    columns: Listed | Slots, demands: Sequence[int], budget: Number, deadline: Deadline
) -> list[Step]:
    from setcover_verify.optimum.proofs.branching import refute_over

    steps = refute_over(columns, demands, budget, deadline)
    if not isinstance(steps, list):
        raise CertificateError("proof", f"a cover costs {budget} or less, below the proved bound")
    return list(steps)


class _Fork(NamedTuple):
    """A branch whose cases are being proved. `proved` gets the first case's last row."""

    rows: tuple[int, ...]
    cases: tuple[int, int]
    proved: list[int]


class _Tree:
    """Each subtree ends in the row: costs in units ≥ target."""

    def __init__(self, proof: Proof, target: int) -> None:
        self._proof, self._target = proof, target
        self.columns: list[int] = []  # the variable of each of the steps' columns
        self._others: list[int] = []  # the patterns that the steps do not know
        self._unused = -1  # the assumption that none of them is used

    def leaf(self, weights: Weights, scale: int) -> int:
        """The weighted rows stay below scale · costs; with scale 0, below 0."""
        proof = self._proof
        # Every multiple of a Farkas sum stays below the costs, so take one that is large enough.
        per_unit = scale * proof.unit if scale else Fraction(1, max(1, self._target))
        weights = {row: weight * per_unit.denominator for row, weight in weights.items()}
        self._offset_others(weights, proof.units, per_unit.numerator)
        reason = proof.reason("rnd", weights, proof.units, per_unit.numerator)
        return proof.write("G", self._target, proof.objective, reason)

    def _cut(self, weights: Weights, scale: int) -> int:
        proof = self._proof
        total, side = proof.combined(weights)
        wanted = [0] * len(total)
        for k in self.columns:
            wanted[k] = -(-total[k] // scale)
        self._offset_others(weights, wanted, scale)
        terms = {k: wanted[k] for k in self.columns if wanted[k]}
        return proof.add("G", -(-side // scale), terms, proof.reason("rnd", weights, wanted, scale))

    def _offset_others(self, weights: Weights, wanted: Sequence[int], scale: int) -> None:
        if self._others:
            total, _ = self._proof.combined(weights)
            weights[self._unused] = min(0, *(scale * wanted[k] - total[k] for k in self._others))

    def _join(self, cases: tuple[int, int], proved: Sequence[int]) -> int:
        reason = f"uns {proved[0]} {cases[0]} {proved[1]} {cases[1]}"
        return self._proof.write("G", self._target, self._proof.objective, reason)

    def over_candidates(
        self,
        dual: Dual,
        budget: Number,
        patterns: list[Pattern],
        steps: Sequence[Step],
        deadline: Deadline,
    ) -> int:
        """Either a pattern of high reduced cost is used, or only the kernel's candidates are."""
        proof, demands = self._proof, self._proof.types.demands
        weights = proof.of_dual(dual.values)
        values, worth = proof.combined(weights)
        per_unit = dual.scale * proof.unit
        reduced = [per_unit * cost - value for cost, value in zip(proof.units, values, strict=True)]
        slack = dual.scale * budget - worth
        self.columns = [k for k, cost in enumerate(reduced) if cost <= slack]
        others = [k for k, cost in enumerate(reduced) if cost > slack]
        if not steps:
            listed = Listed({patterns[k]: proof.unit * proof.units[k] for k in self.columns})
            steps = _refute(listed, demands, budget, deadline)
        if not others:
            return self.translate(steps)
        cases = proof.split(others, 0)
        least = min(reduced[k] for k in others)
        scaled = {row: weight * least.denominator for row, weight in weights.items()}
        dear = self.leaf(scaled | {cases[1]: least.numerator}, dual.scale * least.denominator)
        self._others, self._unused = others, cases[0]
        return self._join(cases, (self.translate(steps), dear))

    def translate(self, steps: Sequence[Step]) -> int:
        proof = self._proof
        rows: tuple[int, ...] = ()
        forks: list[_Fork] = []
        last = -1
        for step in steps:
            if isinstance(step, BranchStep):
                chosen = [self.columns[k] for k in step.columns]
                forks.append(_Fork(rows, proof.split(chosen, step.at_most), []))
                rows = (*rows, forks[-1].cases[0])
                continue
            step = cast(CutStep | LeafStep, step)
            dual = step.dual
            weights = proof.of_dual(dual.values)
            for row, multiplier in zip(rows, step.rows, strict=True):
                weights[row] = proof.signed(row, multiplier)
            if isinstance(step, CutStep):
                rows = (*rows, self._cut(weights, dual.scale))
                continue
            last = self.leaf(weights, dual.scale)
            while forks and forks[-1].proved:
                _, cases, [first] = forks.pop()
                last = self._join(cases, (first, last))
            if forks:
                forks[-1].proved.append(last)
                rows = (*forks[-1].rows, forks[-1].cases[1])
        return last
