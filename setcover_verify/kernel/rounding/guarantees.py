"""What each rounding method promises about the cost of its cover."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from setcover_verify.model.errors import CertificateError, InputError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.reading import brief, fields, positive, string

from .cells import Cells, read_chains
from .rounds import Run, check_rounds


class Guarantee(NamedTuple):
    """An audit has only `cells`. Theorem 1's bounds include `margin`, for rounded costs."""

    method: str | None = None
    epsilon: Fraction | None = None
    factor: Fraction | None = None
    cells: Cells | None = None
    run: Run | None = None
    margin: Fraction = Fraction(0)


def read_guarantee(
    types: Instance, data: Json, lp_bound: Fraction, audited: bool
) -> Guarantee | None:
    rounding = data.get("rounding")
    additive = isinstance(rounding, Mapping) and rounding.get("method") == "additive"
    if not audited and ("order" in data) != additive:
        raise InputError("order comes with an audit or an additive rounding, and only then")
    if "order" not in data and "rounding" not in data:
        return None
    if types.stock_can_bind:
        raise CertificateError(
            "stock", "the paper's theorems do not cover a stock that can run out"
        )
    if additive:
        return _additive(types, data, lp_bound)
    if "rounding" in data:
        return _factor(types, rounding)
    return Guarantee(cells=Cells(types, read_chains(types, data["order"])))


def _additive(types: Instance, certificate: Json, lp_bound: Fraction) -> Guarantee:
    """Theorem 1; with an epsilon, on the instance with rounded costs."""
    data = fields(certificate["rounding"], "rounding", "method tiny rounds", "epsilon")
    epsilon, factor, margin = None, None, Fraction(0)
    if "epsilon" in data:
        # An LP solution needs at most N patterns, and rounding adds at most ε·cost + W/N to each.
        epsilon = Fraction(positive(data["epsilon"], "rounding.epsilon"))
        factor, margin = 1 + epsilon, Fraction(types.largest_cost())
        types = types.with_rounded_costs(epsilon)
    cells = Cells(types, read_chains(types, certificate["order"]))
    run = check_rounds(types, cells, data, (factor or 1) * lp_bound + margin)
    if run.loss > cells.bound:
        raise CertificateError("total", f"the run loses {run.loss}, above B = {cells.bound}")
    return Guarantee("additive", epsilon, factor, cells, run, margin)


def oversampling(pieces: int) -> int:
    """Lemma 10's λ = ⌈8·log₂(4g)⌉, for the g doubling groups of so many pieces."""
    return ((4 * max(1, pieces.bit_length())) ** 8 - 1).bit_length()


def _factor(types: Instance, value: object) -> Guarantee:
    """The factor of Theorem 9 or of Lemma 10."""
    method = string(fields(value, "rounding", "method")["method"], "rounding.method")
    factor = {"doubling": 2, "randomized": 4 * oversampling(sum(types.demands))}.get(method)
    if factor is None:
        raise InputError(f"rounding.method is {brief(method)}; use additive, doubling, randomized")
    return Guarantee(method, factor=Fraction(factor))
