"""Which of a certificate's evidence gives one material's bound, or its shortage, in VIPR."""

from fractions import Fraction
from math import ceil, floor
from typing import cast

from setcover_verify.evidence import records
from setcover_verify.evidence.json_form import dual_in, proof_in
from setcover_verify.evidence.records import CountsStep, DualStep, ListStep, SlotsStep, SplitStep
from setcover_verify.kernel.bounds.duals import Dual, Totals
from setcover_verify.kernel.infeasible import dearest_cover
from setcover_verify.model.instance import Json
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, common_denominator, integer

from .vipr_proof import Weights
from .vipr_tree import Tree


def derive_bound(tree: Tree, part: Json) -> int:
    """The row that bounds this material's cost as the certificate does."""
    dual, steps = cast(Dual, dual_in(part)), proof_in(part)
    shares: dict[int, Number] = {**tree.of_dual(dual.values)}
    for k, worth in enumerate(part.get("worths", ())):
        cost = cast(Packing, tree.block.types).classes[k].cost
        if (excess := integer(worth, "a worth") - dual.scale * cost) > 0:
            shares[tree.stock_row(k)] = -excess
    weights, factor = _whole(shares)
    scale, (_, side) = dual.scale * factor, tree.proof.combined(weights)
    bound = Totals(tree.block.types).at_least(Fraction(max(0, side), scale))
    tree.target = ceil(max(bound, steps.bound if steps else 0) / tree.unit)
    if not tree.target:
        return tree.leaf({}, 1)
    if steps is None or side > scale * tree.budget or steps.bound < bound:
        return tree.close(weights, scale, tree.stock_rows())
    return _follow(tree, steps)


def derive_shortage(tree: Tree, part: Json) -> None:
    """A cover would cost more than the dearest that the stock and the number of pieces allow."""
    types = cast(Packing, tree.block.types)
    tree.target = floor(dearest_cover(types) / tree.unit) + 1
    bound = tree.citable(_follow(tree, cast(records.Proof, proof_in(part))))
    shares: dict[int, Number] = {bound: tree.unit}
    bins, dearer = sum(types.demands), []
    price: Number = 0  # of the last class that the dearest cover reaches
    for k, (cost, stock) in reversed(list(enumerate(types.classes))):
        if stock is None or stock >= bins:
            price = cost
            break
        bins -= stock
        dearer.append(k)
    shares |= {tree.stock_row(k): price - types.classes[k].cost for k in dearer}
    shares |= dict.fromkeys(tree.of_dual([-1] * len(types.demands)), -price)
    tree.proof.refute(_whole(shares)[0])


def _whole(shares: dict[int, Number]) -> tuple[Weights, int]:
    factor = common_denominator(shares.values(), "the costs")
    return {row: int(share * factor) for row, share in shares.items()}, factor


def _follow(tree: Tree, steps: records.Proof) -> int:
    types, (first, *rest) = tree.block.types, steps.steps
    if isinstance(first, CountsStep):
        return tree.over_counts(rest)
    dual = first.dual if isinstance(first, DualStep | SplitStep | ListStep) else Dual([], 1)
    weights = tree.of_dual(dual.values) if dual.values else {}
    # The kernel may skip totals that no costs add up to. VIPR needs a proof of that too.
    refuted = Totals(types).below(steps.bound)
    # These steps ignore the stock, so they know a pattern in only one class.
    if (
        isinstance(first, ListStep | SlotsStep)
        and refuted >= tree.budget
        and not types.stock_can_bind
    ):
        return tree.over_candidates(weights, dual.scale, (), refuted, rest)
    return tree.close(weights, dual.scale, tree.stock_rows())
