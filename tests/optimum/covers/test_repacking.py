import pytest

import setcover_verify as sv
from setcover_verify.optimum.covers.repacking import repack
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.runtime.tasks import finish
from tests.instances import cut_bins


@pytest.mark.parametrize("limit", [{}, {"kind": "cardinality", "max_items": 6}])
def test_local_search_finds_what_first_fit_misses(limit):
    best = Incumbent(sv.Instance.from_dict(cut_bins(12, 5000, 6, 1).to_dict() | limit).merged()[0])
    assert best.cost > 12
    finish(repack(best, 6))
    assert best.cost == 12
    assert sum(n * times for p, times in best.cover.items() for _, n in p) == 72
