"""`solve` beside an arc-flow MIP where bins differ in cost. Exits 1 if the two contradict.

The suites are `jobs`, `stock` and `belov` from the data folder, and generated ones.
"""

import re
import sys
from statistics import median
from typing import NamedTuple

import setcover_verify as sv
from benchmarks.harness import arguments, cases, measured, print_table, timed, warm_up

from . import arc_flow, generated

SECONDS = {"jobs": 10, "shop": 10}  # 60 for the others
# How many of each generated suite. The number in a name is the capacity.
SEEDS = {"shop": 20, "concave_cost 1000": 10, "rejection 1000": 10, "train_delivery 100": 10}
SEEDS |= {"train_delivery 1000": 3}
TOLERANCE = 1e-6  # of SCIP's values
COUNTED = {
    "proved": "proved",
    "proved in the MIP's time": "proved as soon",
    "MIP closed": "peer closed",
}


class Job(NamedTuple):
    suite: str
    source: str
    optimum: int | None = None
    group: str = ""

    @property
    def name(self):
        return f"{self.suite}:{self.source}"

    def load(self, folder):
        if self.suite == "jobs":
            bins = folder / self.source.replace("_items", "_bins")
            return sv.read_instance(folder / self.source, bins=bins)
        if self.suite == "shop":
            return generated.shop_job(int(self.source))
        if self.suite in SEEDS:
            kind, capacity = self.suite.split()
            return generated.priced_job(kind, int(self.source), int(capacity))
        return sv.read_instance(folder / self.source, format="vsbpp")


def race(job, folder, peer_limit):
    instance, limit = job.load(folder), SECONDS.get(job.suite, 60)
    result, seconds = timed(sv.solve, instance, time_limit=limit)
    low, high, peer_seconds = arc_flow.solve(instance.to_dict(), peer_limit)
    slack = TOLERANCE * float(result.cost)
    return {
        "proved": result.status == "optimal" and seconds <= limit,
        "bounds": [str(result.lower_bound), str(result.cost)],
        "seconds": seconds,
        "checking": timed(sv.check, result.certificate)[1],
        "proved as soon": result.status == "optimal" and seconds <= peer_limit,
        "peer closed": high is not None and high - low < TOLERANCE and peer_seconds <= peer_limit,
        "peer bounds": [low, high],
        "peer seconds": peer_seconds,
        "contradicts": low > result.cost + slack
        or (high is not None and high < result.lower_bound - slack)
        or not result.lower_bound <= (job.optimum or result.cost) <= result.cost,
    }


def main():
    parser = arguments(__doc__, "unequal_costs.jsonl")
    parser.set_defaults(cases="")
    parser.add_argument("--mip-seconds", type=float, default=10, help="the MIP's time limit")
    args = parser.parse_args()
    jobs = [
        Job(case.suite, case.path, case.optimum) for case in cases(args.data, "jobs|stock|belov")
    ]
    jobs += [Job(suite, str(seed)) for suite, seeds in SEEDS.items() for seed in range(seeds)]
    warm_up()
    chosen = [job for job in jobs if re.match(args.cases, job.name)]
    groups = measured(chosen, args.journal, lambda job: race(job, args.data, args.mip_seconds))
    rows = []
    for (suite, _), records in groups.items():
        seconds = [record["seconds"] for record in records]
        share = sum(record["checking"] for record in records) / sum(seconds)
        counts = [sum(record[key] for record in records) for key in COUNTED.values()]
        bounded = sum(record["peer bounds"][0] > 0 for record in records)
        timing = [median(seconds), max(seconds), f"{share:.1%}"]
        rows.append([suite, len(records), *counts, bounded, *timing])
    timing = ["median s", "max s", "check / solve"]
    print_table(["suite", "instances", *COUNTED, "MIP gave a bound", *timing], rows)
    found = [record for records in groups.values() for record in records]
    for record in found:
        if record["contradicts"] or not record["proved"]:
            fault = "CONTRADICTS" if record["contradicts"] else "not proved"
            print(f"{record['name']}: {fault}: {record['bounds']}, MIP {record['peer bounds']}")
    sys.exit(any(record["contradicts"] for record in found))


if __name__ == "__main__":
    main()
