"""Read every file of the data folder, audit real output, and time the readers as files grow.

    python -m benchmarks.formats DATA

Exits with 1 if anything is misread, or if ten times the input takes over twenty times as long.
"""

import argparse
import csv
import json
import random
import sys
import time
import warnings
from collections import Counter
from fractions import Fraction
from itertools import islice
from pathlib import Path

import setcover_verify as sv
from setcover_verify.formats.export import instance_bytes, solution_bytes
from setcover_verify.formats.instances.detection import parse_instance
from setcover_verify.formats.solutions.detection import parse_solution

OVERSTATED = {"binpack1.txt": ["u120_08", "u120_19"], "binpack2.txt": ["u250_07", "u250_12"]}
OUTSIDE_THE_MODEL = ("finite stock", "several options")


def bins_of(path):
    return path.with_name(path.name.replace("_items", "_bins"))


def plainly(path, format, name):
    """What a well-formed file says, read by splitting at blanks, with no code of the package."""
    if format in ("hgr", "triples"):
        head, *edges = (
            w for w in map(str.split, path.read_text().splitlines()) if w and w[0] != "c"
        )
        return (1,) * int(head[-2]), [sorted(map(int, edge)) for edge in edges]
    if format == "csv":
        bins, items = (
            list(csv.DictReader(p.read_text().splitlines())) for p in (bins_of(path), path)
        )
        bins = [tuple(int(row[key]) for key in ("X", "COST", "COPIES")) for row in bins]
        return bins, [(int(row["X"]), int(row["COPIES"])) for row in items]
    words = path.read_text().split()
    stream = map(Fraction, words[words.index(name) + 1 :] if name else words)

    def take(count=1):
        return tuple(islice(stream, int(count)))

    def rows(count, width):
        return [take(width) for _ in range(int(count))]

    if format == "orlib-scp":
        items, sets = take(2)
        return take(sets), [sorted(take(*take())) for _ in range(int(items))]
    if format == "orlib-binpack":
        capacity, count, _ = take(3)
        return [(capacity,)], [(size, 1) for size in take(count)]
    if format in ("bpp", "csp"):
        count, capacity = take(2)
        return [(capacity,)], rows(count, 2) if format == "csp" else [(s, 1) for s in take(count)]
    if format == "vsbpp":
        return [(c, cost, stock) for c, stock, cost in rows(*take(), 3)], rows(*take(), 2)
    if format == "rail":
        items, sets = take(2)
        columns = [(*take(), take(*take())) for _ in range(int(sets))]
        holders = [[] for _ in range(int(items))]
        for column, (_, covered) in enumerate(columns, 1):
            for row in covered:
                holders[int(row) - 1].append(column)
        return tuple(cost for cost, _ in columns), holders
    [axes] = take()
    if format == "vbp":
        return [take(axes)], rows(*take(), axes + 1)
    bins = rows(*take(), axes + 2)
    return bins, [(*size, demand) for _, demand, *size in rows(*take(), axes + 2)]


def content(instance):
    data = instance.to_dict()
    if instance.kind == "generators":
        holders = [[] for _ in instance.demands]
        for column, generator in enumerate(data["generators"], 1):
            for item in generator["items"]:
                holders[int(item)].append(column)
        return tuple(generator["cost"] for generator in data["generators"]), holders

    def flat(value):
        return value if isinstance(value, tuple) else (value,)

    bins = [
        (b.capacity, b.cost, -1 if b.stock is None else b.stock)
        for b in getattr(instance, "bins", ())
    ]
    bins = bins or [flat(instance.capacity)]
    return bins, [(*flat(s), d) for s, d in zip(instance.sizes, instance.demands, strict=True)]


def read_everything(data):
    """Each listed instance must be read right, and every other file refused or a solution."""
    with open(data / "optima.csv", newline="") as file:
        listed = {row["path"]: row["format"] for row in csv.DictReader(file)}
    tally, known = Counter(), set()
    for entry, format in listed.items():
        file, _, name = entry.partition("#")
        known.add(data / file)
        try:
            bins = bins_of(data / file) if format == "csv" else None
            instance = sv.read_instance(data / entry, bins=bins)
            right = content(instance) == plainly(data / file, format, name)
            tally["read right" if right else "FAULT"] += 1
            if not right:
                print(f"  misread: {entry}")
        except sv.InputError as error:
            named = any(cause in str(error) for cause in OUTSIDE_THE_MODEL)
            tally["outside the model" if named else "FAULT"] += 1
            print(f"  {error}")
    others = (p for p in data.rglob("*") if p.is_file() and p not in known)
    for path in sorted(p for p in others if p.parent.name != "field"):  # the tests read those
        try:
            sv.read_instance(path)
            tally["FAULT"] += 1
            print(f"  taken for an instance: {path}")
        except sv.InputError as error:
            tally["no instance, refused"] += 1
            print(f"  {error}")
    print(f"{len(listed)} instances in {len(known)} files: {dict(tally)}")
    return not tally["FAULT"]


