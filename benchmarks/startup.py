"""How long `check` takes on a small certificate, beside importing numpy.

python -m benchmarks.startup [RUNS]
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

CERTIFICATE = Path(__file__).resolve().parents[1] / "certificates/corpus/round_bin_packing.json"
COMMANDS = {
    "python alone": ["-c", "pass"],
    "import numpy": ["-c", "import numpy"],
    "check": ["-m", "setcover_verify", "check", str(CERTIFICATE)],
}


def cpu_seconds(arguments):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


if __name__ == "__main__":
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 21
    with tempfile.TemporaryDirectory() as cache:
        # An installed package has its bytecode; the first turn writes it, and is not counted.
        os.environ.update(PYTHONPYCACHEPREFIX=cache, PYTHONDONTWRITEBYTECODE="")
        # Taking turns spreads a change in the machine's load over all three.
        samples = [list(map(cpu_seconds, COMMANDS.values())) for _ in range(runs + 1)][1:]
    for name, times in zip(COMMANDS, zip(*samples, strict=True), strict=True):
        print(f"{name:14}{1000 * statistics.median(times):5.0f} ms CPU, median of {runs}")
