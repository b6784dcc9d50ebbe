"""`solve` beside VPSolver and CP-SAT, on a seeded sample of every class.

Needs ortools, highspy and pyvpsolver. A run that ends without an optimum counts as the time limit.
"""

import multiprocessing
import random
from collections import defaultdict

import setcover_verify as sv
from benchmarks.harness import (
    arguments,
    cases,
    measured,
    print_table,
    shifted_geometric_mean,
    timed,
    warm_up,
)

from . import peer_models

SOLVERS = ["solve", *peer_models.PEERS]


def race(case, folder, limit):
    instance = case.load(folder)
    result, seconds = timed(sv.solve, instance, time_limit=limit)
    outcomes = {"solve": (result.cost if result.status == "optimal" else None, seconds)}
    data = instance.capacity, instance.sizes, instance.demands, limit
    for name in SOLVERS[1:]:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            try:
                outcomes[name] = pool.apply_async(peer_models.run, (name, *data)).get(limit + 5)
            except multiprocessing.TimeoutError:
                outcomes[name] = None, limit
    return {
        name: {"solved": value == case.optimum and seconds <= limit, "seconds": seconds}
        for name, (value, seconds) in outcomes.items()
    }


def main():
    parser = arguments(__doc__, "peers.jsonl")
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--sample", type=int, default=2, help="instances of each class")
    args = parser.parse_args()
    classes = defaultdict(list)
    for case in cases(args.data, args.cases):
        classes[case.group].append(case)
    sample = [
        case
        for name, members in classes.items()
        for case in random.Random(name).sample(members, len(members))[: args.sample]
    ]
    warm_up()
    groups = measured(sample, args.journal, lambda case: race(case, args.data, args.time_limit))
    rows = []
    for (_, name), records in groups.items():
        rows.append([name, len(records)])
        for solver in SOLVERS:
            runs = [record[solver] for record in records]
            seconds = [run["seconds"] if run["solved"] else args.time_limit for run in runs]
            rows[-1] += [sum(run["solved"] for run in runs), shifted_geometric_mean(seconds)]
    print_table(["class", "sample", *(x for s in SOLVERS for x in (f"{s}: solved", "s"))], rows)


if __name__ == "__main__":
    main()
