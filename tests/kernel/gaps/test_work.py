"""The work that some trees take, less what they buy. A rise can turn a proof into a LimitError."""

from contextlib import suppress

import pytest

from setcover_verify import CertificateError
from setcover_verify.kernel.gaps.steps import check_tree
from setcover_verify.model import limits

from .test_steps import square
from .writing import case

TREES = {
    "unit costs": (lambda: case((6,), 4), "+3 x -6 +3 x +3 x +3 x", -433_080),
    "weights and costs": (lambda: case((3,), 6, 6, costs=(1, 2)), "+7:1 x w1,1,1", -141_056),
    "free sets": (lambda: case((2, 1), 1, costs=(0, 1)), "+3:1 w1,0,0 w1,0,0", -94_448),
    "mixtures": (lambda: square()[0], square()[1], -285_472),
}


@pytest.mark.parametrize("name", TREES)
def test_the_work_is_as_recorded(name):
    build, steps, work = TREES[name]
    with limits.metered(10**9), suppress(CertificateError):
        try:
            check_tree(build(), steps, "here")
        finally:
            spent = 10**9 - limits._meter.get().left
    assert spent == work
