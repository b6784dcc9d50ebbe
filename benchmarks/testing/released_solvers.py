"""Find faults in released solvers with `find_failure`, and confirm each without this package.

    pip install prtpy==0.8.3 mknapsack==1.1.12 pycft==1.0.0 bin-packing-problem==1.0.0 \\
        pulp==3.3.2 binpacking==2.0.1
    pip install --target old-numpy 'numpy<2'    # mknapsack's wheel needs it
    python -m benchmarks.testing.released_solvers --old-numpy old-numpy [--seeds N] [PACKAGE...]

Each solver is held only to what its own documentation says. For each seed this prints the example
that failed first, the seconds for finding and reducing it, and the reduced instance. CPU seconds
include the workers', which needs Linux. Exits with 1 if a finding is not confirmed, or if prtpy's
has over 8 pieces or a capacity over 50 under more than one seed in ten.
"""

import argparse
import ctypes
import inspect
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from itertools import combinations
from typing import NamedTuple

import setcover_verify as sv
from setcover_verify import strategies, testing


def prtpy_bins(sizes, capacity):
    import prtpy

    return prtpy.pack(algorithm=prtpy.packing.bin_completion, binsize=capacity, items=sizes)


def mknapsack_bins(sizes, capacity):
    from mknapsack import solve_bin_packing

    homes = solve_bin_packing(sizes, capacity, method_kwargs={"require_exact": 1})
    return [[s for s, home in zip(sizes, homes, strict=True) if home == b] for b in set(homes)]


def binpackp_bins(sizes, capacity):
    from binpackp import Fit, NumberBin

    return [list(held) for held in Fit.ffd(NumberBin, capacity, sizes).bins]


def binpacking_bins(sizes, capacity):
    import binpacking

    return binpacking.to_constant_volume(sizes, capacity)


def cbc_status(sizes, capacity):
    """The textbook model, with a bin for each piece."""
    import pulp

    model, numbers = pulp.LpProblem(), range(len(sizes))
    used = [model.add_variable(f"y{b}", cat="Binary") for b in numbers]
    put = [[model.add_variable(f"x{i}_{b}", cat="Binary") for b in numbers] for i in numbers]
    model += pulp.lpSum(used)
    for k in numbers:
        model += pulp.lpSum(put[k]) == 1
        model += pulp.lpSum(sizes[i] * put[i][k] for i in numbers) <= capacity * used[k]
    return pulp.LpStatus[model.solve(pulp.PULP_CBC_CMD(msg=False))]


def cbc_bins(sizes, capacity):
    """Only the status is judged: a bin overfull within CBC's tolerance breaks no promise."""
    return None if cbc_status(sizes, capacity) == "Infeasible" else [[size] for size in sizes]


def pycft_sets(sets):
    from pycft import SetCoverSolver

    solver = SetCoverSolver()
    for elements, cost in sets:
        solver.add_set(elements, cost)
    solver.solve(verbose=0)
    return solver.get_solution()


def plain(instance):
    if instance.kind == "generators":
        return ([(g["items"], g["cost"]) for g in instance.to_dict()["generators"]],)
    return instance.pieces, instance.capacity


def adapted(solve):
    def solver(instance):
        answer = solve(*plain(instance))
        read = sv.Solution.from_sets if instance.kind == "generators" else sv.Solution.from_sizes
        return None if answer is None else read(instance, answer)

    return solver


def fewest_bins(sizes, capacity, loads=()):
    if not sizes:
        return len(loads)
    ways = {
        tuple(sorted((*loads[:k], load + sizes[0], *loads[k + 1 :])))
        for k, load in enumerate((*loads, 0))
        if load + sizes[0] <= capacity
    }
    return min(fewest_bins(sizes[1:], capacity, way) for way in ways)


def too_many_bins(solve, sizes, capacity):
    return len(solve(list(sizes), capacity)) > fewest_bins(sorted(sizes, reverse=True), capacity)


def an_empty_bin(solve, sizes, capacity):
    return [] in solve(sizes, capacity)


