"""A certificate's evidence as the hints that certificates/coq/program/hints.ml reads."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from setcover_verify.kernel.bounds.duals import Totals
from setcover_verify.model.instance import Instance, Json, Part
from setcover_verify.model.kinds import Generators
from setcover_verify.model.limits import MAX_PROOF_DIGITS
from setcover_verify.model.reading import number

from .fractional import fractional_cover
from .shapes import Hint, Shapes, ratio
from .solutions import Stated
from .steps import Combination, dual_of, translated, whole


def hints_for(certificate: Json) -> Hint:
    """For a certificate that the kernel accepts. On any other it may raise anything."""
    instance = Instance.from_dict(certificate["instance"])
    if "unfit_item" in certificate:
        return _unfit(instance, whole(certificate["unfit_item"]))
    if "shortage" in certificate:
        shortage = certificate["shortage"]
        return _shortage(instance.parts()[whole(shortage["part"])], shortage["proof"])
    audited = Stated(instance, certificate["audit"]["solution"]) if "audit" in certificate else None
    if audited and "cover" not in certificate:
        return audited.fault(certificate["audit"]["allow_surplus"])
    parts = list(zip(instance.parts(), certificate.get("parts", [certificate]), strict=True))
    return [
        "covered",
        Stated(instance, certificate["cover"]).charge(),
        audited and audited.charge(),
        _bounds(instance, parts),
        fractional_cover(instance, parts) if "lp_value" in certificate["claim"] else [1, []],
    ]


def _bounds(instance: Instance, parts: Sequence[tuple[Part, Json]]) -> Hint:
    if isinstance(instance, Generators):
        [(_, data)], unit = parts, Totals(instance).unit
        units = [cost // unit for _, cost in instance.generators]
        return ["slots", ratio(unit), units, _bounding(instance, None, data)]
    shaped = ((Shapes(part), data) for part, data in parts)
    return [
        "parts",
        [[s.hint(_counts(d.get("proof"))), _bounding(s.types, s, d)] for s, d in shaped],
    ]


def _counts(proof: Json | None) -> bool:
    return proof is not None and proof["steps"][0]["rule"] == "counts"


def _stated_bound(proof: Json) -> Fraction:
    return Fraction(number(proof["bound"], "proof.bound", MAX_PROOF_DIGITS))


def _bounding(types: Instance, shapes: Shapes | None, data: Json) -> Hint:
    """The dual, and whichever of it and the proof gives the lower bound."""
    totals, (scale, values) = Totals(types), dual_of(types, data["dual"])
    worths = list(map(whole, data.get("worths", ())))
    dual = Combination(scale, values, worths).in_units(totals.unit)
    # For generators, `values` may be above those stated, from which the claim follows.
    stated = map(whole, data["dual"]["values"])
    worth = totals.unit.denominator * sum(v * b for v, b in zip(stated, types.demands, strict=True))
    tolls = []
    if shapes and worths:
        for k in shapes.limited:
            toll = max(0, dual.worths[k] - dual.scale * shapes.costs[k])
            tolls.append([shapes.places[k], toll])
            worth -= toll * types.stocks[shapes.places[k]]
    bound = totals.at_least(Fraction(max(worth, 0), dual.scale) * totals.unit)
    proof = data.get("proof")
    by_proof = proof is not None and _stated_bound(proof) >= bound
    bound = _stated_bound(data["proof"]) if by_proof else bound
    budget = totals.below(bound) // totals.unit
    steps: Hint | None = None if shapes else [["leaf", dual]]
    if by_proof:
        steps = list(translated(types, shapes, totals.unit, data["proof"]["steps"], budget))
    return [dual.scale, dual.values, tolls, budget, steps, ceil(bound / totals.unit)]


def _unfit(instance: Instance, item: int) -> Hint:
    """A Farkas proof: the item is worth 1, and no pattern is worth anything."""
    [part] = [part for part in instance.parts() if item in part.type_of]
    alone = [int(own == part.type_of[item]) for own in range(len(part.types.demands))]
    leaf = ["leaf", Combination(*dual_of(part.types, {"scale": 0, "values": alone}))]
    if isinstance(instance, Generators):
        return ["no slot", [leaf]]
    return ["short", Shapes(part).hint(counted=False, free=True), 0, [], [["counts"], leaf]]


def _shortage(part: Part, proof: Json) -> Hint:
    """With a bin for each piece, dearest first, `usual` is the price of the last."""
    shapes, totals = Shapes(part), Totals(part.types)
    usual, bins = 0, sum(part.types.demands)
    for cost, (_, stock) in reversed(list(zip(shapes.costs, shapes.types.classes, strict=True))):
        if stock is None or (bins := bins - stock) <= 0:
            usual = cost
            break
    tolls = [[shapes.places[k], max(0, shapes.costs[k] - usual)] for k in shapes.limited]
    budget = totals.below(_stated_bound(proof)) // totals.unit
    steps = list(translated(part.types, shapes, totals.unit, proof["steps"], budget))
    return ["short", shapes.hint(_counts(proof)), usual, tolls, steps]
