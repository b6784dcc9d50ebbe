"""`solve --engine scip`: SCIP's branch and bound on the whole integer program.

Its cover is checked like any other. Its word that the cover is optimal proves nothing.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import NamedTuple, cast

from setcover_verify.evidence.covers import covered_by
from setcover_verify.kernel.bounds.columns import Slots
from setcover_verify.model.errors import LimitError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.relaxation.exact_lp import Column
from setcover_verify.relaxation.float_lp import fits_floats
from setcover_verify.runtime.deadline import Deadline, OutOfTimeError
from setcover_verify.runtime.progress import tell

from .covers.mip import best_choice, covering_model, optimise
from .flow_graph import arcs_of, paths
from .incumbent import Incumbent
from .program import Choice, Program

_SHARE = 0.8  # of the time limit; the rest is for proving a bound
_DEAREST = 10**9  # in SCIP's objective; it takes 10**20 for infinite, and sums must stay exact
_LARGEST_FLOAT = 10**300


class _Form(NamedTuple):
    """Each row is at least its side. The columns with a cost are integer."""

    columns: Sequence[Column]
    costs: Sequence[Number]
    sides: Sequence[int]
    cover: Callable[[Choice], Counter[Pattern] | None]


def _slot_form(types: Generators) -> _Form:
    program = Program(Slots(types), types.demands)
    columns = [*program.patterns, *program.transfers]
    return _Form(columns, program.columns.costs, types.demands, program.cover)


def _flow_form(types: Packing, deadline: Deadline) -> _Form:
    """Rows for the demands, the stocks and the nodes."""
    arcs, sides = arcs_of(types, deadline), list(types.demands)
    stock_rows: dict[int | None, int] = {}
    for number, (_, stock) in enumerate(types.classes):
        if stock is not None:
            stock_rows[number] = len(sides)
            sides.append(-stock)
    columns = []
    for arc in arcs:
        ends = (arc.tail, -1), (arc.head, 1)
        column = [*arc.items, *((len(sides) + end, n) for end, n in ends if end is not None)]
        if arc.bin_class in stock_rows:
            column.append((stock_rows[arc.bin_class], -1))
        columns.append(column)
    sides += [0] * len({arc.tail for arc in arcs} - {None})
    return _Form(columns, [arc.cost for arc in arcs], sides, partial(paths, arcs))


def _optimum(best: Incumbent, deadline: Deadline) -> Number | None:
    types = best.types
    if isinstance(types, Generators):
        form = _slot_form(types)
    else:
        form = _flow_form(cast(Packing, types), deadline)
    if not fits_floats(form.columns, form.sides) or max(form.costs, default=0) > _LARGEST_FLOAT:
        raise LimitError(
            "a demand or cost is too large for the engine scip, which works in floating point; "
            "the default engine takes numbers of any size"
        )
    unit = max(best.totals.unit, Fraction(max(form.costs, default=0), _DEAREST))
    model, counts = covering_model(form.columns, [float(c / unit) for c in form.costs], form.sides)
    optimise(model, deadline)
    if (choice := best_choice(model, counts)) is None:
        return None
    cover = form.cover(choice)
    if cover is not None and covered_by(cover) >= Counter(dict(enumerate(types.demands))):
        best.offer(cover, on_a_tie=True)
    cost = sum(form.costs[column] * times for column, times in choice.items())
    return cost if model.getStatus() == "optimal" else None


def scip_optimum(bests: Sequence[Incumbent], deadline: Deadline) -> float | None:
    """Offer SCIP's cover of each material. The sum of their costs, if it calls each optimal."""
    tell("SCIP's branch and bound")
    own, optima = Deadline(_SHARE * deadline.left), []
    for done, best in enumerate(bests):
        with suppress(OutOfTimeError):
            if (optimum := _optimum(best, Deadline(own.left / (len(bests) - done)))) is not None:
                optima.append(optimum)
    return float(sum(optima)) if len(optima) == len(bests) else None
