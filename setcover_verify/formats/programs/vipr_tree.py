"""From a weighted sum of rows, or a tree of branch, cut and leaf steps, to VIPR's rows."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple, cast

import numpy as np

from setcover_verify.evidence.records import BranchStep, CountStep, CutStep, LeafStep, Step
from setcover_verify.kernel.bounds.columns import Columns, Listed, Row, Slots
from setcover_verify.model.errors import CertificateError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, common_denominator
from setcover_verify.runtime.deadline import Deadline

from .models import Block, Constraint
from .vipr_proof import Proof, Weights, vector

Rows = tuple[int, ...]  # the rows that a step's multipliers refer to


def _refute(
    columns: Columns, demands: Sequence[int], rows: list[Row], budget: Number, deadline: Deadline
) -> list[Step]:
    from setcover_verify.optimum.proofs.branching import refute_over

    steps = refute_over(columns, demands, budget, deadline, rows)
    if not isinstance(steps, list):
        raise CertificateError("proof", f"a cover costs {budget} or less, below the proved bound")
    return steps


class _Fork(NamedTuple):
    """A branch whose cases are being proved. `proved` gets the first case's last row."""

    rows: Rows
    cases: tuple[int, int]
    proved: list[int]


class _Unused(NamedTuple):
    """Variables that the steps do not know, and the assumption that they are all zero."""

    columns: Sequence[int] = ()
    row: int = -1


