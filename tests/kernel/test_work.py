"""The work that some certificates take. A rise can turn old certificates into a LimitError."""

from fractions import Fraction

import pytest

from setcover_verify import Instance, LimitError
from setcover_verify.kernel.bounds import knapsack
from setcover_verify.kernel.bounds.pricing import overvalued
from setcover_verify.kernel.certificate import derive
from setcover_verify.model import limits, reading
from setcover_verify.model.limits import metered

from .bounds import test_counts
from .bounds.test_knapsack import longer_knapsacks
from .bounds.test_tree import ACCEPTED, TRIANGLES
from .rounding.test_rounds import three_rounds
from .test_parts import PARTS, SHORTAGES
from .writing import packing, proving, second, shop, step, system, trivial


def tree(name):
    return proving(*ACCEPTED[name])


def counting(name):
    return test_counts.shown(*test_counts.ACCEPTED[name])


def checking(certificate):
    return lambda: derive(certificate)


def pricing(data, values, scale):
    def price():
        with metered():
            instance = Instance.from_dict(data)
            overvalued(instance, values, scale, instance.demands)

    return price


LONG = 2**300
LONG_CUT = step("cut", [2 * LONG, *[LONG] * 3, 0, 0, 0], rows=[])
LONG_LEAF = step("leaf", [2 * LONG, 0, 0, 0, *[LONG] * 3], rows=[2 * LONG])
WIDE = system([1, 1] + [0] * 3998, ([2, 3], 1), order=[(2, 0), (3, 0), (2, 1)])
AUDIT = {"solution": [[0, 1]], "allow_surplus": False}
ORDER = {"chains": [[0], [1]], "antichain": [0, 1]}
WORK = {
    "rounds of generators": (checking(three_rounds("generators")), 254_784),
    "rounds of vectors": (checking(three_rounds("vector_packing")), 58_400),
    "a trade": (checking(tree("split: superseded by a trade")), 312_158),
    "a listing": (checking(tree("list: columns are sorted")), 233_018),
    "a cut": (checking(tree("cut: of a branch")), 162_280),
    "counts": (checking(counting("branch: on a class")), 116_632),
    "a listing by class": (checking(counting("list: kept rows are numbered anew")), 264_796),
    "a plan from stock": (checking(PARTS["an audit takes types within the stock"][0]), 19_000),
    "a plan from a long list": (checking(second(trivial(shop([(9, 1, 1)] * 9, (9, 1))))), 23_000),
    "a shortage": (checking(SHORTAGES["of one material"][0]), 93_408),
    "long numbers": (checking(proving(TRIANGLES, 4, step("slots"), LONG_CUT, LONG_LEAF)), 130_944),
    "a wide order": (checking(trivial(WIDE, cover=[[0, 1]], audit=AUDIT, order=ORDER)), 875_800),
    "one dimension": (pricing(longer_knapsacks(1)[0][0], longer_knapsacks(1)[0][2], 70), 311_277),
    "two dimensions": (pricing(longer_knapsacks(2)[0][0], longer_knapsacks(2)[0][2], 100), 358_901),
    "long bundles": (pricing(packing(1, (0, 64)), [2**250], 1), 517_435),
    "bundles": (
        pricing(packing(999, (7, 21), (9, 20), (11, 99), (5, 1)), [LONG, LONG, 2 * LONG, 0], LONG),
        34_940_549,
    ),
}


@pytest.mark.parametrize("name", WORK)
def test_work_is_as_recorded(name, monkeypatch):
    run, work = WORK[name]
    monkeypatch.setattr(knapsack, "MAX_TABLE_CELLS", 100)
    monkeypatch.setattr(reading, "WORK_PER_ENTRY", 0)
    monkeypatch.setattr(limits, "BASE_WORK", work)
    run()
    monkeypatch.setattr(limits, "BASE_WORK", work - 1)
    with pytest.raises(LimitError):
        run()


def test_few_choices_need_no_large_table():
    instance = Instance.from_dict(
        packing(10**12, (5 * 10**11 + 1, 2), (4 * 10**11, 2), (10**11, 1))
    )
    with metered(10**6):
        assert overvalued(instance, [5, 4, 1], 9, instance.demands) is None


def test_pseudo_sizes_on_a_long_chain_take_no_step_for_each_item_below_a_slot():
    chain = [(item, item + 1) for item in range(999)]
    generators = [([k, k + 1, k + 2], 1) for k in range(998)]
    instance = Instance.from_dict(system([1] * 1000, *generators, order=chain))
    with metered(10**8):
        assert instance.pseudo_sizes() == (
            [1, Fraction(1, 2)] + [Fraction(1, 3)] * 998,
            Fraction(11, 6),
        )


def test_bin_types_buy_work_once_however_many_materials_copy_them():
    instance = Instance.from_dict(shop([(9, 1)] * 10, *((1, 1, name) for name in "abcd")))
    with metered(40 * 50 * limits.STEP):
        assert len(instance.parts()) == 4
        with pytest.raises(LimitError):
            limits.spend(1)
