"""The Coq proof must speak of the kernel's B, under hypotheses that the kinds meet."""

import re
from itertools import product
from pathlib import Path

import pytest

import setcover_verify as sv
from setcover_verify.kernel.rounding.cells import Cells
from tests import brute_force
from tests.instances import bins
from tests.kernel.tiny import PACKING_KINDS, samples

ROOT = Path(__file__).parents[2]
EXAMPLES = (ROOT / "certificates/coq/paper/Examples.v").read_text(encoding="utf-8")


def generators(demands, order, *offers):
    return sv.Instance.from_dict(
        {
            "kind": "generators",
            "items": [{"demand": demand} for demand in demands],
            "order": order,
            "generators": [{"items": slots, "cost": cost} for slots, cost in offers],
        }
    )


def coq_list(entries):
    return f"[{'; '.join(map(str, entries))}]"


def coq_number(value):
    return f"({value})" if "/" in str(value) else value


def equation(instance, chains):
    """That Coq's B is what the kernel computes. Sizes are whole, and no two are equal."""
    form = instance.to_dict()
    if instance.kind == "bin_packing":
        pieces = coq_list(zip(instance.sizes, instance.demands, strict=True))
        bound = f"B_bins {instance.capacity} (demanded {pieces})"
    else:
        pairs = sorted((i, j) for j, i in brute_force.at_or_below(form) if i != j)
        offers = coq_list(
            f"Offer {coq_list(brute_force.pieces_of(g['items']))} {coq_number(g['cost'])}"
            for g in form["generators"]
        )
        pieces, listed = coq_list(enumerate(instance.demands)), coq_list(map(coq_list, chains))
        bound = f"B_generators (listed {coq_list(pairs)}) {offers} (demanded {pieces}) {listed}"
    return f"{bound} == {Cells(instance, chains).bound}."


CASES = {
    "cutting_stock": (sv.read_instance(ROOT / "examples/cutting_stock.json"), [range(5)]),
    "tiny_types": (bins(1000, (600, 2), (1, 3), (0, 1)), [range(3)]),
    "edges_of_cells": (bins(16, (16, 2), 9, 8, 5, 4, 2, (1, 9)), [range(7)]),
    "two_chains": (
        generators(
            [3, 2, 4, 5], [(0, 1), (0, 2), (2, 3)], ([0, 1], 5), ([1, 2, 2], "7/2"), ([3] * 6, 4)
        ),
        [[0, 1], [2, 3]],
    ),
    "a_cheap_and_an_undemanded_type": (
        generators([2, 0, 1], [(0, 1), (1, 2)], ([0, 1, 1], 9), ([2, 2], 1)),
        [[0, 2]],
    ),
    "no_costs": (generators([1, 2], [], ([0, 1], 0)), [[0], [1]]),
}


@pytest.mark.parametrize("name", CASES)
def test_coq_computes_the_kernels_bound(name):
    stated = re.search(rf"Example {name} :(.*?)Proof", EXAMPLES, re.DOTALL)[1]
    assert " ".join(stated.split()) == equation(*CASES[name])


@pytest.mark.parametrize("kind", PACKING_KINDS)
def test_copies_that_are_small_enough_fit_at_a_cost_of_at_most_w(kind):
    """The hypothesis `small_enough_fits`. The others are in tests/model/test_kinds.py."""
    beyond_the_demand = 0
    for form, _ in samples(kind):
        instance = sv.Instance.from_dict(form)
        sizes, _ = instance.pseudo_sizes()
        if any(brute_force.cost(form, [item]) is None for item in instance.demanded):
            continue
        for item, copies in product(instance.demanded, range(1, sum(instance.demands) + 1)):
            if copies * sizes[item] <= 1:
                assert brute_force.cost(form, [item] * copies) <= instance.largest_cost()
                beyond_the_demand += copies > instance.demands[item]
    assert beyond_the_demand