def called_infeasible(solve, sizes, capacity):
    return max(sizes) <= capacity and solve(sizes, capacity) is None


def dies_or_overfills(solve, sizes, capacity):
    script = f"import sys; sys.path[:] = {sys.path}\n{inspect.getsource(solve)}"
    script += f"print(max(map(sum, {solve.__name__}({sizes}, {capacity}))))"
    call = subprocess.run([sys.executable, "-c", script], capture_output=True)
    return call.returncode in (-signal.SIGFPE, -signal.SIGSEGV) or int(call.stdout or 0) > capacity


def too_dear(solve, sets):
    cost = sum(sets[number][1] for number in solve(sets))
    everything = {element for elements, _ in sets for element in elements}
    return any(
        sum(price for _, price in some) < cost
        and {e for held, _ in some for e in held} == everything
        for count in range(1, len(everything) + 1)
        for some in combinations(sets, count)
    )


class Released(NamedTuple):
    solve: Callable
    instances: object
    claim: dict
    confirms: Callable


OPTIMAL, SOME = {"claim": "optimal"}, strategies.bin_packings(min_size=1)
RELEASED = {
    "prtpy": Released(prtpy_bins, SOME, OPTIMAL, too_many_bins),
    # It documents an error for input that it cannot take, and it takes no single item.
    "mknapsack": Released(
        mknapsack_bins,
        strategies.bin_packings(min_size=2, max_capacity=2**31 - 1),
        {},
        dies_or_overfills,
    ),
    "pycft": Released(pycft_sets, strategies.set_covers(min_size=1), OPTIMAL, too_dear),
    "bin-packing-problem": Released(
        binpackp_bins, SOME, {"ratio": "11/9", "additive": "6/9"}, an_empty_bin
    ),
    "pulp": Released(
        cbc_bins,
        strategies.bin_packings(min_size=1, max_size=5, max_capacity=10**9),
        {},
        called_infeasible,
    ),
    "binpacking": Released(binpacking_bins, SOME, OPTIMAL, too_many_bins),
}


def cpu_seconds():
    """With those of all workers, which this process adopts when their parents end."""
    with suppress(ChildProcessError):
        while True:
            os.wait()
    return sum(os.times()[:4])


def run(name, seed, old_numpy):
    """Whether the finding, if any, is confirmed; and whether there is one that is small."""
    solve, instances, claim, confirms = RELEASED[name]
    path = list(sys.path)  # the worker imports from it, and needs no numpy of its own
    sys.path[:0] = [old_numpy] * (name == "mknapsack")
    cpu, start = cpu_seconds(), time.monotonic()
    found = testing.find_failure(adapted(solve), instances, examples=2000, seed=seed, **claim)
    cells = [f"{name} {version(name)}", seed, f"{cpu_seconds() - cpu:.1f}"]
    cells.append(f"{time.monotonic() - start:.1f}")
    confirmed = found is None or confirms(solve, *plain(found.instance))
    sys.path[:] = path
    cells += [found.examples, found.reason, plain(found.instance), confirmed] if found else ["none"]
    print(*cells, sep=" | ", flush=True)
    small = (
        found and len(found.instance.pieces) <= 8 and getattr(found.instance, "capacity", 0) <= 50
    )
    return confirmed, bool(small)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("packages", nargs="*", default=list(RELEASED), help=", ".join(RELEASED))
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--old-numpy", default="old-numpy", help="a folder with numpy 1")
    options = parser.parse_args()
    ctypes.CDLL(None).prctl(36, 1, 0, 0, 0)  # PR_SET_CHILD_SUBREAPER
    print("package | seed | CPU seconds | seconds | example | fault | reduced to | confirmed")
    results = {
        n: [run(n, seed, options.old_numpy) for seed in range(options.seeds)]
        for n in options.packages
    }
    missed = sum(not small for _, small in results.get("prtpy", []))
    refuted = any(not confirmed for runs in results.values() for confirmed, _ in runs)
    sys.exit(refuted or 10 * missed > options.seeds)
