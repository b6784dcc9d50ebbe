"""One case's tree: its steps in preorder, separated by spaces."""

import re
from collections.abc import Callable, Iterator

from setcover_verify.model.errors import CertificateError, InputError
from setcover_verify.model.limits import MAX_KEPT, WORK_PER_ENTRY, at_most, spend
from setcover_verify.model.reading import brief

from . import leaves
from .knowledge import Case, Node

# Sixteen numbers of 15 digits add up within int64.
_NUMBER = "[0-9]{1,15}"
_BIN = rf"[1-9][0-9]{{0,14}}\*{_NUMBER}"
_BINS = f"{_BIN}(?:,{_BIN}){{0,63}}"
_STEP = re.compile(
    rf"[-+]({_NUMBER})(?::([0-9]))?|r{_NUMBER}|w{_NUMBER}(?:,{_NUMBER}){{0,63}}|m{_BINS}/{_BINS}|f|x"
)
_LEAVES = {
    "w": leaves.weights,
    "m": leaves.mixtures,
    "f": leaves.fullest_bin,
    "x": leaves.contradiction,
}
_PASSES_PER_STEP = 16

_Side = Callable[[Node, int, int], Node]


def check_tree(case: Case, steps: str, place: str) -> None:
    """Returns only if the case has no counterexample."""
    node: Node | None = case.root
    waiting: list[tuple[_Side, Node, int, int]] = []
    sides: list[_Side] = [case.admit, case.exclude]
    written: list[str] = []
    credit = WORK_PER_ENTRY + _PASSES_PER_STEP * case.subsets.count
    for position, step in enumerate(_split(steps)):
        spend(-credit)
        if not (match := _STEP.fullmatch(step)):
            raise InputError(f"{place}, step {position}: {brief(step)} is no step")
        if node is None:
            raise CertificateError(place, f"step {position} comes after the end of the tree")
        if match[1]:
            pattern, level = int(match[1]), int(match[2] or 0)
            if not (0 < pattern <= case.subsets.everything and level < len(case.costs)):
                raise InputError(f"{place}, step {position}: {step} names no set or no cost")
            first, second = sides if step[0] == "+" else reversed(sides)
            waiting.append((second, node, pattern, level))
            at_most(MAX_KEPT, len(waiting) * (case.subsets.count + 100), "numbers in open branches")
            node = first(node, pattern, level)
            continue
        if step[0] != "r":
            written.append(step)
        elif (earlier := int(step[1:])) < len(written):
            step = written[earlier]
        else:
            raise InputError(f"{place}, step {position}: {step} repeats a leaf that is yet to come")
        if fault := _LEAVES[step[0]](case, node, step[1:]):
            raise CertificateError(place, f"step {position}, {brief(step)}: {fault}")
        node = None
        if waiting:
            second, parent, pattern, level = waiting.pop()
            node = second(parent, pattern, level)
    if node is not None:
        raise CertificateError(place, "the steps end before the tree does")


def _split(steps: str) -> Iterator[str]:
    """As `steps.split(" ")`, without holding millions of strings at once."""
    return (match[1] for match in re.finditer("([^ ]*) ", steps + " "))
