"""The work meter and the limits on memory."""

from fractions import Fraction

import pytest

from setcover_verify import CertificateError, Instance, LimitError
from setcover_verify.kernel.bounds import columns, knapsack, tree
from setcover_verify.kernel.bounds.pricing import patterns_within
from setcover_verify.kernel.certificate import derive
from setcover_verify.model import instance, limits
from setcover_verify.model.kinds import generators
from setcover_verify.model.limits import STEP, WORK_PER_ENTRY, metered, spend
from setcover_verify.model.reading import common_denominator, indexes, multiset, signed

from .writing import STORED, evidence, packing, proving, step, system, trivial, use


def assert_left(work):
    spend(work)
    with pytest.raises(LimitError, match="more work"):
        spend(1)


def test_the_meter_counts_only_within_its_block():
    with metered(10):
        spend(3)
        with metered():
            assert_left(3 * 10**9)
        assert_left(7)
    spend(10**30)


def test_each_entry_read_buys_work():
    with metered(0):
        indexes([0, 0], "x", 1)
        multiset({"0": 9}, "x")
        assert_left(3 * WORK_PER_ENTRY)


@pytest.mark.parametrize(
    ("read", "factor"),
    [
        (lambda: None, 1),
        (lambda: signed(2**254, "x"), 1),
        (lambda: [signed(-(2**512), "x"), signed("1/2", "x")], 3),
        (lambda: signed(Fraction(2**256 + 1, 2**256), "x"), 3),
        (lambda: common_denominator([Fraction(1, k) for k in range(1, 200)], "x"), 2),
    ],
)
def test_long_numbers_make_arithmetic_dearer(read, factor):
    with metered(10**6):
        read()
        spend(5, arithmetic=2)
        assert_left(10**6 - 5 - 2 * STEP * factor)


# Columns [0], [0, 1] and [1]; a budget of 0 bins.
PAIR = packing(9, (4, 1), (5, 1))
LISTED = proving(PAIR, 1, step("list", [2, 1, 1]), step("leaf", [0, 1, 1], rows=[]))
LONG = proving(PAIR, 2, step("list", [1, 0, 0]), step("cut", [2**256, 2**256, 0], rows=[]))
CUTS = [step("cut", [2, 1], rows=[0] * k) for k in range(3)]
CUT = proving(system([1], ([0], 1), ([0], 2)), 1, step("slots"), *CUTS)
CUT["proof"]["steps"].append(step("leaf", [1, 0], rows=[0, 0, 1]))
ALL_LISTED = proving(PAIR, 2, step("list", [1, 0, 0]))
TRIPLE = packing(9, (2, 1), (3, 1), (4, 1))
LEAST = {  # the least value of a limit that lets a certificate be judged
    "items": (instance, "MAX_ITEMS", LISTED, 2),
    "ordered items": (generators, "MAX_ORDERED_ITEMS", CUT, 1),
    "states": (knapsack, "MAX_KEPT", ALL_LISTED, 4),
    "states at once": (knapsack, "MAX_NUMBERS", proving(TRIPLE, 2, step("list", [1, 0, 0, 0])), 16),
    "long states": (knapsack, "MAX_NUMBERS", proving(PAIR, 3, step("list", [2**258, 1, 1])), 16),
    "patterns": (knapsack, "MAX_LISTED", ALL_LISTED, 4),
    "long columns": (columns, "MAX_NUMBERS", LONG, 14),
    "rows": (tree, "MAX_ROWS", CUT, 3),
    "coefficients": (tree, "MAX_KEPT", CUT, 6),
}


def within_limits(certificate):
    try:
        derive(certificate)
    except LimitError:
        return False
    except CertificateError:
        pass
    return True


@pytest.mark.parametrize("name", LEAST)
def test_each_limit_on_both_sides(name, monkeypatch):
    module, limit, certificate, least = LEAST[name]
    monkeypatch.setattr(module, limit, least)
    assert within_limits(certificate)
    monkeypatch.setattr(module, limit, least - 1)
    assert not within_limits(certificate)


def test_the_entries_of_listed_patterns_are_limited(monkeypatch):
    """Five items are in both patterns, and one more in the second."""
    six = Instance.from_dict(packing(99, *((size, 1) for size in range(1, 7))))
    monkeypatch.setattr(knapsack, "MAX_NUMBERS", 11)
    assert len(patterns_within(six, [1] * 5 + [0], 5, six.demands, 0)) == 2
    monkeypatch.setattr(knapsack, "MAX_NUMBERS", 10)
    with pytest.raises(LimitError, match="entries in listed"):
        patterns_within(six, [1] * 5 + [0], 5, six.demands, 0)


def test_a_limit_never_cuts_a_listing_short(monkeypatch):
    monkeypatch.setattr(knapsack, "MAX_NUMBERS", 50)
    weightless = Instance.from_dict(packing(1, (0, 10**30)))
    with pytest.raises(LimitError, match="numbers at once"):
        patterns_within(weightless, [0], 1, weightless.demands, 1)


def test_numbers_too_long_to_state_are_a_limit():
    dear = packing([(9, "1e999")], (4, 1), kind="variable_sized")
    assert derive(trivial(dear, cover=[[0], use([], 10**3000)])).cost == 10**3999 + 10**999
    overfull = {"solution": [{"0": 10**3999}], "allow_surplus": True}
    for certificate in (
        trivial(dear, cover=[[0], use([], 10**3001)]),
        trivial(dear, cover=[[0], use([], 10**4000)]),
        evidence(packing(9, ("1e999", 1)), audit=overfull),
    ):
        with pytest.raises(LimitError, match="digits") as caught:
            derive(certificate)
        assert type(caught.value) is LimitError


def test_the_limits_are_the_documented_ones():
    page = (STORED.parent / "docs/reference/certificates.md").read_text(encoding="utf-8")
    table = page[page.index("## Limits") :].translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789"))
    plain = ("MAX_DIGITS", "MAX_PROOF_DIGITS", "MAX_ITEMS", "MAX_ORDERED_ITEMS", "MAX_DIMENSIONS")
    for name in (*plain, "MAX_LISTED", "MAX_ROWS", "WORK_PER_ENTRY"):
        assert f" {getattr(limits, name):,} " in table, name
    powers = {"MAX_TABLE_CELLS": "cells", "MAX_NUMBERS": "numbers", "MAX_KEPT": "states"}
    for name, what in (powers | {"INT64_SAFE": "− 1"}).items():
        assert getattr(limits, name).bit_count() == 1
        assert f" 2{getattr(limits, name).bit_length() - 1} {what}" in table, name
    assert f" {limits.MAX_CERTIFICATE_BYTES / 2**20:g} MiB" in table


def test_the_sets_kept_for_pseudo_sizes_are_limited(monkeypatch):
    two_sizes = Instance.from_dict(system([1] * 256, ([0, 1, 1], 1)))
    monkeypatch.setattr(generators, "MAX_KEPT", 4)
    assert two_sizes.pseudo_sizes()[1] == 2
    monkeypatch.setattr(generators, "MAX_KEPT", 3)
    with pytest.raises(LimitError, match="for α"):
        two_sizes.pseudo_sizes()
