"""Branch and bound over listed columns, written down as a proof."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from itertools import combinations, islice
from math import floor
from typing import NamedTuple, cast

import numpy as np

from setcover_verify.evidence.records import BranchStep, Step
from setcover_verify.kernel.bounds.columns import Columns, Row
from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.optimum.program import Choice, Program
from setcover_verify.runtime.deadline import NEVER, Deadline
from setcover_verify.runtime.tasks import Task, finish

from .node_lp import Amount, Mark, NodeLP, Point, fractionality, sides
from .parity import odd_subsets

_CUT_ROUNDS = 10  # at the root only: further down they cost more than they save
_CUTS_A_ROUND = 10  # the later ones of a round are nearly the same cut
_USEFUL_RISE = 0.1  # from a round of cuts, as a share of what closes the node
_PROBES = 8  # candidates for a branch; each costs two LPs
# A side's rise in the LP, as a share of what closes the node, is scored within these limits: so a
# side that does not rise still lets the other count, and a closed side beats any open one.
_LEAST_RISE, _CLOSING_RISE = 1e-4, 2
_CLEARLY_BETTER = 1.001  # in a tie the earlier, coarser candidate stays
_CLEARLY_FRACTIONAL = 0.01  # a branch nearer to an integer hardly moves the LP
_PAIRED_ITEMS, _COUNTED_COPIES = 20, 3  # of one pattern, to bound the candidates


def refute_over(
    columns: Columns,
    demands: Sequence[int],
    budget: Number,
    deadline: Deadline = NEVER,
    rows: Iterable[Row] = (),
) -> list[Step] | Choice:
    """Steps that show that no choice of columns covers within the budget, or such a choice."""
    return finish(BranchAndBound(Program(columns, demands), budget, deadline, rows).run())


class _Node(NamedTuple):
    parent: Mark
    rows: list[Row]
    cut_rounds: int


class BranchAndBound:
    def __init__(
        self, program: Program, budget: Number, deadline: Deadline, rows: Iterable[Row] = ()
    ) -> None:
        self._program = program
        self._lp = NodeLP(program, budget, deadline)
        for row in rows:
            self._lp.push(row)

    def run(self, best: Incumbent | None = None) -> Task[list[Step] | Choice]:
        """Explores the side with more of the columns first, where covers are found sooner.

        A proof has that side second, so the steps are collected in reverse. With `best`, a cover
        does not end the search: it is offered, and the budget stays below the best cover's cost.
        """
        lp = self._lp
        backwards: list[Step] = []
        todo: list[Step | _Node] = [_Node(lp.mark(), [], _CUT_ROUNDS)]
        while todo:
            node = todo.pop()
            if not isinstance(node, _Node):  # a step whose subtrees are done
                backwards.append(node)
                continue
            yield
            if best is not None:
                lp.set_budget(min(lp.budget, best.budget))
            lp.back_to(node.parent)
            for row in node.rows:
                lp.push(row)
            outcome = lp.solve()
            if isinstance(outcome, Point) and outcome.is_whole and not self._covers(outcome):
                outcome = lp.solve_exactly()  # the LP solver's tolerance has misled it
            if not isinstance(outcome, Point):
                backwards.append(outcome)
            elif outcome.is_whole:
                if best is None:
                    return outcome.rounded()
                best.offer(self._program.cover(outcome.rounded()))
                todo.append(_Node(lp.mark(), [], 0))
            elif barring := lp.bar_dear_columns():
                todo.append(barring[0])
                backwards.append(barring[1])
                todo.append(_Node(lp.mark(), [], node.cut_rounds))
            elif node.cut_rounds and (cuts := self._cuts(outcome)):
                todo += cuts
                todo.append(_Node(lp.mark(), [], node.cut_rounds - 1))
            else:
                mark = lp.mark()
                columns, most = yield from self._best_branch(outcome, mark)
                todo.append(BranchStep(columns.tolist(), most))
                todo += [_Node(mark, [row], 0) for row in sides(columns, most)]
        return backwards[::-1]

    def _covers(self, point: Point) -> bool:
        program, choice = self._program, point.rounded()
        return program.cost(choice) <= self._lp.budget and program.cover(choice) is not None

    def _cuts(self, point: Point) -> list[Step]:
        if not self._lp.in_floats:
            return []
        program, lp, before = self._program, self._lp, self._lp.mark()
        used = {program.patterns[column]: float(amount) for column, amount in point.amounts.items()}
        subsets = odd_subsets(used, program.demands, _CUTS_A_ROUND)
        cuts: list[Step] = [step for items in subsets if (step := lp.parity_cut(items, point))]
        # Cuts on inequalities are dense, and slow every later LP.
        if not program.exact_rows and lp.estimate() - lp.value < _USEFUL_RISE * lp.room:
            lp.back_to(before)
            return []
        return cuts

    def _best_branch(self, point: Point, mark: Mark) -> Task[tuple[Array, int]]:
        """Strong branching: the candidate whose two sides raise the LP most."""
        lp, best, best_score = self._lp, None, -1.0
        for columns, amount in islice(self._candidates(point.amounts), _PROBES):
            if not lp.in_floats:
                return columns, floor(amount)
            yield
            rises = [lp.probe(row, mark) - lp.value for row in sides(columns, floor(amount))]
            low, high = sorted(
                min(max(rise / lp.room, _LEAST_RISE), _CLOSING_RISE) for rise in rises
            )
            if low * high > best_score * _CLEARLY_BETTER:
                best, best_score = (columns, floor(amount)), low * high
            if high == _CLOSING_RISE:
                break
        return cast(tuple[Array, int], best)

    def _candidates(self, point: Mapping[int, Amount]) -> Iterator[tuple[Array, Amount]]:
        """Sets of columns whose total use is fractional; the coarse ones first."""
        costs, patterns = self._program.levels, self._program.patterns
        uneven = {column: amount for column, amount in point.items() if fractionality(amount)}
        dearer = {
            level: sum(amount for column, amount in point.items() if costs[column] >= level)
            for level in {costs[column] for column in uneven}
        }
        ranked = sorted(dearer, key=lambda level: -fractionality(dearer[level]))
        for level in ranked[: _PROBES // 2]:
            if fractionality(dearer[level]):
                yield np.flatnonzero(costs >= level), dearer[level]
        if self._program.exact_rows:
            together: defaultdict[Pattern, Amount] = defaultdict(Fraction)
            for column, amount in point.items():
                for part in _small_parts(patterns[column]):
                    together[part] += amount
            for part in sorted(together, key=lambda part: -fractionality(together[part])):
                if fractionality(together[part]) > _CLEARLY_FRACTIONAL:
                    yield self._holding(part), together[part]
        for column in sorted(uneven, key=lambda column: -fractionality(uneven[column])):
            yield np.array([column]), uneven[column]

    @cached_property
    def _holders(self) -> dict[int, tuple[Array, Array]]:
        """For each item, the columns that hold it and how many copies."""
        found: dict[int, list[tuple[int, int]]] = {}
        for column, pattern in enumerate(self._program.patterns):
            for item, copies in pattern:
                found.setdefault(item, []).append((column, copies))
        return {
            item: (np.array([c for c, _ in pairs]), np.array([n for _, n in pairs]))
            for item, pairs in found.items()
        }

    def _holding(self, part: Pattern) -> Array:
        sets = (self._holders[item][0][self._holders[item][1] >= least] for item, least in part)
        return reduce(np.intersect1d, sets)


def _small_parts(pattern: Pattern) -> Iterator[Pattern]:
    """Pairs of items (Ryan and Foster's branching), and one item's first few copies."""
    for (first, _), (second, _) in combinations(pattern[:_PAIRED_ITEMS], 2):
        yield (first, 1), (second, 1)
    for item, copies in pattern:
        for least in range(1, min(copies, _COUNTED_COPIES) + 1):
            yield ((item, least),)
