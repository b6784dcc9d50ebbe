"""What the benchmarks on public data share: the suites, resumable runs, and tables."""

import argparse
import csv
import json
import math
import re
import time
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import setcover_verify as sv

RESULTS = Path(__file__).parent / "results"


class Case(NamedTuple):
    """A file, with the change that its suite makes to it."""

    suite: str
    path: str
    optimum: int | None
    max_items: int | None = None
    multiplier: int = 1

    @property
    def name(self):
        return f"{self.suite}:{self.path}" + (f":{self.max_items}" if self.max_items else "")

    @property
    def group(self):
        folder, file = self.path.split("/")[-2:]
        return f"{folder}-{file.partition('_')[0]}" if folder in ("AI", "ANI") else folder

    def load(self, folder):
        data = sv.read_instance(f"{folder}/{self.path}").to_dict()
        if self.max_items:
            data |= {"kind": "cardinality", "max_items": self.max_items}
        for item in data["items"]:
            item["demand"] *= self.multiplier
        return sv.Instance.from_dict(data)


def cases(folder, pattern):
    """The cases whose name, suite:path, starts with a match of the regular expression."""

    def rows(table):
        return csv.DictReader((folder / table).read_text().splitlines())

    found = [
        Case(row["suite"], row["path"], int(row["optimum"]) if row["optimum"] else None)
        for row in rows("optima.csv")
    ]
    for row in rows("cardinality_optima.csv"):
        limit = int(row["max_items_per_bin"])
        found.append(Case("cardinality", row["path"], int(row["optimum"]), max_items=limit))
    for row in rows("million_demand_optima.csv"):
        factor = int(row["demand_multiplier"])
        found.append(Case("million", row["path"], int(row["optimum"]), multiplier=factor))
    return [case for case in found if re.match(pattern, case.name)]


def arguments(description, journal):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder with optima.csv")
    parser.add_argument("cases", nargs="?", default="classic:", help="a regex for suite:path")
    parser.add_argument(
        "--journal", type=Path, default=RESULTS / journal, help="delete it to measure afresh"
    )
    return parser


def warm_up():
    """Load the solvers, so that the first instance does not pay for it."""
    items = [{"size": 15, "demand": 3}, {"size": 10, "demand": 5}, {"size": 6, "demand": 9}]
    sv.solve(sv.Instance.from_dict({"kind": "bin_packing", "capacity": 30, "items": items}))
    # Only a larger job makes Numba compile the pricer and the local search.
    many = [{"size": size} for size in range(251, 500, 6)]
    sv.solve(
        sv.Instance.from_dict({"kind": "bin_packing", "capacity": 1000, "items": many}),
        time_limit=5,
    )


def timed(function, *args, **options):
    start = time.perf_counter()
    return function(*args, **options), time.perf_counter() - start


def measured(chosen, journal, measure):
    """{(suite, class): records}. Cases that the journal already has are not run again."""
    journal.parent.mkdir(parents=True, exist_ok=True)
    with journal.open("a+") as file:
        file.seek(0)
        lines = [json.loads(line) for line in file if line.endswith("}\n")]
        known = {record["name"]: record for record in lines}
        groups = defaultdict(list)
        for case in chosen:
            if case.name not in known:
                known[case.name] = {"name": case.name} | measure(case)
                print(json.dumps(known[case.name]), file=file, flush=True)
            groups[case.suite, case.group].append(known[case.name])
    for suite in {suite for suite, _ in groups}:
        parts = [records for (name, _), records in groups.items() if name == suite]
        if len(parts) > 1:
            groups[suite, "all"] = [record for records in parts for record in records]
    return dict(sorted(groups.items()))


def shifted_geometric_mean(seconds, shift=1.0):
    return math.exp(sum(math.log(s + shift) for s in seconds) / len(seconds)) - shift


def print_table(header, rows):
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(f"{x:.3g}" if isinstance(x, float) else str(x) for x in row) + " |")
