"""Generated instances: each kind at 200 types, and growth with types, capacity and demands."""

import argparse
import multiprocessing
import resource

import setcover_verify as sv
from benchmarks.harness import print_table, timed, warm_up

from .generated import KINDS, generate

GROWTH = [
    *((types, 10**5, 10**2) for types in (10, 100, 1000)),
    *((100, capacity, 10**2) for capacity in (10**3, 10**4, 10**6, 10**9)),
    *((100, 10**5, demand) for demand in (10, 10**3, 10**9, 10**30)),
]


def measure(kind, types, capacity, demand, limit):
    """One row; run in a fresh process, so that the peak memory is this instance's."""
    warm_up()
    instance = generate(kind, types, capacity=capacity, demand=demand)
    rounded, rounding = timed(sv.round_cover, instance)
    solved, solving = timed(sv.solve, instance, time_limit=limit)
    checking = timed(sv.check, solved.certificate)[1]
    gap = float(1 - solved.lower_bound / solved.cost)
    return [
        *(kind, types, f"{capacity:.0e}", f"{demand:.0e}", rounding, rounded.rounds),
        *(solving, "optimal" if solved.status == "optimal" else f"gap {gap:.3%}", checking),
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["kinds", "growth"])
    parser.add_argument("--time-limit", type=float, default=60, help="for solve")
    args = parser.parse_args()
    if args.table == "kinds":
        jobs = [(kind, 200, 10**4, 100, args.time_limit) for kind in KINDS]
    else:
        jobs = [("bin_packing", *shape, args.time_limit) for shape in GROWTH]
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        rows = pool.starmap(measure, jobs, chunksize=1)
    header = ["kind", "types", "capacity", "demands to", "round s", "rounds"]
    print_table([*header, "solve s", "result", "check s", "peak MiB"], rows)


if __name__ == "__main__":
    main()
