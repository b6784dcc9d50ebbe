"""The largest gap and ratio in words. A value is never stated without the costs that it is for."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from setcover_verify.kernel.verdict import GapVerdict


def scope(costs: Sequence[Fraction], bin_packing: bool) -> str:
    if bin_packing:
        return "bin packing"
    return "unit costs" if list(costs) == [1] else "costs " + ", ".join(map(str, costs))


def caveat(costs: Sequence[Fraction], bin_packing: bool) -> str:
    which = scope(costs, bin_packing) + " with unit costs" * bin_packing
    return f"These values are for {which}. The paper's gap(n, d, k) ranges over all costs."


def finding(verdict: GapVerdict) -> str:
    return (
        f"gap({verdict.items}, {verdict.width}, {verdict.max_set_size}) = {verdict.gap} for "
        f"{scope(verdict.costs, verdict.bin_packing)}, and the largest ratio is {verdict.ratio}"
    )


def explanation(verdict: GapVerdict) -> list[str]:
    rival = "packing" if verdict.bin_packing else "family"
    return [
        f"A witness attains the gap, with optimum {verdict.cost} and LP value {verdict.lp_value}; "
        "a witness attains the ratio too.",
        f"No {rival} with n = {verdict.items}, d ≤ {verdict.width} and k ≤ {verdict.max_set_size} "
        "has a larger one.",
        caveat(verdict.costs, verdict.bin_packing),
    ]


def summary(verdict: GapVerdict) -> dict[str, Any]:
    return {
        "status": verdict.status,
        "gap": str(verdict.gap),
        "ratio": str(verdict.ratio),
        "items": verdict.items,
        "width": verdict.width,
        "max_set_size": verdict.max_set_size,
        "costs": [str(cost) for cost in verdict.costs],
        "bin_packing": verdict.bin_packing,
    }
