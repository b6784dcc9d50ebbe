"""An arc-flow MIP in SCIP for the kinds with unequal costs, as a peer and a cross-check.

It is written from the instance's JSON, and shares no code with the package. A bin is a path of
loads, with pieces in a fixed order (Valério de Carvalho), and pays on the arc that ends it.
"""

import time
from collections import Counter, defaultdict
from fractions import Fraction

from pyscipopt import Model, quicksum


def _graph(data, types):
    """The arcs (tail, head, type), and for each node the (cost, bin type) of ending there.

    A node is a load and what else decides the cost: the count of pieces, or the farthest stop.
    """
    kind, kerf = data["kind"], data.get("kerf", 0)
    bins = data.get("bins") or [{"capacity": data["capacity"], "cost": data.get("bin_cost", 1)}]
    rooms = [b["capacity"] - data.get("trim", 0) + kerf for b in bins]
    arcs, nodes, longest = [], {(0, 0)}, max(rooms)
    for (size, position, fine), demand in sorted(types.items(), reverse=True):
        tails, seen = set(nodes), set()
        for _ in range(demand):
            heads = set()
            for load, state in sorted(tails - seen):
                if load + size + kerf <= longest:
                    counted = min(state + 1, len(data["costs"])) if "costs" in data else 0
                    heads.add(head := (load + size + kerf, max(state, counted, position)))
                    arcs.append(((load, state), head, (size, position, fine)))
            seen |= tails
            nodes |= (tails := heads)

    def endings(load, state):
        if kind in ("concave_cost", "train_delivery"):
            return [(data["costs"][state - 1] if kind == "concave_cost" else state, 0)]
        return [(b["cost"], k) for k, b in enumerate(bins) if load <= rooms[k]]

    return arcs, {node: endings(*node) for node in sorted(nodes) if node != (0, 0)}, bins


def solve(data, limit):
    """SCIP's lower bound, its best cost or None, and the seconds, building included."""
    start, model, types = time.perf_counter(), Model(), Counter()
    model.hideOutput()
    for item in data["items"]:
        types[item["size"], item.get("position", 0), item.get("reject_cost")] += item["demand"]
    arcs, endings, bins = _graph(data, types)
    balance, supply, used = defaultdict(list), defaultdict(list), defaultdict(list)
    for tail, head, key in arcs:
        flow = model.addVar(vtype="I")
        balance[tail].append(-flow)
        balance[head].append(flow)
        supply[key].append(flow)
    for node, options in endings.items():
        for option in options:
            used[option].append(flow := model.addVar(vtype="I"))
            balance[node].append(-flow)
        model.addCons(quicksum(balance[node]) == 0)
    for (cost, k), flows in used.items():  # a count for each, so that SCIP can branch on it
        count = model.addVar(vtype="I", obj=float(Fraction(cost)), ub=bins[k].get("stock"))
        model.addCons(quicksum(flows) == count)
        model.chgVarBranchPriority(count, 1)
        model.markDoNotMultaggrVar(count)
    for key, demand in types.items():
        fines = [] if key[2] is None else [model.addVar(vtype="I", obj=key[2])]
        model.addCons(quicksum(supply[key] + fines) >= demand)
    model.setParam("limits/time", max(0, limit - (time.perf_counter() - start)))
    model.optimize()
    cost = model.getObjVal() if model.getNSols() else None
    return max(0, model.getDualbound()), cost, time.perf_counter() - start
