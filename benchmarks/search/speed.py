"""Wall time and memory of `search` on one chain, as a user runs it. Needs two idle cores.

    python -m benchmarks.search.speed

The speed-up is measured on two rows of n = 12. Below n = 12 a run is mostly Python starting.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import suppress

import psutil


def processor_seconds():
    times = os.times()
    return times.children_user + times.children_system


def run(items, set_sizes, workers):
    """The seconds taken, and a line with the memory of all processes by quarter of the run."""
    command = [sys.executable, "-m", "setcover_verify", "search", "--json"]
    command += ["--items", str(items), "--max-set-size", set_sizes, "--workers", str(workers)]
    started, used, memory = time.monotonic(), processor_seconds(), []
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                members = [process, *process.children()]
                memory.append(sum(member.memory_info().rss for member in members) >> 20)
            time.sleep(0.1)
        seconds = time.monotonic() - started
        summary = json.load(process.stdout)
    if not summary.get("complete"):
        raise SystemExit(f"the search failed: {summary}")
    quarters = (memory[len(memory) * i // 4 : len(memory) * (i + 1) // 4 + 1] for i in range(4))
    return seconds, (
        f"n = {items}, k = {set_sizes}, {workers} worker(s): {seconds:.1f} s "
        f"({processor_seconds() - used:.1f} s of CPU), gap {summary['gap']}, "
        f"peak MiB by quarter {[max(part) for part in quarters]}"
    )


def main():
    run(8, "8", 1)  # compiles, if this is the first search
    seconds = {}
    small = [(items, str(items), 2) for items in range(9, 13)]
    one, two = (12, "11,12", 1), (12, "11,12", 2)
    for setting in (*small, one, two):
        seconds[setting], line = run(*setting)
        print(line, flush=True)
    print(f"two workers are {seconds[one] / seconds[two]:.2f} times as fast as one")


if __name__ == "__main__":
    main()
