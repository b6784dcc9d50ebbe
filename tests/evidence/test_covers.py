"""From a cover of types back to the user's own items."""

from collections import Counter

from setcover_verify import Instance
from setcover_verify.evidence.covers import exact_cover


def test_single_items_are_dealt_out_once_each_and_spare_places_stay_empty():
    sizes = [4, 3, 4, 3, 4]
    instance = Instance.from_dict(
        {"kind": "bin_packing", "capacity": 12, "items": [{"size": size} for size in sizes]}
    )
    [(_, type_of)] = instance.parts()
    counts = Counter({((0, 2), (1, 1)): 10**20, ((1, 4),): 1})
    cover = exact_cover(instance, [(type_of, counts)])
    assert [[item for item, _ in use.items] for use in cover.patterns] == [[0, 1, 2], [3, 4]]
    assert [use.times for use in cover.patterns] == [1, 1]
