"""Examples a CPU-second for generating and judging, and how far a counterexample shrinks.

    python -m benchmarks.testing.speed [command|large]

`command` times only `test`, with and without --keep-running, and `large` only planted instances.

Hypothesis runs with its default settings, so with every health check. The answers are optimal,
which is the slowest to confirm; the time that it takes to find them is left out.
"""

import os
import shlex
import sys
import time
from collections import Counter

import hypothesis
from click.testing import CliRunner

from benchmarks.faulty_solvers.heuristics import any_fit
from benchmarks.faulty_solvers.trials import feed
from setcover_verify import strategies, testing
from setcover_verify.cli import main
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


SINGLY = "for line in {}: print([[k] for k in range(int(line.split()[0]))], flush=True)"


def command():
    """The solver does next to nothing, so this is the cost of starting Python, and our own."""
    for source, more, examples in (
        ("[open(sys.argv[1]).read()]", "{}", 100),
        ("sys.stdin", "", 1000),
    ):
        solver = shlex.join([sys.executable, "-c", f"import sys\n{SINGLY.format(source)}"])
        options = ["--format", "bpp", "--examples", str(examples), *["--keep-running"] * (not more)]
        cpu, start = sum(os.times()[:4]), time.monotonic()
        result = CliRunner().invoke(main, ["test", "--solver", f"{solver} {more}", *options])
        cpu, seconds = sum(os.times()[:4]) - cpu, time.monotonic() - start
        each = f"{1000 * cpu / examples:.1f} CPU ms, {1000 * seconds / examples:.1f} ms"
        print(
            f"{options[-1] if not more else 'a call each':16}{each} an example; {result.stdout}",
            end="",
        )


def large():
    """CPU seconds to draw an instance, and to prove its known solution optimal."""
    for strategy, examples in (
        (strategies.planted_packings(min_size=10**5, max_size=10**5), 6),
        (strategies.planted_set_covers(min_size=20_000, max_size=20_000, min_sets=10**5), 1),
    ):
        times = [time.process_time()]

        def visit(_, pair, times=times):
            times.append(time.process_time())
            testing.assert_optimal(*pair, known=pair[1])
            times.append(time.process_time())
            seconds = (
                f"{times[-2] - times[-3]:.1f} s to draw, {times[-1] - times[-2]:.1f} s to judge"
            )
            print(f"{pair[0].kind}, {len(pair[0].demands):,} items: {seconds}", flush=True)

        feed(strategy, 0, examples, visit)


if __name__ == "__main__":
    if sys.argv[1:]:
        sys.exit({"command": command, "large": large}[sys.argv[1]]())
    for kind in KINDS:
        print(f"{kind:16}{rate(kind):6.0f} examples a second", flush=True)
    for size, seeds in Counter(map(shrunk_size, range(SHRINK_SEEDS))).items():
        print(f"first fit decreasing shrinks to {size} items under {seeds} of {SHRINK_SEEDS} seeds")
