"""The verdict on a cover: its cost beside the bounds of all materials."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import cast

from setcover_verify.model.cover import Cover, judge, with_rejections_stated
from setcover_verify.model.errors import CertificateError, InputError, MisfitError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.limits import MAX_PROOF_DIGITS
from setcover_verify.model.reading import each, fields, signed

from .parts import Proved, check_part, optional_part_keys
from .rounding.guarantees import Guarantee
from .verdict import Details, Verdict


def covered(instance: Instance, certificate: Json, audited: Fraction | None = None) -> Verdict:
    """The bounds, and the verdict on the cover, or on an audited solution of the given cost."""
    stated = _stated_parts(instance, certificate, audited is not None)
    cover = with_rejections_stated(instance, Cover.from_dict(certificate["cover"], "cover"))
    try:
        best, _ = judge(instance, cover, allow_surplus=False)
    except MisfitError as error:
        raise CertificateError("cover", str(error)) from None
    cost = best if audited is None else audited
    parts = [
        check_part(part.types, data, certificate["version"], audited is not None)
        for part, data in zip(instance.parts(), stated, strict=True)
    ]
    lp_bound = _total(part.lp_bound for part in parts)
    lower_bound = _total(part.lower_bound for part in parts)
    fractional = [part.fractional_cost for part in parts if part.fractional_cost is not None]
    lp_ceiling = _total(fractional) if len(fractional) == len(parts) else None
    verdict = Verdict(
        status="optimal" if cost == lower_bound else "suboptimal" if best < cost else "feasible",
        cost=cost,
        lower_bound=lower_bound,
        lp_bound=lp_bound,
        lp_value=lp_bound if lp_ceiling == lp_bound else None,
        best_cost=None if audited is None else min(best, cost),
        _details=Details(instance, cover),
    )
    if not (guarantees := _alike_guarantees(parts)):
        return verdict
    first = guarantees[0]
    cells = tuple(g.cells for g in guarantees if g.cells is not None)
    runs = tuple(g.run for g in guarantees if g.run is not None)
    details = Details(
        instance, cover, method=first.method, epsilon=first.epsilon, cells=cells, runs=runs
    )
    verdict = replace(verdict, _details=details)
    if not cells:
        factor = max(cast(Fraction, g.factor) for g in guarantees)
        if cost > factor * lower_bound:
            raise CertificateError(
                "factor", f"the cover costs {cost}, above {factor} × {lower_bound}"
            )
        return replace(verdict, factor=factor)
    margin = _total(g.margin for g in guarantees)
    bound = margin + _total(part.bound for part in cells)
    if not runs:
        within = cost <= lp_bound + bound
        decided = within or cost > min(best, best if lp_ceiling is None else lp_ceiling) + bound
        return replace(verdict, theorem_bound=bound, within_bound=within if decided else None)
    if cost > (paid := _total(run.paid for run in runs)):
        raise CertificateError(
            "mapping back", f"the cover costs {cost}, but the rounds paid only {paid}"
        )
    return replace(
        verdict,
        theorem_bound=bound,
        within_bound=True,
        run_bound=margin + _total(run.loss for run in runs),
        rounds=max(len(run.rounds) for run in runs),
        factor=first.factor,
    )


def _total(values: Iterable[Fraction]) -> Fraction:
    """Unlike denominators would make each sum longer, and so slower, than the one before."""
    first, *others = values
    for value in others:
        first = Fraction(signed(first + value, "a sum over the materials", MAX_PROOF_DIGITS))
    return first


def _stated_parts(instance: Instance, certificate: Json, audited: bool) -> list[Json]:
    """With one material its evidence stands in the certificate itself, else in `parts`."""
    keys = "format version instance cover" + " audit" * audited
    optional = optional_part_keys(certificate["version"], audited)
    if (materials := len(instance.by_material)) == 1:
        return [fields(certificate, "the certificate", f"{keys} dual", f"claim {optional}")]
    fields(certificate, "the certificate", f"{keys} parts", "claim")
    parts = each(certificate["parts"], "parts", lambda part, at: fields(part, at, "dual", optional))
    if len(parts) != materials:
        raise InputError(f"parts has {len(parts)} entries for {materials} materials")
    return parts


def _alike_guarantees(parts: Sequence[Proved]) -> list[Guarantee]:
    found = [part.guarantee for part in parts]
    if len({None if g is None else (g.method, g.epsilon) for g in found}) > 1:
        raise InputError(
            "all parts must have the same method and epsilon, and all or none an order"
        )
    return [g for g in found if g is not None]
