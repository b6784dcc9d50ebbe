import pytest

from setcover_verify.search import largest_gap


@pytest.fixture(scope="session")
def undisturbed():
    """A search of some dozens of units, to compare interrupted runs with."""
    return largest_gap(9, bin_packing=True)