def audit_vpsolver(data):
    instance, good = sv.read_instance(data / "vpsolver/notebook_vbp.vbp"), True
    for file in "notebook_vbp.log.txt", "notebook_vbp.pyout.txt":
        result = sv.audit(instance, sv.read_solution(data / "vpsolver" / file, instance))
        verdict = sv.check(result.certificate, instance=instance)
        print(f"{file}: {verdict.status} at {verdict.cost}")
        good &= (verdict.status, verdict.cost) == ("optimal", 33)
    return good


def beat_best_known(data):
    good = True
    for file, names in OVERSTATED.items():
        path = data / "orlib" / file
        words = path.read_text().split()
        for name in names:
            stated, instance = int(words[words.index(name) + 3]), sv.read_instance(path, name=name)
            verdict = sv.check(sv.solve(instance, time_limit=60).certificate, instance=instance)
            print(f"{name}: best_known {stated}, {verdict.status} at {verdict.cost}")
            good &= verdict.status == "optimal" and verdict.cost < stated
    return good


def made(what, count):
    """A file with `count` items, and a function that reads it."""
    rng = random.Random(count)
    named = what in ("json", "csv", "xlsx") or "solution" in what
    items = [
        {"size": Fraction(rng.randint(1, 10**6), 10), **({"name": f"p{k}"} if named else {})}
        for k in range(count)
    ]
    form = {"kind": "bin_packing", "capacity": 10**6, "items": items}
    if what == "orlib-scp":
        sets = [{"items": rng.sample(range(300), 6)} for _ in range(count)]
        form = {"kind": "generators", "items": [{}] * 300, "generators": sets}
    instance = sv.Instance.from_dict(form)
    if "solution" not in what:
        data = json.dumps(instance.to_dict()).encode() if what == "json" else None
        return data or instance_bytes(instance, what), parse_instance
    bins = [range(k, min(k + 4, count)) for k in range(0, count, 4)]
    if what == "solution, table":
        data = solution_bytes(sv.Solution.from_dict(list(map(list, bins))), instance, "csv")
    elif what == "solution, vpsolver":
        data = "".join(f"1 x [{', '.join(f'i={k + 1}' for k in b)}]\n" for b in bins).encode()
    else:
        data = "".join(" ".join(map(str, b)) + "\n" for b in bins).encode()
    return data, lambda data: parse_solution(data, instance)


def seconds(read, data, repeats):
    def once():
        start = time.process_time()
        read(data)
        return time.process_time() - start

    return min(once() for _ in range(repeats))


def time_readers(data):
    files = (path for path in data.glob("*/**/*") if path.is_file())
    largest = max(path.stat().st_size for path in files)
    print(f"\nCPU seconds to read 1 and 10 times the largest benchmark file ({largest} bytes)")
    linear = True
    instances = ("json", "bpp", "csp", "vbp", "mvp", "orlib-binpack", "orlib-scp", "csv", "xlsx")
    for what in (*instances, "solution, bins", "solution, table", "solution, vpsolver"):
        count = 2000 * largest // len(made(what, 2000)[0]) + 1
        timings = []
        for factor in 1, 10:
            content, read = made(what, count * factor)
            timings.append((len(content), seconds(read, content, 3)))
        (small, fast), (large, slow) = timings
        sizes = f"{small:>7} and {large:>8} bytes"
        print(f"  {what:20}{sizes}  {fast:6.3f} {slow:6.3f}  ×{slow / fast:.1f}", flush=True)
        linear &= slow <= 20 * fast
    return linear


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder with optima.csv")
    data = parser.parse_args().data
    warnings.simplefilter("ignore", UserWarning)
    steps = read_everything, audit_vpsolver, beat_best_known, time_readers
    failed = [step.__name__ for step in steps if not step(data)]
    sys.exit(f"failed: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
