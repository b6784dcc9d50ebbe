"""What a certificate proves about one material. Bounds on the whole are the sums of these."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from setcover_verify.model.errors import CertificateError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.limits import MAX_PROOF_DIGITS
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import fields, number

from .bounds.counts import read_worths, require_packing, stock_bound
from .bounds.duals import Dual, Totals
from .bounds.tree import check_tree
from .priced import Priced
from .rounding.guarantees import Guarantee, read_guarantee


class Proved(NamedTuple):
    lp_bound: Fraction
    lower_bound: Fraction
    fractional_cost: Fraction | None
    guarantee: Guarantee | None


def optional_part_keys(version: int, audited: bool) -> str:
    return "proof fractional order" + " rounding" * (not audited) + " worths" * (version > 1)


def check_part(types: Instance, data: Json, version: int, audited: bool) -> Proved:
    dual = Dual.read(data["dual"], "dual", len(types.demands))
    if "worths" in data:
        packing = require_packing(types, "dual")
        lp_bound = stock_bound(
            packing, dual, read_worths(packing, dual.values, data["worths"], "dual")
        )
    else:
        lp_bound = dual.bound(types, types.demands, "dual")
    lower_bound = Totals(types).at_least(lp_bound)
    if "proof" in data:
        lower_bound = max(lower_bound, proved_bound(types, data["proof"], version))
    fractional_cost = _fractional_cost(types, data["fractional"]) if "fractional" in data else None
    return Proved(
        lp_bound, lower_bound, fractional_cost, read_guarantee(types, data, lp_bound, audited)
    )


def proved_bound(types: Instance, value: object, version: int) -> Fraction:
    proof = fields(value, "proof", "bound steps")
    bound = Fraction(number(proof["bound"], "proof.bound", MAX_PROOF_DIGITS))
    check_tree(types, proof["steps"], Totals(types).below(bound), version)
    return bound


def _fractional_cost(types: Instance, value: object) -> Fraction:
    demands = dict(enumerate(types.demands))
    solution = Priced.read_fractional(types, value, "fractional", demands)
    # Uncapped patterns could undercut the LP, so they say nothing about its optimum.
    pairs = (pair for use in solution.uses for pair in use.items)
    if isinstance(types, Packing) and any(copies > demands[item] for item, copies in pairs):
        raise CertificateError("fractional", "a pattern holds a type beyond its demand")
    used: Counter[int] = Counter()
    for items, times, stated in solution.uses if types.stocks else ():
        used[types.realise(items, stated)[1] or 0] += times
    for bin_type, stock in types.stocks.items():
        if used[bin_type] > stock * solution.scale:
            raise CertificateError("fractional", f"it exceeds the stock of bin type {bin_type}")
    return solution.cost
