"""Look for the rare errors of a released exact solver: bin completion in prtpy 0.8.3.

    pip install prtpy==0.8.3
    python -m benchmarks.testing.released_solver

Prints how often it errs on randomly cut perfect packings, and for seeds 0 to 9 the example at
which `bin_packings` first shows a packing with too many bins.
"""

import prtpy

import setcover_verify as sv
from benchmarks.faulty_solvers.entry import pieces_of, sizes_of
from benchmarks.faulty_solvers.trials import feed, perfect_packings
from setcover_verify import strategies, testing

PACKINGS = LIMIT = 20_000


def pack(data):
    sizes = [sizes_of(data)[item] for item in pieces_of(data)]
    return prtpy.pack(algorithm=prtpy.packing.bin_completion, binsize=data["capacity"], items=sizes)


def search(seed):
    def visit(count, instance):
        solution = sv.Solution.from_sizes(instance, pack(instance.to_dict()))
        try:
            testing.assert_optimal(instance, solution)
        except AssertionError as error:
            print(f"seed {seed}, example {count}: {str(error).splitlines()[0]}", flush=True)
            return True
        if count == LIMIT:
            print(f"seed {seed}: nothing in {LIMIT:,} examples")
        return False

    feed(strategies.bin_packings(min_size=1), seed, LIMIT, visit)


if __name__ == "__main__":
    errors = sum(len(pack(data)) > optimum for optimum, data in perfect_packings(PACKINGS))
    print(f"too many bins on {errors} of {PACKINGS:,} perfect packings", flush=True)
    for seed in range(10):
        search(seed)
