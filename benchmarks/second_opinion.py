"""Time `check --z3`'s second opinion on certificates of the benchmark suites.

Usage: python -m benchmarks.second_opinion DATA [--suite NAME]... [--every N] [--solve SECONDS]

Each instance is rounded (or solved), and z3 re-derives the certificate. Finished instances are
kept in benchmarks/results/, so an interrupted run resumes.
"""

import argparse
import csv
import json
import statistics
import sys
import time
from collections import defaultdict
from pathlib import Path

import setcover_verify as sv
from benchmarks.harness import RESULTS
from setcover_verify.smt.second_opinion import recheck


def measure(data: Path, row: dict[str, str], solve_seconds: float | None) -> dict:
    path, _, name = row["path"].partition("#")
    try:
        instance = sv.read_instance(data / path, format=row["format"], name=name or None)
        if solve_seconds is None:
            certificate = sv.round_cover(instance).certificate
        else:
            certificate = sv.solve(instance, time_limit=solve_seconds).certificate
    except (sv.InputError, sv.LimitError) as error:
        return {"outcome": "no certificate", "reason": str(error)}
    started = time.process_time()
    try:
        conditions = recheck(certificate)
    except sv.VerifyError as error:
        return {"outcome": "not confirmed", "reason": str(error)}
    seconds = time.process_time() - started
    return {"outcome": "confirmed", "conditions": conditions, "seconds": seconds}


def summarise(suite: str, records: list[dict]) -> None:
    confirmed = [record for record in records if record["outcome"] == "confirmed"]
    line = f"{suite}: {len(confirmed)} of {len(records)} confirmed"
    if confirmed:
        seconds = [record["seconds"] for record in confirmed]
        line += f", {sum(record['conditions'] for record in confirmed)} conditions"
        line += f", CPU median {statistics.median(seconds):.3f} s, most {max(seconds):.2f} s"
    print(line, flush=True)
    for record in records:
        if record["outcome"] != "confirmed":
            print(f"  {record['path']}: {record['outcome']}: {record['reason']}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with optima.csv")
    parser.add_argument("--suite", action="append", help="default: all")
    parser.add_argument("--every", type=int, default=1, help="take each suite's every Nth instance")
    parser.add_argument("--solve", type=float, help="certify by solve, with this time limit")
    options = parser.parse_args()

    suites = defaultdict(list)
    with (options.data / "optima.csv").open(newline="") as table:
        for row in csv.DictReader(table):
            suites[row["suite"]].append(row)
    if unknown := set(options.suite or []) - set(suites):
        parser.error(f"there is no suite {min(unknown)}; use {', '.join(suites)}")
    RESULTS.mkdir(exist_ok=True)
    journal = RESULTS / f"second_opinion_{'round' if options.solve is None else 'solve'}.jsonl"
    journal.touch()
    done = {r["path"]: r for r in map(json.loads, journal.read_text().splitlines())}
    outcomes = set()
    for suite in options.suite or suites:
        rows = suites[suite][:: options.every]
        for row in rows:
            if row["path"] not in done:
                record = {"path": row["path"]} | measure(options.data, row, options.solve)
                done[row["path"]] = record
                with journal.open("a") as file:
                    file.write(json.dumps(record) + "\n")
        records = [done[row["path"]] for row in rows]
        summarise(suite, records)
        outcomes |= {record["outcome"] for record in records}
    sys.exit("not confirmed" in outcomes)


if __name__ == "__main__":
    main()
