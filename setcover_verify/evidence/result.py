"""Results: a producer's evidence, once the kernel has accepted it."""

from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any

from setcover_verify.kernel.certificate import FORMAT, derive, least_version
from setcover_verify.kernel.verdict import Verdict, claim_of
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance, Json

from .json_form import as_json
from .records import Evidence
from .solution import Solution


@dataclass(frozen=True, kw_only=True)
class Result(Verdict):
    """A Verdict, with the best cover known and a certificate that the kernel has accepted.

    `solution` is None when the status is invalid or infeasible. `rounded_cost` is the cost of a
    rounding's own cover, before it was improved; the certificate holds only the final cover.
    `scip_optimum` is what SCIP's branch and bound calls the optimum, which nothing has proved.
    """

    solution: Solution | None = field(repr=False)
    certificate: dict[str, Any] = field(repr=False)
    rounded_cost: Fraction | None = None
    scip_optimum: float | None = None


def certified(instance: Instance, evidence: Evidence) -> Result:
    """Have the kernel judge the evidence, and state its verdict as the claim."""
    return certified_json(instance, as_json(evidence), evidence.version)


def certified_json(instance: Instance, parts: Json, version: int = 1) -> Result:
    body = {"instance": instance.to_dict(), **parts}
    header = {"format": FORMAT, "version": max(version, least_version(body["instance"]))}
    verdict = derive(header | body)
    cover = verdict._details.cover
    return Result(
        **{entry.name: getattr(verdict, entry.name) for entry in fields(verdict)},
        solution=None if cover is None else Solution(cover.patterns, cover.rejected, cover.cost),
        certificate=header | {"claim": claim_of(verdict)} | body,
    )


def unfit_item(instance: Instance) -> int | None:
    """A demanded item that fits no pattern."""
    return next((item for item in instance.demanded if instance.cost(((item, 1),)) is None), None)


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an Instance, not {type(instance).__name__}; "
            "build one with read_instance or Instance.from_dict"
        )
