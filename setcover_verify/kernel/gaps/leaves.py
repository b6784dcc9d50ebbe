"""The reasons why a node holds no counterexample. Each returns what is wrong with it, or None."""

from collections import Counter

import numpy as np

from setcover_verify.model.limits import STEP, spend

from .knowledge import Case, Node


def weights(case: Case, node: Node, text: str) -> str | None:
    """Scaled to a total of `floor`, the weights are a feasible dual."""
    values = tuple(map(int, text.split(",")))
    if len(values) != case.subsets.items or not any(values):
        return f"it needs {case.subsets.items} weights, not all 0"
    case.subsets.charge(1 + len(case.costs))
    total, sums = sum(values), case.subsets.weigh(values)
    for cost, possible in zip(case.costs, node.possible, strict=True):
        spend(arithmetic=2)
        most = min(total, cost * total * case.floor.denominator // case.floor.numerator)
        if np.count_nonzero(heavy := possible & (sums > most)):
            return f"the set {heavy.argmax()} is not excluded, and weighs more than it may cost"
    return None


def mixtures(case: Case, node: Node, text: str) -> str | None:
    """Some bins that fit hold all the items of as many bins that overflow."""
    if not case.bin_packing:
        return "only bin packing has sizes"
    fitting, overflowing = map(_bins, text.split("/"))
    if max(fitting | overflowing) > case.subsets.everything:
        return "it names a set with an item that does not exist"
    if any(node.cover[bin_] > 1 for bin_ in fitting):
        return "a set before the / is not known to fit"
    if any(node.possible[0][bin_] for bin_ in overflowing):
        return "a set after the / is not known to overflow"
    if fitting.total() > overflowing.total():
        return "more bins fit than overflow"
    fitting.subtract(overflowing)
    spend(STEP * len(fitting) * case.subsets.items)
    for item in range(case.subsets.items):
        if sum(times for bin_, times in fitting.items() if bin_ >> item & 1) < 0:
            return f"the bins that fit hold item {item} too seldom"
    return None


def _bins(text: str) -> Counter[int]:
    bins: Counter[int] = Counter()
    for term in text.split(","):
        times, bin_ = term.split("*")
        bins[int(bin_)] += int(times)
    return bins


def fullest_bin(case: Case, node: Node, text: str) -> str | None:
    """What the fullest bin leaves weighs more than that bin, so the LP value is above 2."""
    if not (case.bin_packing and case.optimum >= 3 and case.floor <= 2):
        return "it shows only that a packing that needs 3 bins has an LP value above 2"
    return None


def contradiction(case: Case, node: Node, text: str) -> str | None:
    return None if node.contradictory else "the last branch contradicts nothing"
