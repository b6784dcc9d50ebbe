"""Other exact solvers for bin packing. Each returns the optimum if it claims one.

OR-Tools ships a SCIP and a HiGHS of its own, so each peer imports its solver, in its own process.
"""

import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path


def vpsolver(engine, capacity, sizes, demands, limit):
    """Brandão and Pedroso's compressed arc-flow graph, built by VPSolver's own programs."""
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        job, graph, program = (Path(folder) / f"job.{end}" for end in ("vbp", "afg", "mps"))
        rows = [f"{size} {demand}" for size, demand in zip(sizes, demands, strict=True)]
        job.write_text("\n".join(["1", str(capacity), str(len(rows)), *rows, ""]))
        try:
            for command in (["vbp2afg", job, graph], ["afg2mps", graph, program]):
                subprocess.run(command, check=True, capture_output=True, timeout=limit)
        except subprocess.TimeoutExpired:
            return None
        return engine(str(program), max(0, limit - (time.perf_counter() - start)))


def scip(program, limit):
    from pyscipopt import Model

    model = Model()
    model.hideOutput()
    model.readProblem(program)
    model.setParam("limits/time", limit)
    model.optimize()
    return round(model.getObjVal()) if model.getStatus() == "optimal" else None


def highs(program, limit):
    """With an interior point method at the root, since arc-flow LPs are very degenerate."""
    from highspy import Highs, HighsModelStatus

    model = Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": float(limit)}
    for name, value in (options | {"mip_lp_solver": "ipm", "mip_rel_gap": 0.0}).items():
        model.setOptionValue(name, value)
    model.readModel(program)
    model.run()
    is_optimal = model.getModelStatus() == HighsModelStatus.kOptimal
    return round(model.getObjectiveValue()) if is_optimal else None


def cp_sat(capacity, sizes, demands, limit):
    """An assignment of types to bins in CP-SAT, on one worker, from first fit decreasing."""
    from ortools.sat.python import cp_model

    start, model = time.perf_counter(), cp_model.CpModel()
    bins = []
    for item in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True):
        for _ in range(demands[item]):
            fitting = (b for b in bins if sum(sizes[i] for i in b) + sizes[item] <= capacity)
            if (chosen := next(fitting, None)) is None:
                bins.append(chosen := [])
            chosen.append(item)
    used = [model.new_bool_var("") for _ in bins]
    counts = [
        [
            model.new_int_var(0, min(d, capacity // s), "")
            for s, d in zip(sizes, demands, strict=True)
        ]
        for _ in bins
    ]
    for number, (held, row) in enumerate(zip(bins, counts, strict=True)):
        model.add(cp_model.LinearExpr.weighted_sum(row, sizes) <= capacity * used[number])
        if number:
            model.add(used[number] <= used[number - 1])
        model.add_hint(used[number], 1)
        for item, count in enumerate(row):
            model.add_hint(count, held.count(item))
    for item, demand in enumerate(demands):
        model.add(sum(row[item] for row in counts) == demand)
    model.add(sum(used) >= -(-sum(s * d for s, d in zip(sizes, demands, strict=True)) // capacity))
    model.minimize(sum(used))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = max(0, limit - (time.perf_counter() - start))
    return round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


PEERS = {
    "VPSolver, SCIP": partial(vpsolver, scip),
    "VPSolver, HiGHS": partial(vpsolver, highs),
    "CP-SAT": cp_sat,
}


def run(name, capacity, sizes, demands, limit):
    """The claimed optimum and the seconds that it took, the import of the solver aside."""
    model = PEERS[name]
    model(1, [1], [1], limit)
    start = time.perf_counter()
    return model(capacity, sizes, demands, limit), time.perf_counter() - start
