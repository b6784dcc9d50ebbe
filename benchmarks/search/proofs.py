"""The size of gap proofs, and the CPU time to find them and to check them, in one process.

python -m benchmarks.search.proofs [N,D[,packing]...]
"""

import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from setcover_verify import check
from setcover_verify.search import largest_gap

ROWS = ("7,7", "9,2", "10,1", "11,1", "9,1,packing", "10,1,packing")


def measure(row, path):
    items, width, *packing = row.split(",")
    started = time.process_time()
    with patch("setcover_verify.search.proof.check"):  # timed on its own below
        result = largest_gap(
            int(items), int(width), bin_packing=bool(packing), proof=path, time_limit=10**6
        )
    searched = time.process_time()
    verdict = check(path)
    seconds = f"search {searched - started:.1f} s, check {time.process_time() - searched:.1f} s"
    return f"{row}: gap {verdict.gap}, {result.nodes:,} nodes, {path.stat().st_size:,} B, {seconds}"


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.json")
        measure("8,1,packing", path)  # loads the compiled code and the solver
        for row in sys.argv[1:] or ROWS:
            print(measure(row, path), flush=True)


if __name__ == "__main__":
    main()
