"""The command `audit --time-limit 2` on ever more pieces: wall seconds and peak memory.

Each piece is an item of its own, and the solution is next fit's, one bin a line. Needs Linux.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.harness import print_table, warm_up

CAPACITY = 1000


def write_job(folder, pieces):
    rng = random.Random(1)
    sizes = [rng.randint(50, 500) for _ in range(pieces)]
    bins, load = [[]], 0
    for item, size in enumerate(sizes):
        if load + size > CAPACITY:
            bins.append([])
            load = 0
        bins[-1].append(str(item))
        load += size
    (folder / "job.bpp").write_text("\n".join(map(str, [pieces, CAPACITY, *sizes])) + "\n")
    (folder / "bins.txt").write_text("".join(" ".join(held) + "\n" for held in bins))


def audit(folder, *options):
    command = [sys.executable, "-m", "setcover_verify", "audit", "--time-limit", "2", *options]
    start = time.perf_counter()
    child = subprocess.Popen(
        [*command, folder / "job.bpp", folder / "bins.txt"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit("the audit failed")
    return time.perf_counter() - start, usage.ru_maxrss // 1024


def main():
    warm_up()
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for pieces in (250_000, 500_000, 1_000_000):
            write_job(folder, pieces)
            rows.append([pieces, *audit(folder), *audit(folder, "-o", folder / "audit.json")])
    print_table(["pieces", "seconds", "MiB", "seconds with -o", "MiB with -o"], rows)


if __name__ == "__main__":
    main()
