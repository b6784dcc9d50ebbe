from itertools import combinations, pairwise

from hypothesis import given

from setcover_verify import strategies
from setcover_verify.orders.chains import chain_cover


@given(strategies.instances(max_size=25))
def test_chains_and_antichain_prove_each_other_optimal(instance):
    types = instance.merged()[0]
    chains, antichain = chain_cover(types)
    assert sorted(item for chain in chains for item in chain) == types.demanded
    assert all(types.replaces(low, high) for chain in chains for high, low in pairwise(chain))
    assert len(antichain) == len(chains)
    for a, b in combinations(antichain, 2):
        assert not types.replaces(a, b)
        assert not types.replaces(b, a)
