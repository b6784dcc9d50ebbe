"""Examples a CPU-second for generating and judging, and how far a counterexample shrinks.

    python -m benchmarks.testing.speed

Hypothesis runs with its default settings, so with every health check. The answers are optimal,
which is the slowest to confirm; the time that it takes to find them is left out.
"""

import time
from collections import Counter

import hypothesis

from benchmarks.faulty_solvers.heuristics import any_fit
from setcover_verify import strategies, testing
from setcover_verify.model.instance import KINDS
from setcover_verify.testing.exhaustive import best_cover

EXAMPLES, SHRINK_SEEDS = 1000, 100
DEFAULTS = hypothesis.settings(hypothesis.settings.get_profile("default"), database=None)


def rate(kind):
    solving = 0.0

    @hypothesis.seed(0)
    @hypothesis.settings(DEFAULTS, max_examples=EXAMPLES)
    @hypothesis.given(strategies.instances(kinds=kind, max_size=12))
    def run(instance):
        nonlocal solving
        began = time.process_time()
        answer = best_cover(instance)
        solving += time.process_time() - began
        testing.assert_optimal(instance, answer)

    start = time.process_time()
    run()
    return EXAMPLES / (time.process_time() - start - solving)


def shrunk_size(seed):
    """The items of the counterexample to "first fit decreasing is optimal"; None without one."""
    sizes = []

    @hypothesis.seed(seed)
    @hypothesis.settings(DEFAULTS, phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink])
    @hypothesis.given(strategies.bin_packings())
    def run(instance):
        sizes.append(sum(instance.demands))
        testing.assert_optimal(instance, any_fit(instance.to_dict()))

    try:
        run()
    except AssertionError:
        return sizes[-1]
    return None


if __name__ == "__main__":
    for kind in KINDS:
        print(f"{kind:16}{rate(kind):6.0f} examples a second", flush=True)
    for size, seeds in Counter(map(shrunk_size, range(SHRINK_SEEDS))).items():
        print(f"first fit decreasing shrinks to {size} items under {seeds} of {SHRINK_SEEDS} seeds")
