"""Prove the optimum and the LP value of the paper's constructions, and write the certificates.

Usage: python certificates/paper/rebuild.py [FOLDER]   (default: the folder of this script)
"""

import argparse
import sys
from pathlib import Path

import setcover_verify as sv
from setcover_verify import constructions
from setcover_verify.formats.text.files import write_atomically
from setcover_verify.report.text import json_lines

INSTANCES = {
    **{f"triangles_{count}": constructions.triangles(count) for count in (1, 4)},
    **{f"lemma5_m{levels}": constructions.lemma5(levels) for levels in range(1, 7)},
    "theorem6_d2_m2": constructions.theorem6(2, 2),
    "theorem6_d3_m4": constructions.theorem6(3, 4),
    **{f"lemma11_k{k}": constructions.lemma11(k) for k in (2, 3, 4)},
    # 9 + 7 + 4 = 8 + 6 + 3 + 3.
    "theorem8_yes_k2": constructions.theorem8([9, 8, 7, 6, 4, 3, 3], 2),
    # All sizes are even, and half of their sum is odd.
    "theorem8_no_k2": constructions.theorem8([10, 8, 8, 6, 4, 4, 2], 2),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    for name, instance in INSTANCES.items():
        result = sv.solve(instance, exact_lp=True)
        if result.status != "optimal" or result.lp_value is None:
            sys.exit(f"{name}: the optimum or the LP value was not proved")
        write_atomically(folder / f"{name}.json", json_lines(result.certificate) + "\n")
        print(f"{name}: {sum(instance.demands)} items, OPT {result.cost}, OPT_f {result.lp_value}")


if __name__ == "__main__":
    main()
