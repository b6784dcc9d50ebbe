"""SCIP's proposal for an integer program. It is verified before use, and proves nothing."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from fractions import Fraction

from pyscipopt import Model, Variable, quicksum

from setcover_verify.model.reading import Number, Pattern
from setcover_verify.optimum.program import Choice, Program
from setcover_verify.relaxation.exact_lp import Column
from setcover_verify.relaxation.float_lp import NOISE, WHOLE
from setcover_verify.runtime.deadline import NEVER, Deadline
from setcover_verify.runtime.work import charge

_POLLING = 0.05  # seconds


def propose(
    program: Program,
    budget: Number,
    enough: Number,
    nodes: int,
    deadline: Deadline = NEVER,
    core: Sequence[int] | None = None,
) -> Counter[Pattern] | None:
    """The cheapest cover within `budget` that SCIP finds. It stops at one that costs `enough`.

    With `core`, it may use only those columns.
    """
    if not program.fits_floats:
        return None
    core = list(range(len(program.patterns)) if core is None else core)
    columns = [*(program.patterns[column] for column in core), *program.transfers]
    model, counts = covering_model(columns, program.relative_costs[core].tolist(), program.demands)
    model.setObjlimit(float(Fraction(budget, program.largest)) + WHOLE)
    model.setParam("limits/primal", float(Fraction(enough, program.largest)) + NOISE)
    model.setParam("limits/totalnodes", nodes)
    model.setParam("separating/maxroundsroot", 5)
    model.setParam("presolving/maxrestarts", 0)
    model.setParam("presolving/maxrounds", 0)
    optimise(model, deadline)
    entries = sum(map(len, columns))
    charge(model.getNLPIterations() * (len(program.demands) + entries / 10) + 150 * entries)
    choice = {core[k]: times for k, times in (best_choice(model, counts) or {}).items()}
    return program.cover(choice) if choice and program.cost(choice) <= budget else None


def covering_model(
    columns: Sequence[Column], costs: Sequence[float], sides: Sequence[int]
) -> tuple[Model, list[Variable]]:
    """Each row is at least its side. Columns beyond those with a cost are free and continuous."""
    model = Model()
    model.hideOutput()
    counts = [model.addVar(vtype="I", obj=cost) for cost in costs]
    flows = [model.addVar() for _ in columns[len(costs) :]]
    terms: list[list[object]] = [[] for _ in sides]
    for variable, column in zip(counts + flows, columns, strict=True):
        for row, entry in column:
            terms[row].append(entry * variable)
    for supplied, side in zip(terms, sides, strict=True):
        model.addCons(quicksum(supplied) >= side)
    return model, counts


def best_choice(model: Model, counts: Sequence[Variable]) -> Choice | None:
    if not model.getNSols():
        return None
    best = model.getBestSol()
    return {column: times for column, count in enumerate(counts) if (times := round(best[count]))}


def optimise(model: Model, deadline: Deadline) -> None:
    """In a thread, since SCIP's own handler for Ctrl-C prints to standard output."""
    model.setParam("misc/catchctrlc", False)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(model.optimizeNogil)
        try:
            while deadline.left and not wait([running], _POLLING).done:
                pass
        finally:
            while not running.done():  # a request before the search has begun is forgotten
                with suppress(Exception):  # and some of its stages refuse one
                    model.interruptSolve()
                wait([running], _POLLING)
        running.result()
