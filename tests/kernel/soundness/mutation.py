"""Mutation testing of the kernel: each small change to its source must fail a test.

    python -m tests.kernel.soundness.mutation [--resume] [FILE... | gaps]

`gaps` stands for the files of kernel/gaps/, which are tried against their own tests alone.

Exits with 1 if a mutant survives that equivalent_mutants.txt does not list, or if that file lists
one that no longer exists or survives. `--resume` first tries the test that killed a mutant before,
and skips the listed ones that survived before.

It works on a copy, and never writes a mutant to disk: pytest collects and runs the tests once, and
then each mutant is a fork in which one function or constant is replaced. Only the tests that reach
the changed statement run, the likeliest to fail first. (mutmut passes over decorated functions and
class attributes, and starts pytest anew for each mutant.)
"""

import gc
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path
from types import FunctionType

import pytest
from _pytest.runner import runtestprotocol

from .mutants import mutants

ROOT = Path(__file__).resolve().parents[3]
TRUSTED = tuple(str(ROOT / "setcover_verify" / name) for name in ("model", "kernel"))
LAST = "test_work.py"  # fails on nearly any change in the work done, so its kills are counted apart
# A mutant that needs more is taken as killed. The seconds come on top of twice its tests' own.
CPU_SECONDS, MEMORY = 5, 2**31


def equivalent():
    lines = Path(__file__).with_name("equivalent_mutants.txt").read_text(encoding="utf-8")
    return {line for line in lines.splitlines() if line and not line.startswith("#")}


def _passes(tests, report=lambda _: None):
    for test, following in zip(tests, [*tests[1:], None], strict=True):
        report(test)
        if any(result.failed for result in runtestprotocol(test, log=False, nextitem=following)):
            return False
    return True


def _reach(tests):
    """The tests that run each (file, line) of the kernel, and the time that each takes."""
    reaching, seconds, lines = defaultdict(set), {}, set()

    def trace(frame, *_):
        if frame.f_code.co_filename.startswith(TRUSTED):
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            return trace
        return None

    for test in tests:
        lines.clear()
        start = time.process_time()
        sys.settrace(trace)
        passed = _passes([test])
        sys.settrace(None)
        if not passed:
            pytest.exit(f"{test.nodeid} fails without any mutant", 2)
        seconds[test] = time.process_time() - start
        for line in lines:
            reaching[line].add(test)
    return reaching, seconds


def _killer(mutant, functions, tests, seconds):
    """The first test that the mutant fails, hangs or crashes; None if it survives."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            with open("/proc/self/statm") as file:
                cap = int(file.read().split()[0]) * resource.getpagesize() + MEMORY
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
            allowed = CPU_SECONDS + int(2 * sum(seconds[test] for test in tests))
            resource.setrlimit(resource.RLIMIT_CPU, (allowed, allowed))
            mutant.install(functions)
            os._exit(not _passes(tests, lambda _: os.write(writer, b".")))
        finally:
            os._exit(1)
    os.close(writer)
    status = os.waitpid(child, 0)[1]
    with open(reader, "rb") as pipe:
        started = len(pipe.read())
    if not started:
        pytest.exit(f"cannot install {mutant.name}", 2)
    return tests[started - 1] if status else None


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_makereport(item, call):
    """Formatting a traceback would take longer than finding the failure."""
    return pytest.TestReport(
        item.nodeid, item.location, {}, "failed" if call.excinfo else "passed", None, call.when
    )


@pytest.hookimpl(tryfirst=True)
def pytest_runtestloop(session):
    journal, resume, files = json.loads(os.environ["KERNEL_MUTATION"])
    earlier = Path(journal).read_text(encoding="utf-8").splitlines() if resume else []
    killers = dict(map(json.loads, earlier))
    reaching, seconds = _reach(session.items)
    functions = [value for value in gc.get_objects() if isinstance(value, FunctionType)]
    functions = [f for f in functions if f.__code__.co_filename.startswith(TRUSTED)]
    gc.freeze()  # or each fork would copy the heap to collect it
    paths = [path for folder in TRUSTED for path in sorted(Path(folder).rglob("*.py"))]
    paths = [path for path in paths if not files or path.name in files]
    found = [mutant for path in paths for mutant in mutants(path, path.parent)]
    kills = defaultdict(Counter)
    settled = equivalent() & {name for name, killer in killers.items() if not killer}
    with open(journal, "a" if resume else "w", encoding="utf-8") as log:
        for mutant in (m for m in found if m.name not in settled):
            reached = set().union(*(reaching[str(mutant.path), line] for line in mutant.lines))
            score, before = kills[mutant.scope], killers.get(mutant.name)
            tests = sorted(
                reached if mutant.lines else session.items,
                key=lambda t, score=score: (t.path.name == LAST, -score[t], seconds[t]),
            )
            tests = sorted(_interleaved(tests), key=lambda t, before=before: t.nodeid != before)
            if killer := _killer(mutant, functions, tests, seconds) if tests else None:
                score[killer] += 1
            killers[mutant.name] = killer and killer.nodeid
            print(json.dumps([mutant.name, killers[mutant.name]]), file=log, flush=True)
    survivors = {mutant.name for mutant in found if not killers[mutant.name]}
    listed = {name for name in equivalent() if not files or Path(name.split()[0]).name in files}
    for label, names in (("survived", survivors - listed), ("listed in vain", listed - survivors)):
        print("".join(f"\n{label}: {name}" for name in sorted(names)))
    by_work = sum(LAST in (killers[mutant.name] or "") for mutant in found)
    print(
        f"{len(found)} mutants: {len(found) - len(survivors)} killed ({by_work} only by {LAST}), "
        f"{len(survivors & listed)} listed as equivalent, {len(survivors - listed)} survived"
    )
    pytest.exit("done", int(survivors != listed))


def _interleaved(tests):
    """The first case of each test function, then each one's second, and so on."""
    seen, turn = Counter(), {}
    for test in tests:
        turn[test] = test.path.name == LAST, seen[test.function]
        seen[test.function] += 1
    return sorted(tests, key=turn.get)


def main(arguments):
    journal = ROOT / "mutants" / "kernel.jsonl"
    journal.parent.mkdir(exist_ok=True)
    journal.touch()
    files = [Path(argument).name for argument in arguments if argument != "--resume"]
    tests = ["tests/model", "tests/kernel"]
    if files == ["gaps"]:
        files = [path.name for path in Path(TRUSTED[1], "gaps").glob("[a-z]*.py")]
        tests = ["tests/kernel/gaps"]
    settings = json.dumps([str(journal), "--resume" in arguments, files])
    with tempfile.TemporaryDirectory() as copy:
        for folder in ("setcover_verify", "tests", "docs", "certificates"):
            shutil.copytree(ROOT / folder, Path(copy, folder))
        command = [sys.executable, "-m", "pytest", "-qs", "-p", "tests.kernel.soundness.mutation"]
        command += [*tests, "--noconftest", "--ignore=tests/kernel/soundness"]
        variables = {"KERNEL_MUTATION": settings, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        status = subprocess.run(command, cwd=copy, env=os.environ | variables).returncode
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"{used.ru_utime + used.ru_stime:.0f} CPU seconds")
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
