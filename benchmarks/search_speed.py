"""Wall time and memory of `search` on one chain, as a user runs it. Needs two idle cores.

    python benchmarks/search_speed.py

The speed-up is measured at n = 12: below that, a run is mostly Python starting.
"""

import json
import subprocess
import sys
import time
from contextlib import suppress

import psutil


def run(items, workers):
    """The seconds taken, and a line with the memory of all processes by quarter of the run."""
    command = [sys.executable, "-m", "setcover_verify", "search", "--json"]
    command += ["--items", str(items), "--workers", str(workers)]
    started, memory = time.monotonic(), []
    with psutil.Popen(command, stdout=subprocess.PIPE) as process:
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
        f"n = {items:2}, {workers} worker(s): {seconds:5.1f} s, gap {summary['gap']}, "
        f"{summary['nodes']} nodes, peak MiB by quarter {[max(part) for part in quarters]}"
    )


def main():
    run(8, 1)  # compiles, if this is the first search
    seconds = {}
    for setting in (9, 2), (10, 2), (11, 2), (12, 1), (12, 2):
        seconds[setting], line = run(*setting)
        print(line, flush=True)
    print(f"two workers are {seconds[12, 1] / seconds[12, 2]:.2f} times as fast as one")


if __name__ == "__main__":
    main()