class Tree:
    """One material's proof. Each subtree ends in the row: its costs in `unit`s ≥ `target`."""

    def __init__(self, proof: Proof, block: Block, limits: int, deadline: Deadline) -> None:
        """`limits` is the program's first row that has a demand as an upper limit."""
        self.proof, self.block, self._limits, self._deadline = proof, block, limits, deadline
        self.target = 0
        costs = [c if k in block.columns else 0 for k, c in enumerate(proof.program.costs)]
        denominator = common_denominator(costs, "the costs")
        whole = [int(cost * denominator) for cost in costs]
        divisor = gcd(*whole) or 1
        self.unit = Fraction(divisor, denominator)
        self._units = [cost // divisor for cost in whole]
        is_all = self.unit == 1 and len(proof.program.blocks) == 1
        self.objective = "OBJ" if is_all else vector(dict(enumerate(self._units)))
        self._unused = _Unused()

    @property
    def budget(self) -> Number:
        return (self.target - 1) * self.unit

    def of_dual(self, values: Sequence[int]) -> Weights:
        """Multipliers of the demand rows. A slot is worth the best item that it can hold."""
        if isinstance(types := self.block.types, Generators):
            values = [values[best] for best in types.order.best_below(values)]
        rows = enumerate(values, self.proof.variables + self.block.first_row)
        return {row + (0 if y > 0 else self._limits): y for row, y in rows if y}

    def stock_row(self, bin_class: int) -> int:
        return self.proof.variables + self.block.stock_rows[bin_class]

    def stock_rows(self) -> Rows:
        """Those that can bind, as the kernel lists them."""
        classes = types.classes if isinstance(types := self.block.types, Packing) else []
        return tuple(self.stock_row(k) for k, (_, stock) in enumerate(classes) if stock is not None)

    def citable(self, row: int) -> int:
        """Let later sums use the row in which a subtree ends."""
        self.proof.rows[row] = Constraint("", "G", self.target, dict(enumerate(self._units)))
        return row

    def leaf(self, weights: Weights, scale: int) -> int:
        """The weighted rows stay below scale · costs; with scale 0, below 0."""
        # Every multiple of a Farkas sum stays below the costs, so take one that is large enough.
        per_unit = scale * self.unit if scale else Fraction(1, max(1, self.target))
        weights = {row: weight * per_unit.denominator for row, weight in weights.items()}
        reason = self._rounded(weights, self._units, per_unit.numerator)
        return self.proof.write("G", self.target, self.objective, reason)

    def _cut(self, weights: Weights, totals: dict[int, int], scale: int) -> int:
        """`totals` has, for each variable in question, at least the weighted rows' coefficient."""
        terms = {k: a for k, total in totals.items() if (a := -(-total // scale))}
        wanted = [terms.get(k, 0) for k in range(self.proof.variables)]
        _, side = self.proof.combined(weights)
        return self.proof.add("G", -(-side // scale), terms, self._rounded(weights, wanted, scale))

    def _rounded(self, weights: Weights, wanted: Sequence[int], scale: int) -> str:
        if others := self._unused.columns:
            total, _ = self.proof.combined(weights)
            offset = min(0, *(scale * wanted[k] - total[k] for k in others))
            weights = weights | {self._unused.row: offset}
        return self.proof.reason("rnd", weights, wanted, scale)

    def _join(self, cases: tuple[int, int], proved: Sequence[int]) -> int:
        reason = f"uns {proved[0]} {cases[0]} {proved[1]} {cases[1]}"
        return self.proof.write("G", self.target, self.objective, reason)

    def close(self, weights: Weights, scale: int, rows: Rows) -> int:
        """By the weighted rows alone if they reach the target, else by a new search."""
        if self.proof.combined(weights)[1] > scale * self.budget:
            return self.leaf(weights, scale)
        return self.over_candidates(weights, scale, rows, self.budget)

    def over_candidates(
        self, weights: Weights, scale: int, rows: Rows, budget: Number, steps: Sequence[Step] = ()
    ) -> int:
        """Either a pattern of high reduced cost is used, or only the kernel's candidates are."""
        proof, types = self.proof, self.block.types
        if isinstance(types, Generators):
            steps = steps or _refute(Slots(types), types.demands, [], budget, self._deadline)
            return self._over_listed(range(len(types.generators)), steps, ())
        values, worth = proof.combined(weights)
        reduced = {k: scale * proof.program.costs[k] - values[k] for k in self.block.columns}
        slack = scale * budget - worth
        columns = [k for k, cost in reduced.items() if cost <= slack]
        others = [k for k, cost in reduced.items() if cost > slack]
        if not steps:
            listed = Listed(
                [(proof.program.roles[k].pieces, proof.program.costs[k]) for k in columns]
            )
            known = [self._restricted(row, columns) for row in rows]
            steps = _refute(listed, types.demands, known, budget, self._deadline)
        if not others:
            return self._over_listed(columns, steps, rows)
        cases = proof.split(others, 0)
        least = min(reduced[k] for k in others)
        scaled = {row: weight * least.denominator for row, weight in weights.items()}
        dear = self.leaf(scaled | {cases[1]: least.numerator}, scale * least.denominator)
        self._unused = _Unused(others, cases[0])
        cheap = self._over_listed(columns, steps, rows)
        self._unused = _Unused()
        return self._join(cases, (cheap, dear))

    def _restricted(self, row: int, columns: Sequence[int]) -> Row:
        sign, (*_, side, terms) = self.proof.signed(row, 1), self.proof.rows[row]
        dense = np.array([sign * terms.get(k, 0) for k in columns], np.int64)
        return Row(np.flatnonzero(dense), dense[dense != 0], sign * side)

    def _over_listed(self, columns: Sequence[int], steps: Sequence[Step], rows: Rows) -> int:
        def derive(step: Step, rows: Rows) -> int:
            step = cast(CutStep | LeafStep, step)
            weights = self.of_dual(step.dual.values)
            weights |= {r: self.proof.signed(r, m) for r, m in zip(rows, step.rows, strict=True)}
            if isinstance(step, LeafStep):
                return self.leaf(weights, step.dual.scale)
            total, _ = self.proof.combined(weights)
            return self._cut(weights, {k: total[k] for k in columns}, step.dual.scale)

        return self._translate(iter(steps), [[k] for k in columns], rows, derive)

    def over_counts(self, steps: Sequence[Step]) -> int:
        """The count of a class is the sum of its patterns' variables."""
        groups: list[list[int]] = [[] for _ in cast(Packing, self.block.types).classes]
        for k in self.block.columns:
            groups[self.proof.program.roles[k].pays or 0].append(k)
        remaining = iter(steps)

        def derive(step: Step, rows: Rows) -> int:
            step = cast(CountStep, step)
            of_rows = {rows[r]: self.proof.signed(rows[r], m) for r, m in step.rows}
            weights = self.of_dual(step.dual.values) | of_rows
            if step.rule == "cut":
                total, _ = self.proof.combined(of_rows)
                worths = zip(groups, step.worths or [0] * len(groups), strict=True)
                totals = {k: total[k] + worth for group, worth in worths for k in group}
                return self._cut(weights, totals, step.dual.scale)
            # A listing's own steps may refute too low a budget, so they are searched for anew.
            unproved = int(step.rule == "list")
            while unproved:
                unproved += {"branch": 1, "leaf": -1}.get(next(remaining).rule, 0)
            return self.close(weights, step.dual.scale, rows)

        return self._translate(remaining, groups, self.stock_rows(), derive)

    def _translate(
        self,
        steps: Iterator[Step],
        groups: Sequence[Sequence[int]],
        rows: Rows,
        derive: Callable[[Step, Rows], int],
    ) -> int:
        """`groups` has the variables of each of the steps' columns."""
        forks: list[_Fork] = []
        last = -1
        for step in steps:
            if isinstance(step, BranchStep):
                chosen = [k for column in step.columns for k in groups[column]]
                forks.append(_Fork(rows, self.proof.split(chosen, step.at_most), []))
                rows = (*rows, forks[-1].cases[0])
                continue
            last = derive(step, rows)
            if step.rule == "cut":
                rows = (*rows, last)
                continue
            while forks and forks[-1].proved:
                _, cases, [first] = forks.pop()
                last = self._join(cases, (first, last))
            if forks:
                forks[-1].proved.append(last)
                rows = (*forks[-1].rows, forks[-1].cases[1])
        return last
