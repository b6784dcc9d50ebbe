"""What each rounding method promises about the cost of its cover."""

from dataclasses import replace
from fractions import Fraction

from setcover_verify.kernel.verdict import Verdict
from setcover_verify.model.errors import CertificateError, InputError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.reading import brief, fields, positive, string

from .cells import Cells, read_chains
from .rounds import check_rounds


def check_additive(
    types: Instance, certificate: Json, verdict: Verdict, cost: Fraction, lp_bound: Fraction
) -> Verdict:
    """Theorem 1; with an epsilon, on the instance with rounded costs."""
    data = fields(certificate["rounding"], "rounding", "method tiny rounds", "epsilon")
    epsilon, lp, margin = None, lp_bound, Fraction(0)
    if "epsilon" in data:
        # An LP solution needs at most N patterns, and rounding adds at most ε·cost + W/N to each.
        epsilon = Fraction(positive(data["epsilon"], "rounding.epsilon"))
        lp, margin = (1 + epsilon) * lp_bound, Fraction(types.largest_cost())
        types = types.with_rounded_costs(epsilon)
    cells = Cells(types, read_chains(types, certificate["order"]))
    run = check_rounds(types, cells, data, lp + margin)
    if cost > run.paid:
        raise CertificateError(
            "mapping back", f"the cover costs {cost}, but the rounds paid only {run.paid}"
        )
    if run.loss > cells.bound:
        raise CertificateError("total", f"the run loses {run.loss}, above B = {cells.bound}")
    return replace(
        verdict,
        theorem_bound=cells.bound + margin,
        within_bound=True,
        run_bound=run.loss + margin,
        rounds=len(run.rounds),
        factor=None if epsilon is None else 1 + epsilon,
        _details=replace(
            verdict._details, method="additive", epsilon=epsilon, cells=cells, run=run
        ),
    )


def oversampling(pieces: int) -> int:
    """Lemma 10's λ = ⌈8·log₂(4g)⌉, for the g doubling groups of so many pieces."""
    return ((4 * max(1, pieces.bit_length())) ** 8 - 1).bit_length()


def check_factor(
    types: Instance, value: object, verdict: Verdict, cost: Fraction, lower_bound: Fraction
) -> Verdict:
    """The factor of Theorem 9 or of Lemma 10."""
    method = string(fields(value, "rounding", "method")["method"], "rounding.method")
    factor = {"doubling": 2, "randomized": 4 * oversampling(sum(types.demands))}.get(method)
    if factor is None:
        raise InputError(f"rounding.method is {brief(method)}; use additive, doubling, randomized")
    if cost > factor * lower_bound:
        raise CertificateError("factor", f"the cover costs {cost}, above {factor} × {lower_bound}")
    details = replace(verdict._details, method=method)
    return replace(verdict, factor=Fraction(factor), _details=details)
