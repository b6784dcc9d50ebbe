"""`round` on the public suites. Exits 1 unless lower bound ≤ published optimum ≤ cost."""

import sys
from statistics import mean

import setcover_verify as sv
from benchmarks.harness import arguments, cases, measured, print_table, timed, warm_up

COUNTED = ("consistent", "no worse")
MEANS = ("excess", "plain excess", "first fit excess", "run_bound", "theorem_bound")
MEANS += ("seconds", "plain seconds")


def first_fit_decreasing(instance):
    loads = []
    for size, demand in sorted(zip(instance.sizes, instance.demands, strict=True), reverse=True):
        for _ in range(demand):
            fitting = (k for k, load in enumerate(loads) if load + size <= instance.capacity)
            if (place := next(fitting, None)) is None:
                loads.append(size)
            else:
                loads[place] += size
    return len(loads)


def round_and_check(case, folder):
    instance = case.load(folder)
    result, seconds = timed(sv.round_cover, instance)
    plain, plain_seconds = timed(sv.round_cover, instance, plain=True)
    greedy, optimum = first_fit_decreasing(instance), case.optimum or result.lower_bound
    verdict, checking = timed(sv.check, result.certificate)
    return {
        "consistent": verdict.lower_bound <= (case.optimum or verdict.cost) <= verdict.cost,
        "no worse": verdict.cost <= greedy,
        "excess": float(verdict.cost - optimum),
        "plain excess": float(plain.cost - optimum),
        "first fit excess": float(greedy - optimum),
        "plain seconds": plain_seconds,
        "run_bound": float(verdict.run_bound),
        "theorem_bound": float(verdict.theorem_bound),
        "seconds": seconds,
        "checking": checking,
    }


def main():
    args = arguments(__doc__, "rounding.jsonl").parse_args()
    warm_up()
    chosen = cases(args.data, args.cases)
    groups = measured(chosen, args.journal, lambda case: round_and_check(case, args.data))
    rows = []
    for key, records in groups.items():
        counts = [f"{sum(r[k] for r in records)} of {len(records)}" for k in COUNTED]
        share = sum(r["checking"] for r in records) / sum(r["seconds"] for r in records)
        rows.append([*key, *counts, *(mean(r[k] for r in records) for k in MEANS), f"{share:.1%}"])
    print_table(["suite", "class", *COUNTED, *MEANS, "check / round"], rows)
    sys.exit(not all(record["consistent"] for records in groups.values() for record in records))


if __name__ == "__main__":
    main()
