"""`solve` on the public suites, against the published optima. Exits 1 on a contradiction."""

import json
import sys
from hashlib import sha256
from statistics import mean, median

import setcover_verify as sv
from benchmarks.harness import arguments, cases, measured, print_table, timed, warm_up


def solve_and_check(case, folder, limit, workers=1):
    result, seconds = timed(sv.solve, case.load(folder), time_limit=limit, workers=workers)
    verdict, checking = timed(sv.check, result.certificate)
    return {
        "proved": verdict.status == "optimal" and seconds <= limit,
        "cost": str(verdict.cost),
        "lower_bound": str(verdict.lower_bound),
        "contradicts": bool(
            case.optimum and not verdict.lower_bound <= case.optimum <= verdict.cost
        ),
        "digest": sha256(json.dumps(result.certificate).encode()).hexdigest()[:12],
        "seconds": seconds,
        "checking": checking,
    }


def main():
    parser = arguments(__doc__, "optima.jsonl")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    warm_up()
    groups = measured(
        cases(args.data, args.cases),
        args.journal,
        lambda case: solve_and_check(case, args.data, args.time_limit, args.workers),
    )
    rows = []
    for key, records in groups.items():
        seconds = [record["seconds"] for record in records]
        proved = f"{sum(record['proved'] for record in records)} of {len(records)}"
        share = sum(record["checking"] for record in records) / sum(seconds)
        rows.append([*key, proved, median(seconds), mean(seconds), max(seconds), f"{share:.1%}"])
    print_table(["suite", "class", "proved", "median s", "mean s", "max s", "check / solve"], rows)
    notable = {
        r["name"]: r for rs in groups.values() for r in rs if r["contradicts"] or not r["proved"]
    }
    for name, record in notable.items():
        fault = "CONTRADICTS the published value" if record["contradicts"] else "not proved"
        print(f"{name}: {fault}: {record['lower_bound']} ≤ optimum ≤ {record['cost']}")
    sys.exit(any(record["contradicts"] for record in notable.values()))


if __name__ == "__main__":
    main()
