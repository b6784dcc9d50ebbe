"""`round` on the public suites. Exits 1 unless lower bound ≤ published optimum ≤ cost."""

import sys
from statistics import mean

from harness import arguments, cases, measured, print_table, timed, warm_up

import setcover_verify as sv


def round_and_check(case, folder):
    result, seconds = timed(sv.round_cover, case.load(folder))
    verdict, checking = timed(sv.check, result.certificate)
    return {
        "consistent": verdict.lower_bound <= (case.optimum or verdict.cost) <= verdict.cost,
        "gap": float(verdict.cost - verdict.lower_bound),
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
        means = [
            mean(r[k] for r in records) for k in ("gap", "run_bound", "theorem_bound", "seconds")
        ]
        share = sum(record["checking"] for record in records) / len(records) / means[-1]
        consistent = f"{sum(record['consistent'] for record in records)} of {len(records)}"
        rows.append([*key, consistent, *means, f"{share:.1%}"])
    header = ["suite", "class", "consistent", "gap", "run's bound", "B", "seconds", "check / round"]
    print_table(header, rows)
    sys.exit(not all(record["consistent"] for records in groups.values() for record in records))


if __name__ == "__main__":
    main()
