"""Alters valid gap proofs: a gap and a ratio that the kernel still accepts must be the true ones.

    python -m tests.kernel.soundness.gap_alterations [COUNT [SEED]]

Most alterations make the claim false, by a lesser witness or a wider question, and then try to mend
the very case that the kernel objects to.
"""

import json
import re
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random

from setcover_verify import CertificateError, LimitError, check
from setcover_verify.search import largest_gap
from tests.kernel.gaps import definition

from .alterations import damage, nudge, rearrange

QUESTION = ("items", "width", "max_set_size", "costs", "bin_packing")
MENDINGS = 4


def questions(most_items):
    for items in range(2, most_items + 1):
        for size in range(1, items + 1):
            yield items, 1, size, ["1"], False
            yield items, 1, size, ["1"], True
            if items < most_items:
                yield items, 2, size, ["1"], False
                yield items, 1, size, ["1/2", "1"], False
            if items < most_items - 1:
                yield items, items, size, ["0", "1", "3"], False


def originals(most_items):
    with tempfile.TemporaryDirectory() as folder:
        path, proofs = Path(folder, "proof.json"), []
        for *limits, costs, packing in questions(most_items):
            largest_gap(*limits, costs=costs, bin_packing=packing, proof=path)
            proofs.append(json.loads(path.read_text()))
    return proofs


def borrow_a_witness(proof, random, donor):
    for value in random.choice((["gap"], ["ratio"], ["gap", "ratio"])):
        proof |= {key: donor[key] for key in (value, f"{value}_witness")}


def borrow_the_question(proof, random, donor):
    proof |= {key: donor[key] for key in random.sample(QUESTION, 2)}


def borrow_the_cases(proof, random, donor):
    mine = [(case["chains"], case["optimum"]) for case in proof["cases"]]
    theirs = [case for case in donor["cases"] if (case["chains"], case["optimum"]) not in mine]
    proof["cases"] = random.choice((donor["cases"], proof["cases"] + theirs))


def widen_the_question(proof, random, donor):
    key = random.choice(("width", "max_set_size", "max_set_size"))
    proof[key] = min(proof["items"], proof[key] + 1)


def change_a_step(proof, random, donor):
    if proof["cases"]:
        case = random.choice(proof["cases"])
        _rewrite(proof, case, random.randrange(case["steps"].count(" ") + 1), random)


def change_anything(proof, random, donor):
    random.choice((damage, nudge_a_part, rearrange_a_part))(proof, random)


def nudge_a_part(proof, random):
    nudge(proof, random, ["cases", "costs", "gap_witness", "ratio_witness"])


def rearrange_a_part(proof, random):
    rearrange({key: proof[key] for key in ("cases", "costs", "gap_witness")}, random)


def _rewrite(proof, case, position, random):
    """Another step in that place; or a branch, with that step on one side or on both."""
    steps, items = case["steps"].split(" "), proof["items"]

    def some_set():
        return random.randrange(1, 1 << items)

    def leaf():
        weights = sorted(random.choices("01123", k=items), reverse=True)
        mixtures = f"m1*{some_set()},1*{some_set()}/1*{some_set()},1*{some_set()}"
        return random.choice(("x", "f", "r0", mixtures, *["w" + ",".join(weights)] * 3))

    branch = f"{random.choice('+-')}{some_set()}:{random.randrange(len(proof['costs']))}"
    old = steps[position]
    choices = (branch, f"{branch} {leaf()} {old}")
    if old[0] not in "+-":
        choices = (leaf(), leaf(), f"{branch} {leaf()} {old}", f"{branch} {old} {old}")
    steps[position] = random.choice(choices)
    case["steps"] = " ".join(steps)


ALTERATIONS = (
    *(borrow_a_witness, borrow_a_witness, borrow_the_question, borrow_the_cases),
    *(widen_the_question, change_a_step),
)


@cache
def truth(*question):
    return definition.largest(*question)


def outcome(proof, random):
    for mendings_left in range(MENDINGS, -1, -1):
        try:
            v = check(proof)
            break
        except LimitError:
            return "beyond a limit"
        except CertificateError as error:
            if not (place := re.match(r"cases\[(\d+)\]: step (\d+)", str(error))):
                return "malformed" if error.step == "form" else "rejected before a step"
            if not mendings_left:
                return "rejected at a step"
            with suppress(TypeError):  # a number of the question may have become a string
                _rewrite(proof, proof["cases"][int(place[1])], int(place[2]), random)
    limits = [int(proof[key]) for key in QUESTION[:3]]
    question = *limits, tuple(map(Fraction, proof["costs"])), proof["bin_packing"]
    assert (v.items, v.width, v.max_set_size, v.costs, v.bin_packing) == question
    assert (v.gap, v.ratio) == (Fraction(proof["gap"]), Fraction(proof["ratio"]))
    if v.items > 4 and (v.width > 1 or len(v.costs) > 1):
        return "accepted, not judged"
    assert (v.gap, v.ratio) == truth(*question)
    return "accepted and true"


def campaign(valid, count, seed):
    texts, random, outcomes = list(map(json.dumps, valid)), Random(seed), Counter()
    while outcomes.total() < count:
        proof = json.loads(before := random.choice(texts))
        alike = [text for text, p in zip(texts, valid, strict=True) if p["items"] == proof["items"]]
        alterations = random.choices(ALTERATIONS, k=random.choice((1, 1, 2)))
        for alter in alterations + [change_anything] * (random.random() < 0.2):
            alter(proof, random, json.loads(random.choice(alike)))
        if json.dumps(proof) != before:
            try:
                outcomes[outcome(proof, random)] += 1
            except Exception as error:
                error.add_note(f"the altered proof: {json.dumps(proof)}")
                raise
    return outcomes


if __name__ == "__main__":
    count, seed = map(int, [*sys.argv[1:], *["20000", "0"][len(sys.argv) - 1 :]])
    valid = originals(5)
    for name, times in campaign(valid, count, seed).most_common():
        print(f"{times:8,} {name}")
    print(f"{count:8,} in all, from {len(valid)} proofs, {time.process_time():.0f} CPU seconds")
