"""Steps 2 to 6 of Theorem 1: each inequality of the proof, on the rounds of one run."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from setcover_verify.kernel.priced import Priced
from setcover_verify.model.cover import supply
from setcover_verify.model.errors import CertificateError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.reading import Number, each, fields, multiset

from .cells import Cell, Cells

# The share of W by which inexact LP values may, in all, miss the inequalities of step 5.
MAX_ALLOWANCE = Fraction(1, 2)


class Round(NamedTuple):
    """One round: its types and pieces, its LP's cost, and what it paid."""

    types: int
    pieces: int
    lp: Fraction
    bought: Fraction
    discarded: Fraction


class Run(NamedTuple):
    """`loss` bounds what the run paid beyond the LP, and includes `allowance`."""

    rounds: tuple[Round, ...]
    tiny: Fraction
    allowance: Fraction
    loss: Fraction
    paid: Fraction


def check_rounds(instance: Instance, cells: Cells, data: Json, lp: Number) -> Run:
    """Follow a run whose first LP solution must cost at most `lp`."""
    tiny = Priced.read(instance, data["tiny"], "rounding.tiny")
    if supply(tiny.uses) != Counter({item: instance.demands[item] for item in cells.tiny}):
        raise CertificateError("tiny items", "their patterns must cover exactly the tiny types")
    if tiny.cost > cells.tiny_bound:
        raise CertificateError("tiny items", f"they cost {tiny.cost}, above {cells.tiny_bound}")

    stated = each(data["rounds"], "rounding.rounds", _read_round)
    demands = [dict(multiset(d["demands"], f"{at}.demands", len(cells.sizes))) for d, at in stated]
    demands.append({})
    if demands[0] != {item: instance.demands[item] for item in cells.cell_of}:
        raise CertificateError("round 1, demands", "they must be those of the types not tiny")
    rounds, allowance = [], Fraction(0)
    for t, (step, place) in enumerate(stated):
        name, now, following = f"round {t + 1}", demands[t], demands[t + 1]
        if 2 * len(following) >= len(now):
            raise CertificateError(
                f"{name}, halving", f"{len(now)} types are followed by {len(following)}"
            )
        solution = Priced.read_fractional(instance, step["lp"], f"{place}.lp", now)
        allowance += max(Fraction(0), solution.cost - lp)
        if allowance > MAX_ALLOWANCE * cells.largest_cost:
            raise CertificateError(
                f"{name}, LP value", f"its solution costs {solution.cost}, but only {lp} is left"
            )
        bought = solution.rounded_down()
        lp = solution.cost - bought.cost
        residual = Counter(now) - supply(bought.uses)
        if (size := _pseudo_size(cells, residual)) > cells.alpha * len(now):
            raise CertificateError(
                f"{name}, residual",
                f"its pseudo size {size} exceeds α·m = {cells.alpha * len(now)}",
            )
        discards = each(
            step["discarded"], f"{place}.discarded", lambda v, at: Priced.read(instance, v, at)
        )
        kept = _check_discards(cells, discards, residual, f"{name}, discarded groups")
        _check_grouping(cells, kept, Counter(following), f"{name}, grouping")
        discarded = sum((discard.cost for discard in discards), Fraction(0))
        rounds.append(Round(len(now), sum(now.values()), solution.cost, bought.cost, discarded))

    lost = tiny.cost + sum(r.discarded for r in rounds)
    paid = lost + sum(r.bought for r in rounds)
    return Run(tuple(rounds), tiny.cost, allowance, lost + allowance, paid)


def _read_round(value: object, place: str) -> tuple[Json, str]:
    return fields(value, place, "demands lp discarded"), place


def _pseudo_size(cells: Cells, counts: Mapping[int, int]) -> Number:
    return sum(cells.sizes[item] * copies for item, copies in counts.items())


def _check_discards(
    cells: Cells, discards: list[Priced], residual: Counter[int], name: str
) -> Counter[int]:
    """Each cell covers a little of its residual now, cheaply. Returns the rest."""
    seen: set[Cell] = set()
    kept = residual.copy()
    for discard in discards:
        covered = +supply(discard.uses)
        if any(copies > residual[item] for item, copies in covered.items()):
            raise CertificateError(name, "they cover items that are not in the residual")
        homes = {cells.cell_of[item] for item in covered}
        if len(homes) != 1 or homes <= seen:
            raise CertificateError(name, "each entry must cover items of one cell, its own")
        seen |= homes
        size = _pseudo_size(cells, covered)
        if size > 8 * cells.alpha + 2:
            raise CertificateError(name, f"their pseudo size {size} exceeds 8α + 2")
        if discard.cost > (most := (2 * size + 1) * cells.largest_cost):
            raise CertificateError(name, f"they cost {discard.cost}, above (2σ + 1)·W = {most}")
        kept.subtract(covered)
    return kept


def _check_grouping(cells: Cells, kept: Counter[int], rounded: Counter[int], name: str) -> None:
    """In each cell, the next round has as many pieces as were kept, each at least as large."""
    if not rounded.keys() <= cells.cell_of.keys():
        raise CertificateError(name, "the next round has a type that lies in no cell")
    for cell, items in cells.members.items():
        spare = 0
        for item in items:
            spare += rounded[item] - kept[item]
            if spare < 0:
                raise CertificateError(
                    name, f"{-spare} piece(s) of type {item} or larger are lost or rounded down"
                )
        if spare:
            raise CertificateError(name, f"cell {cell} gains {spare} piece(s)")
