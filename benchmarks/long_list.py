"""Read 20 million lengths, one a line, and report CPU seconds and peak memory.

    python -m benchmarks.long_list [--lines N] [--longest L]

Exits with 1 if the demands are wrong, or if reading takes 30 s or 1 GiB. Needs Linux.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

# A fresh process, so that its peak is the reader's own. ru_maxrss would inherit this one's.
READER = """
import json, re, sys, time
import setcover_verify as sv
instance = sv.read_instance(sys.argv[1], capacity=sys.argv[2])
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
print(json.dumps([time.process_time(), peak, list(zip(instance.sizes, instance.demands))]))
"""


def write_lengths(path: Path, lines: int, longest: int) -> Counter[int]:
    rng, written = np.random.default_rng(0), Counter[int]()
    with path.open("w") as file:
        file.write("length\n")
        for start in range(0, lines, 10**6):
            batch = rng.integers(1, longest + 1, min(10**6, lines - start)).tolist()
            written.update(batch)
            file.write("\n".join(map(str, batch)) + "\n")
    return written


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--lines", type=int, default=20_000_000)
    parser.add_argument("--longest", type=int, default=8192)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "lengths.txt"
        written = write_lengths(path, options.lines, options.longest)
        command = [sys.executable, "-W", "ignore", "-c", READER, path, str(options.longest)]
        seconds, peak, items = json.loads(subprocess.check_output(command))
        size = path.stat().st_size / 2**20
    read = Counter[int]()
    for length, demand in items:
        read[length] += demand
    print(f"{options.lines} lines, {size:.0f} MiB, {len(items)} items")
    print(f"{seconds:.1f} CPU seconds and {peak:.0f} MiB at the peak, start-up included")
    if read != written:
        sys.exit("the demands are wrong")
    sys.exit(int(seconds >= 30 or peak >= 1024))


if __name__ == "__main__":
    main()
