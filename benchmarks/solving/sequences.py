"""`round` and `solve` on histograms of sequence lengths, which have up to 8,150 sizes."""

import argparse
from pathlib import Path

import setcover_verify as sv
from benchmarks.harness import print_table, timed, warm_up


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with sequences/NAME_CAPACITY.csv")
    parser.add_argument("--time-limit", type=float, default=60, help="for solve")
    args = parser.parse_args()
    warm_up()
    rows = []
    for path in sorted((args.data / "sequences").glob("*.csv")):
        instance = sv.read_instance(path, capacity=int(path.stem.rpartition("_")[2]))
        rounded, rounding = timed(sv.round_cover, instance)
        solved, solving = timed(sv.solve, instance, time_limit=args.time_limit)
        checking = timed(sv.check, solved.certificate)[1]
        rows.append([path.stem, len(instance.demands), rounded.cost, rounding])
        rows[-1] += [solved.lower_bound, solved.cost, solving, checking]
    header = ["file", "sizes", "round: cost", "s", "solve: bound", "cost", "s", "check s"]
    print_table(header, rows)


if __name__ == "__main__":
    main()
