"""Shorthand for gap proofs."""

import json
from fractions import Fraction
from pathlib import Path

from setcover_verify.kernel.gaps.knowledge import Case
from setcover_verify.kernel.gaps.question import Question
from setcover_verify.kernel.gaps.subsets import Subsets

# Written when the format was new. Never regenerate them: later releases must still accept them.
FOLDER = Path(__file__).with_name("version_1")
NAMES = sorted(path.stem for path in FOLDER.glob("*.json"))


def stored(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def question(items, width=1, size=None, costs=(1,), packing=False):
    return Question(items, width, size or items, tuple(map(Fraction, costs)), packing)


def case(chains, optimum, floor=1, **limits):
    asked = question(sum(chains), len(chains), **limits)
    return Case(asked, Subsets(chains), optimum, Fraction(floor))


def number_of(items):
    return sum(1 << item for item in items)
