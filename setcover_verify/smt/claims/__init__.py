"""The catalogue of claims. Listing it does not load z3."""

from setcover_verify.smt.claim import Claim

from . import (
    domination,
    doubling,
    hall,
    kinds,
    lower_bounds,
    proposition7,
    pseudo_sizes,
    refutations,
    rounds,
)

CATALOGUE: dict[str, Claim] = {
    claim.name: claim
    for topic in (
        proposition7,
        domination,
        hall,
        pseudo_sizes,
        rounds,
        doubling,
        lower_bounds,
        kinds,
        refutations,
    )
    for claim in topic.CLAIMS
}
