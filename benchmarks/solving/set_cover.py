"""`solve` with its proof, beside SCIP's branch and bound without one, on set cover."""

import sys
from collections import defaultdict

from pyscipopt import Model, quicksum

from benchmarks.harness import arguments, cases, measured, print_table, timed, warm_up

from .optima import solve_and_check


def scip(data, limit):
    """The textbook model, with SCIP's default settings."""
    model, holders = Model(), defaultdict(list)
    model.hideOutput()
    for generator in data["generators"]:
        chosen = model.addVar(vtype="B", obj=generator["cost"])
        for element in generator["items"]:
            holders[int(element)].append(chosen)
    for element in range(len(data["items"])):
        model.addCons(quicksum(holders[element]) >= 1)
    model.setParam("limits/time", limit)
    model.optimize()
    return round(model.getObjVal()) if model.getStatus() == "optimal" else None


def race(case, folder, limit):
    optimum, seconds = timed(scip, case.load(folder).to_dict(), limit)
    return solve_and_check(case, folder, limit) | {"scip": optimum, "scip_seconds": seconds}


def main():
    parser = arguments(__doc__, "set_cover.jsonl")
    parser.set_defaults(cases="setcover:")
    parser.add_argument("--time-limit", type=float, default=300)
    args = parser.parse_args()
    warm_up()
    chosen = cases(args.data, args.cases)
    groups = measured(chosen, args.journal, lambda case: race(case, args.data, args.time_limit))
    records = {record["name"]: record for group in groups.values() for record in group}
    keys = "seconds", "checking", "scip_seconds"
    rows = [
        [name.split("/")[-1], r["proved"], r["cost"], r["scip"], *(r[key] for key in keys)]
        for name, r in records.items()
    ]
    totals = [sum(record[key] for record in records.values()) for key in keys]
    rows.append(["all", sum(record["proved"] for record in records.values()), "", "", *totals])
    print_table(["instance", "proved", "cost", "SCIP's", "solve s", "check s", "SCIP s"], rows)
    sys.exit(any(record["contradicts"] for record in records.values()))


if __name__ == "__main__":
    main()
