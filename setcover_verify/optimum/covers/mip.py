"""SCIP's proposal for an integer program. It is verified before use, and proves nothing."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from fractions import Fraction

from pyscipopt import Model, quicksum

from setcover_verify.model.reading import Number, Pattern
from setcover_verify.optimum.program import Program
from setcover_verify.relaxation.float_lp import NOISE, WHOLE
from setcover_verify.runtime.deadline import NEVER, Deadline
from setcover_verify.runtime.work import charge

_POLLING = 0.05  # seconds


def propose(
    program: Program, budget: Number, enough: Number, nodes: int, deadline: Deadline = NEVER
) -> Counter[Pattern] | None:
    """The cheapest cover within `budget` that SCIP finds. It stops at one that costs `enough`."""
    if not program.fits_floats:
        return None
    model = Model()
    model.hideOutput()
    counts = [model.addVar(vtype="I", obj=cost) for cost in program.relative_costs.tolist()]
    flows = [model.addVar() for _ in program.transfers]
    terms: list[list[object]] = [[] for _ in program.demands]
    for variable, column in zip(counts + flows, program.patterns + program.transfers, strict=True):
        for row, entry in column:
            terms[row].append(entry * variable)
    for supplied, demand in zip(terms, program.demands, strict=True):
        model.addCons(quicksum(supplied) >= demand)
    model.setObjlimit(float(Fraction(budget, program.largest)) + WHOLE)
    model.setParam("limits/primal", float(Fraction(enough, program.largest)) + NOISE)
    model.setParam("limits/totalnodes", nodes)
    model.setParam("separating/maxroundsroot", 5)
    model.setParam("presolving/maxrestarts", 0)
    model.setParam("presolving/maxrounds", 0)
    _optimise(model, deadline)
    charge(model.getNLPIterations() * (len(terms) + len(counts) / 8) / 2 + 100 * len(counts))
    if not model.getNSols():
        return None
    best = model.getBestSol()
    choice = {column: times for column, count in enumerate(counts) if (times := round(best[count]))}
    return program.cover(choice) if program.cost(choice) <= budget else None


def _optimise(model: Model, deadline: Deadline) -> None:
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
