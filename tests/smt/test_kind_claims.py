"""The kind claims must speak of the kinds that the kernel implements."""

from collections import Counter
from itertools import combinations_with_replacement

import pytest

from setcover_verify import Instance
from setcover_verify.smt.claims import CATALOGUE
from setcover_verify.smt.solver import find_model
from setcover_verify.smt.terms import every

SIZES, VALUES, COSTS = (2, 4, 7, 12), (5, 1, 4, 6), (4, 6, 7)
BINS = [{"capacity": 10, "cost": 2}, {"capacity": 14, "cost": 5}]

# The instance's keys, the name of an item's value, and the same settings as the claim has them.
KINDS = {
    "bin_packing": ({"capacity": 10}, None, {}),
    "cardinality": ({"capacity": 10, "max_items": 2}, None, {"max_items": 2}),
    "open_end": ({"capacity": 10}, None, {}),
    "concave_cost": ({"capacity": 10, "costs": COSTS}, None, {"(f 1)": 4, "(f 2)": 6, "(f 3)": 7}),
    "variable_sized": ({"bins": BINS}, None, {"other_C": 14, "cheaper": 2, "dearer": 5}),
    "rejection": ({"capacity": 10, "bin_cost": 3}, "reject_cost", {"bin_cost": 3}),
    "train_delivery": ({"capacity": 10}, "position", {}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_claims_patterns_and_costs_are_the_kernels(kind):
    keys, value_key, settings = KINDS[kind]
    items = [
        {"size": size} | ({value_key: value} if value_key else {})
        for size, value in zip(SIZES, VALUES, strict=True)
    ]
    instance = Instance.from_dict({"kind": kind, "items": items} | keys)
    declarations = next(
        iter(CATALOGUE[f"kind-{kind.replace('_', '-')}"].obligations())
    ).declarations
    for rest in (r for n in range(3) for r in combinations_with_replacement(range(4), n)):
        summary = {"C": 10, "count": len(rest), "load": sum(SIZES[i] for i in rest)} | settings
        if kind == "open_end":
            summary["smallest"] = min((SIZES[i] for i in rest), default=0)
        if kind == "train_delivery":
            summary["farthest"] = max((VALUES[i] for i in rest), default=0)
        agreed = []
        for item in range(4):
            cost = instance.cost(tuple(sorted(Counter([*rest, item]).items())))
            at = f"{SIZES[item]}.0 {VALUES[item]}.0"
            agreed += [f"(= (pattern {at}) {str(cost is not None).lower()})"]
            agreed += [] if cost is None else [f"(= (cost {at}) {cost})"]
        fixed = every(f"(= {name} {value})" for name, value in summary.items())
        script = f"{declarations}(assert {fixed})(assert (not {every(agreed)}))"
        assert find_model(script, light=True) is None, rest


def test_the_vector_claims_patterns_are_the_kernels():
    capacity, sizes = (10, 6, 8), [(6, 1, 1), (1, 4, 1), (1, 1, 5), (4, 2, 3)]
    items = [{"size": list(size)} for size in sizes]
    instance = Instance.from_dict({"kind": "vector_packing", "capacity": capacity, "items": items})
    declarations = next(iter(CATALOGUE["kind-vector-packing"].obligations())).declarations
    answers = set()
    for rest, i in combinations_with_replacement(range(4), 2):
        vectors = {"C": capacity, "load": sizes[rest], "size_i": sizes[i]}
        fixed = every(
            f"(= ({name} {axis}) {value})"
            for name, vector in vectors.items()
            for axis, value in enumerate(vector)
        )
        fits = instance.cost(tuple(sorted(Counter([rest, i]).items()))) is not None
        script = f"{declarations}(assert (and (= dimensions 3) {fixed} pattern_with_i))"
        assert (find_model(script) is not None) == fits, (rest, i)
        answers.add(fits)
    assert answers == {True, False}
