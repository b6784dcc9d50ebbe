"""A witness as an instance, with the kernel's proof of its optimum and of its exact LP value."""

from typing import Any

from setcover_verify.evidence.result import Result
from setcover_verify.model.errors import LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.search.family import Family


def instance_of(family: Family, bin_packing: bool) -> dict[str, Any]:
    if not bin_packing:
        return family.to_dict()
    if family.packing is None:
        raise RuntimeError(f"no sizes give {family}; please report this")
    sizes, capacity = family.packing
    return {"kind": "bin_packing", "capacity": capacity, "items": [{"size": s} for s in sizes]}


def certify(family: Family, bin_packing: bool) -> Result:
    from setcover_verify.optimum import solve

    result = solve(Instance.from_dict(instance_of(family, bin_packing)), exact_lp=True)
    if result.status != "optimal" or result.lp_value is None:
        raise LimitError(f"the values of the witness {family} could not be certified")
    if (result.cost, result.lp_value) != (family.optimum, family.lp_value):
        raise RuntimeError(f"the kernel disagrees with the search on {family}; please report this")
    return result
