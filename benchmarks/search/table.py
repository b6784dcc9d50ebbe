"""Compute the table of docs/reference/search.md and prove it.

    python -m benchmarks.search.table [--output certificates/gaps] [--workers N]

Writes gaps.csv, gaps.svg, the witnesses' certificates and the proofs under 200 kB, and prints the
tables as Markdown. All proofs stay in benchmarks/results/, beside journals that make it resumable.
"""

import argparse
import csv
import io
import shutil
from itertools import groupby
from pathlib import Path

from benchmarks.harness import RESULTS
from setcover_verify.cli.common import write_certificate
from setcover_verify.formats.text.files import write_atomically
from setcover_verify.search import largest_gap
from setcover_verify.search.problem import Problem
from setcover_verify.search.results.table import write_plot
from setcover_verify.search.running.workers import available_processors
from setcover_verify.search.witness import certify

MOST_ITEMS_BY_WIDTH = {1: 11, 2: 9, 3: 8, 4: 7, 5: 7, 6: 7, 7: 7}
MOST_ITEMS_EXHAUSTED = 13
MOST_ITEMS_PACKED = 11
MOST_BYTES_SHIPPED = 200_000


def problems():
    for width, most in MOST_ITEMS_BY_WIDTH.items():
        for items in range(max(2, width), most + 1):
            yield from (Problem.of(items, width, size) for size in range(2, items + 1))
    yield from map(Problem.of, range(12, 17))
    yield from (Problem.of(items, bin_packing=True) for items in range(2, MOST_ITEMS_PACKED + 1))


def name_of(problem):
    suffix = "-bin-packing" if problem.bin_packing else ""
    return f"n{problem.items}-d{problem.width}-k{problem.max_set_size}{suffix}"


def witness_file(problem, quantity, family, written, folder):
    """A row shares the witness of an earlier row with narrower limits and the same value."""
    key = problem.items, problem.bin_packing, quantity, getattr(family, quantity)
    for earlier, name in written.setdefault(key, []):
        if earlier.width <= problem.width and earlier.max_set_size <= problem.max_set_size:
            return name
    name = f"{name_of(problem)}-{quantity}.json"
    write_certificate(folder / name, certify(family, problem.bin_packing).certificate)
    written[key].append((problem, name))
    return name


def shipped(proof, folder):
    if proof is None or proof.stat().st_size >= MOST_BYTES_SHIPPED:
        return ""
    (folder / "proofs").mkdir(exist_ok=True)
    shutil.copyfile(proof, folder / "proofs" / proof.name)
    return f"proofs/{proof.name}"


def cell_text(result, quantity):
    if result is None:
        return ""
    return f"{'' if result.complete else '≥ '}{getattr(result, quantity)}"


def print_markdown(rows):
    rows = sorted(rows, key=lambda row: (row[0].bin_packing, row[0].width, row[0].items))
    for (packing, width), group in groupby(rows, lambda row: (row[0].bin_packing, row[0].width)):
        results = {(problem.items, problem.max_set_size): result for problem, result in group}
        counts = sorted({items for items, _ in results})
        for quantity in ("gap", "ratio"):
            print(f"\n{quantity}, {'bin packing' if packing else f'd = {width}'}\n")
            print("| n \\ k | " + " | ".join(map(str, range(2, counts[-1] + 1))) + " |")
            print("|---" * counts[-1] + "|")
            for items in counts:
                cells = (results.get((items, size)) for size in range(2, counts[-1] + 1))
                values = (cell_text(cell, quantity) for cell in cells)
                print(f"| **{items}** | " + " | ".join(values) + " |")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--output", type=Path, default=RESULTS / "gaps")
    parser.add_argument("--workers", type=int, default=available_processors())
    options = parser.parse_args()
    journals = RESULTS / "gap_journals"
    for folder in (journals, options.output):
        folder.mkdir(parents=True, exist_ok=True)
    text, rows, written = io.StringIO(), [], {}
    table = csv.writer(text, lineterminator="\n")
    limits = ["items", "width", "max_set_size"]
    files = ["gap_witness", "ratio_witness", "proof"]
    table.writerow([*limits, "families", "costs", "gap", "ratio", "complete", *files])
    for problem in problems():
        values = [getattr(problem, limit) for limit in limits]
        rounds = 4 if problem.items > MOST_ITEMS_EXHAUSTED else None
        proof = None if rounds else journals / f"{name_of(problem)}-proof.json"
        result = largest_gap(
            *values,
            bin_packing=problem.bin_packing,
            random_rounds=rounds,
            workers=options.workers,
            journal=journals / f"{name_of(problem)}.jsonl",
            proof=proof,
        )
        if not result.proved and rounds is None:
            raise SystemExit(f"{problem}: {result.reason}")
        files = (
            witness_file(problem, "gap", result.gap_witness, written, options.output),
            witness_file(problem, "ratio", result.ratio_witness, written, options.output),
            shipped(proof, options.output),
        )
        kind = "bin_packing" if problem.bin_packing else "all"
        table.writerow(
            [*values, kind, 1, result.gap, result.ratio, str(result.complete).lower(), *files]
        )
        rows.append((problem, result))
    write_atomically(options.output / "gaps.csv", text.getvalue())
    drawn = [
        (problem, result)
        for problem, result in rows
        if problem.width <= 2 and not problem.bin_packing
        if problem.max_set_size in (2, 3, 4, problem.items)
    ]
    write_plot(options.output / "gaps.svg", drawn)
    print_markdown(rows)


if __name__ == "__main__":
    main()
