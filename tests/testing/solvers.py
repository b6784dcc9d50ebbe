"""Small solvers to test the tests with."""

import setcover_verify as sv


def packing(capacity, *sizes):
    items = [{"size": size} for size in sizes]
    return sv.Instance.from_dict({"kind": "bin_packing", "capacity": capacity, "items": items})


def pieces(instance):
    return [item for item, demand in enumerate(instance.demands) for _ in range(demand)]


def first_fit(instance, order=None):
    bins = []
    for item in order or pieces(instance):
        for held in bins:
            if sum(instance.sizes[i] for i in [*held, item]) <= instance.capacity:
                held.append(item)
                break
        else:
            bins.append([item])
    return bins


def first_fit_decreasing(instance):
    return first_fit(instance, sorted(pieces(instance), key=lambda item: -instance.sizes[item]))


def singly(instance):
    return [[item] for item in pieces(instance)]


def greedy_sets(instance):
    """The set with the least cost for each new element, until all are covered."""
    sets = [(set(g["items"]), g["cost"]) for g in instance.to_dict()["generators"]]
    left, chosen = set(range(len(instance.demands))), []
    while left:
        useful = [
            (cost / len(held & left), k) for k, (held, cost) in enumerate(sets) if held & left
        ]
        chosen.append(min(useful)[1])
        left -= sets[chosen[-1]][0]
    return sv.Solution.from_sets(instance, chosen)
