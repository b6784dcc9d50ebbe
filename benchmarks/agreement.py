"""Run the kernel and the verified checker on the same certificates, and compare them.

    python -m benchmarks.agreement files CERTIFICATE...
    python -m benchmarks.agreement alterations [COUNT [SEED]]

It fails if the verified checker does not accept what the kernel does, or accepts a false claim.
"""

import argparse
import json
import resource
import sys
import time
from collections import Counter, defaultdict
from fractions import Fraction
from pathlib import Path
from random import Random
from types import SimpleNamespace
from unittest.mock import ANY

from benchmarks.harness import print_table
from setcover_verify import CertificateError, LimitError, check
from setcover_verify.kernel.certificate import derive, load
from setcover_verify.kernel.verdict import CLAIMED_NUMBERS, claim_of
from setcover_verify.verified.hints import hints_for
from setcover_verify.verified.program import answer, find_program
from tests.kernel.soundness.alterations import ALTERATIONS, graft
from tests.kernel.soundness.originals import originals
from tests.kernel.soundness.truth import require_true


def cpu_seconds():
    """Of this process and of the programs that it has run."""
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def on_files(program, paths):
    """Files are grouped by their name up to the first hyphen."""
    groups = defaultdict(list)
    for path in paths:
        start = cpu_seconds()
        check(certificate := load(path))
        kernel = cpu_seconds()
        hints = hints_for(certificate)
        translated = cpu_seconds()
        if (said := answer(program, path.read_bytes(), hints)) != "accepted":
            print(f"{path}: {said}", flush=True)
        record = said == "accepted", kernel - start, translated - kernel, cpu_seconds() - translated
        groups[path.name.partition("-")[0] if "-" in path.name else path.parent.name].append(record)
    groups["all"] = [record for records in groups.values() for record in records]
    rows = []
    for name, records in groups.items():
        accepted, kernel, hints, checker = map(sum, zip(*records, strict=True))
        slowest = max(sum(record[2:]) for record in records)
        ratio = (hints + checker) / kernel
        rows.append([name, f"{accepted} of {len(records)}", kernel, hints, checker, ratio, slowest])
    print_table(["files", "accepted", "kernel s", "hints s", "checker s", "ratio", "max s"], rows)
    return all(accepted for accepted, *_ in groups["all"])


def altered(texts, count, seed):
    """Those of tests.kernel.soundness.alterations, each with the number of its original."""
    random = Random(seed)
    while count:
        number = random.randrange(len(texts))
        certificate = json.loads(texts[number])
        for alter in random.choices(ALTERATIONS, k=random.choice((1, 1, 1, 2, 2, 3))):
            if alter is graft:
                graft(certificate, random, json.loads(texts[number - random.randint(1, 4)]))
            else:
                alter(certificate, random)
        if json.dumps(certificate) != texts[number]:
            count -= 1
            yield number, certificate, random.random() < 0.05


def kernel_objection(certificate, keep_claim):
    """The first word of the failed check's name, or None."""
    try:
        if not keep_claim:
            certificate["claim"] = claim_of(derive(certificate))
        check(certificate)
    except CertificateError as error:
        return error.step.replace(".", " ").replace("[", " ").split()[0]
    except LimitError:
        return "limit"
    return None


def claim_is_true(certificate):
    """By brute force; False if that is out of reach. Raises AssertionError if it is false."""
    # That theorem_bound is the paper's B is the kernel's word alone.
    claim = {key: value for key, value in certificate["claim"].items() if key != "theorem_bound"}
    numbers = {key: Fraction(str(claim[key])) if key in claim else None for key in CLAIMED_NUMBERS}
    verdict = SimpleNamespace(**numbers, status=claim["status"])
    if verdict.run_bound is not None:
        assert verdict.cost <= (verdict.factor or 1) * verdict.lp_bound + verdict.run_bound
        verdict.factor = None
    if verdict.best_cost is None or "audit" not in certificate:
        verdict.best_cost = ANY
    kept = {"infeasible": ["instance"], "invalid": ["instance", "audit"]}
    keys = kept.get(verdict.status, ["instance", "cover", "audit"])
    try:
        return require_true({key: certificate[key] for key in keys if key in certificate}, verdict)
    except OverflowError:  # its LP is solved in floating point
        return False


def compared(program, certificate, keep_claim, old_hints):
    """Where no hints can be made for a damaged certificate, the checker gets the original's."""
    objection = kernel_objection(certificate, keep_claim)
    try:
        hints, whose = hints_for(certificate), "its own"
    except Exception:
        if objection is None:
            raise
        hints, whose = old_hints, "the original's"
    said = answer(program, json.dumps(certificate).encode(), hints, seconds=3)
    if objection is None:
        return "both accept" if said == "accepted" else f"DISAGREEMENT, {said}"
    if said != "accepted":
        return "neither accepts" if said.startswith("refused") else f"kernel: {objection}; {said}"
    truth = "true" if claim_is_true(certificate) else "too large for brute force"
    return f"only the verified checker, with {whose} hints; kernel: {objection}; claim: {truth}"


def on_alterations(program, valid, count, seed):
    valid = [c | {"claim": claim_of(derive(c))} for c in valid]
    texts, hints = list(map(json.dumps, valid)), list(map(hints_for, valid))
    outcomes = Counter()
    for number, certificate, keep_claim in altered(texts, count, seed):
        try:
            outcome = compared(program, certificate, keep_claim, hints[number])
        except Exception as error:
            error.add_note(f"the altered certificate: {json.dumps(certificate)}")
            raise
        if outcome.startswith("DISAGREEMENT"):
            print(outcome, json.dumps(certificate), flush=True)
        outcomes[outcome] += 1
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    modes = parser.add_subparsers(dest="mode", required=True)
    modes.add_parser("files").add_argument("paths", type=Path, nargs="+")
    alterations = modes.add_parser("alterations")
    alterations.add_argument("count", type=int, nargs="?", default=100_000)
    alterations.add_argument("seed", type=int, nargs="?", default=0)
    options, program = parser.parse_args(), find_program()
    if options.mode == "files":
        sys.exit(not on_files(program, options.paths))
    outcomes = on_alterations(program, valid := originals(12), options.count, options.seed)
    print_table(["outcome", "count"], outcomes.most_common())
    print(f"From {len(valid)} certificates, in {cpu_seconds():.0f} CPU seconds")
    sys.exit(any(outcome.startswith("DISAGREEMENT") for outcome in outcomes))


if __name__ == "__main__":
    main()
