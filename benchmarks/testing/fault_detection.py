"""How many examples the strategies need to catch faulty solvers, against `lists(integers())`.

    python -m benchmarks.testing.fault_detection [--fresh]

Each solver meets both generators under seeds 0 to 9, judged by `setcover_verify.testing`. The
figure is examples per catch: all examples spent, over the number of seeds that caught the fault.
A fault is rare if the baseline needs more than 200, twice a default Hypothesis run. The baseline
stops after 3,000 examples a seed; where it caught nothing, its figure is a lower bound.

The last column counts an exact solver's errors on 20,000 randomly cut perfect packings
of up to 16 items. Counts do not depend on the machine. An interrupted run resumes. Exits with 1
if a target is missed.

The faults are model-written, and the strategies were refined on runs of them, for one fault under
these seeds. released_solvers.py tests solvers that were written elsewhere.
"""

import argparse
import json
import sys
from functools import partial
from pathlib import Path

from benchmarks.faulty_solvers import ENTRIES, completion, plain
from benchmarks.faulty_solvers.trials import first_failures, perfect_packings
from setcover_verify import strategies
from setcover_verify.formats.text.files import write_atomically

RESULTS = Path(__file__).parents[1] / "results" / "fault_detection.json"
SEEDS = range(10)
LIMITS = {"strategies": 20_000, "baseline": 3_000}
TARGET, RARE, RIGHT_EXAMPLES, PACKINGS = 2_000, 200, 200, 20_000
OPTIONS = {"integers": {}, "decimals": {"places": 2}, "huge": {"max_capacity": 10**18}}


def catches(source, kind, numbers, seed):
    entries = [e for e in ENTRIES if (e.kind, e.numbers) == (kind, numbers)]
    if source == "baseline":
        return first_failures(plain.instances(kind, numbers), seed, LIMITS[source], entries)
    make = (
        strategies.bin_packings
        if kind == "bin_packing"
        else partial(strategies.instances, kinds=kind)
    )
    return first_failures(make(**OPTIONS[numbers]), seed, LIMITS[source], entries, RIGHT_EXAMPLES)


def errors_on_perfect_packings(entry):
    return sum(len(entry.solve(data)) > optimum for optimum, data in perfect_packings(PACKINGS))


def measure(fresh):
    jobs = {
        f"{source} {e.kind} {e.numbers} {seed}": partial(catches, source, e.kind, e.numbers, seed)
        for source in LIMITS
        for e in ENTRIES
        for seed in SEEDS
    }
    for entry in completion.ENTRIES:
        if entry.faulty and entry.numbers == "integers":
            jobs[f"perfect {entry.name}"] = partial(errors_on_perfect_packings, entry)
    done = {} if fresh or not RESULTS.exists() else json.loads(RESULTS.read_text())["jobs"]
    RESULTS.parent.mkdir(exist_ok=True)
    for name, job in jobs.items():
        if name not in done:
            print(f"{len(done) + 1}/{len(jobs)} {name}", file=sys.stderr)
            done[name] = job()
            write_atomically(RESULTS, json.dumps({"version": 1, "jobs": done}))
    return done


def report(done):
    def runs(source, entry):
        return [done[f"{source} {entry.kind} {entry.numbers} {s}"][entry.name] for s in SEEDS]

    def per_catch(source, entry):
        counts = runs(source, entry)
        return sum(c or LIMITS[source] for c in counts) / max(1, sum(map(bool, counts)))

    print("| kind | fault | examples | worst seed | baseline | ratio | perfect packings |")
    print("|---|---|--:|--:|--:|--:|--:|")
    faulty, in_time, ratios = [entry for entry in ENTRIES if entry.faulty], 0, []
    for entry in faulty:
        ours, theirs = per_catch("strategies", entry), per_catch("baseline", entry)
        worst = max(count or float("inf") for count in runs("strategies", entry))
        over = "" if any(runs("baseline", entry)) else "> "
        in_time += worst <= TARGET
        ratios += [theirs / ours] * (theirs > RARE)
        errors = done.get(f"perfect {entry.name}", "")
        print(
            f"| {entry.kind} | {entry.name} | {ours:,.0f} | {worst:,} | {over}{theirs:,.0f} "
            f"| {over}{theirs / ours:.1f} | {errors} |"
        )
    right = [entry for entry in ENTRIES if not entry.faulty]
    blamed = [entry.name for entry in right if any(runs("strategies", entry))]
    ahead = sum(ratio >= 5 for ratio in ratios)
    print(f"\ncaught within {TARGET:,} examples under every seed: {in_time} of {len(faulty)}")
    print(f"rare faults caught 5 times sooner: {ahead} of {len(ratios)}, least {min(ratios):.1f}")
    examples = RIGHT_EXAMPLES * len(SEEDS)
    print(f"right solvers that failed in {examples:,} examples: {blamed or 0} of {len(right)}")
    return in_time == len(faulty) and ahead == len(ratios) and not blamed


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--fresh", action="store_true", help="discard earlier results")
    sys.exit(not report(measure(parser.parse_args().fresh)))
