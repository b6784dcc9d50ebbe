"""What docs/tutorials/testing.md says about the binpacking package."""

import binpacking
import pytest

import setcover_verify as sv
from setcover_verify import strategies, testing
from tests.strategies.sampling import minimal, sizes

from .solvers import packing
from .test_assertions import failure


def pack(instance):
    bins = binpacking.to_constant_volume(sizes(instance), instance.capacity)
    return sv.Solution.from_sizes(instance, bins)


@pytest.mark.parametrize(("min_size", "items"), [(0, 0), (1, 6)])
def test_it_is_not_optimal(min_size, items):
    def refutes(instance):
        return failure(testing.assert_optimal, instance, pack(instance))

    assert len(sizes(minimal(strategies.bin_packings(min_size=min_size), refutes))) == items


def test_it_overfills_a_huge_bin():
    instance = packing(2**60, 2**59, 2**59 + 1)
    assert "overfull by 1" in failure(testing.assert_feasible, instance, pack(instance))
