"""The LP of the whole instance, solved to its optimum, beside that of another checkout.

git worktree add ../release 59be10a
python -m benchmarks.solving.root_lp DATA --beside ../release
"""

import os
import subprocess
import sys
from pathlib import Path

from benchmarks.harness import arguments, cases, measured, print_table

# It runs in either checkout, so it uses only what both have.
TIMER = """
import sys, time
import setcover_verify as sv
from setcover_verify.relaxation.certify import started_master

def seconds(types):
    start = time.perf_counter()
    master = started_master(types)
    master.pose(types.demands)
    master.optimise(lambda low, high: high - low < 1e-6 or time.perf_counter() - start > limit)
    return time.perf_counter() - start, master.value - master.lower

limit, items = float(sys.argv[2]), [{"size": size} for size in range(251, 500, 6)]
seconds(sv.Instance.from_dict({"kind": "bin_packing", "capacity": 1000, "items": items}))
print(*seconds(sv.read_instance(sys.argv[1]).merged()[0]))
"""


def timed_in(checkout, path, limit):
    command = [sys.executable, "-c", TIMER, path.resolve(), str(limit)]
    env = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    return list(map(float, subprocess.check_output(command, cwd=checkout, env=env).split()))


def main():
    parser = arguments(__doc__.splitlines()[0], "root_lp.jsonl")
    parser.set_defaults(cases="ani-large:.*600_20000_NR_[01]")
    parser.add_argument("--beside", type=Path, required=True, help="the other checkout")
    parser.add_argument("--time-limit", type=float, default=300)
    args = parser.parse_args()
    checkouts = {"here": Path(__file__).parents[2], "beside": args.beside}

    def measure(case):
        path = args.data / case.path
        return {name: timed_in(at, path, args.time_limit) for name, at in checkouts.items()}

    groups = measured(cases(args.data, args.cases), args.journal, measure)
    rows = [
        [r["name"].split("/")[-1], *r["here"], *r["beside"], r["beside"][0] / r["here"][0]]
        for records in groups.values()
        for r in records
    ]
    print_table(["instance", "seconds", "gap left", "beside: seconds", "gap left", "ratio"], rows)


if __name__ == "__main__":
    main()
