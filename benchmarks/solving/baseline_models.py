"""Two plain models of bin packing. Each returns the optimum if its solver claims one.

OR-Tools ships a SCIP of its own, so each model imports its solver, in a process of its own.
"""

import time
from collections import defaultdict


def arc_flow(capacity, sizes, demands, limit):
    """Valério de Carvalho's model, with items in decreasing order along a path, in SCIP."""
    from pyscipopt import Model, quicksum

    start, model = time.perf_counter(), Model()
    model.hideOutput()
    reached, entering, leaving = {0}, defaultdict(list), defaultdict(list)
    for size, demand in sorted(zip(sizes, demands, strict=True), reverse=True):
        tails = {
            load + copies * size
            for load in reached
            for copies in range(min(demand, (capacity - load) // size))
        }
        flows = {tail: model.addVar(vtype="I", obj=float(tail == 0)) for tail in sorted(tails)}
        for tail, flow in flows.items():
            leaving[tail].append(flow)
            entering[tail + size].append(flow)
        model.addCons(quicksum(flows.values()) >= demand)
        reached |= {tail + size for tail in tails}
        if time.perf_counter() - start > limit:
            return None
    for load, flows in leaving.items():
        if load:
            model.addCons(quicksum(entering[load]) >= quicksum(flows))
    model.setParam("limits/time", max(0, limit - (time.perf_counter() - start)))
    model.optimize()
    return round(model.getObjVal()) if model.getStatus() == "optimal" else None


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


def run(name, capacity, sizes, demands, limit):
    """The claimed optimum and the seconds that it took, the import of the solver aside."""
    model = {"arc flow": arc_flow, "CP-SAT": cp_sat}[name]
    model(1, [1], [1], limit)
    start = time.perf_counter()
    return model(capacity, sizes, demands, limit), time.perf_counter() - start
