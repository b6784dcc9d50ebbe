"""Dilworth's theorem: as few chains as possible, and an antichain as large."""

from bisect import bisect_left

import numpy as np

from setcover_verify.evidence.records import Chains
from setcover_verify.model.instance import Instance
from setcover_verify.model.packing import Packing


def chain_cover(instance: Instance) -> Chains:
    """Descending chains of the demanded items."""
    items = instance.demanded
    if items and isinstance(instance, Packing) and len(instance.key(items[0])) <= 2:
        return Chains(*_by_patience(instance, items))
    return Chains(*_by_matching(instance, items))


def _by_patience(instance: Packing, items: list[int]) -> tuple[list[list[int]], list[int]]:
    """With two keys: go by the first, and extend the chain that ends highest in the second."""
    chains: list[list[int]] = []
    blocker: dict[int, int] = {}
    for item in sorted(items, key=instance.key):
        height = instance.key(item)[-1]
        place = bisect_left(chains, -height, key=lambda chain: -instance.key(chain[-1])[-1])
        if place:
            blocker[item] = chains[place - 1][-1]
        if place == len(chains):
            chains.append([])
        chains[place].append(item)
    antichain = [chains[-1][-1]]
    while antichain[-1] in blocker:
        antichain.append(blocker[antichain[-1]])
    return [chain[::-1] for chain in chains], antichain


def _by_matching(instance: Instance, items: list[int]) -> tuple[list[list[int]], list[int]]:
    """Fulkerson: match each item to the next of its chain. König's theorem gives the antichain."""
    if not items:
        return [], []
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    above = np.array([[a != b and instance.replaces(b, a) for b in items] for a in items])
    follower = maximum_bipartite_matching(csr_array(above), perm_type="column").tolist()
    leader = {low: high for high, low in enumerate(follower) if low >= 0}
    chains: list[list[int]] = []
    for place in range(len(items)):
        if place not in leader:
            chains.append([])
            while place >= 0:
                chains[-1].append(items[place])
                place = follower[place]
    highs = [high for high, low in enumerate(follower) if low < 0]
    reached = np.zeros(len(items), bool)
    for high in highs:
        highs += [leader[low] for low in np.flatnonzero(above[high] & ~reached).tolist()]
        reached |= above[high]
    return chains, [items[high] for high in highs if not reached[high]]
