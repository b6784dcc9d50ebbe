"""Instances that several tests use."""

import random

import setcover_verify as sv

KINDS = [
    *("bin_packing", "cardinality", "open_end", "concave_cost", "variable_sized"),
    *("rejection", "train_delivery", "vector_packing", "generators"),
]


def bins(capacity, *items):
    """A bin packing instance from sizes and (size, demand) pairs."""
    pairs = [item if isinstance(item, tuple) else (item, 1) for item in items]
    listed = [{"size": size, "demand": demand} for size, demand in pairs]
    return sv.Instance.from_dict({"kind": "bin_packing", "capacity": capacity, "items": listed})


def plain_rounding(instance, **options):
    """The algorithm's own cover, which is what the theorems are about."""
    return sv.round_cover(instance, plain=True, **options)


def with_demands(instance, factor):
    data = instance.to_dict()
    for item in data["items"]:
        item["demand"] *= factor
    return sv.Instance.from_dict(data)


def cut_bins(count, capacity, pieces, seed):
    """Full bins, each cut at random places: the optimum is `count`."""
    rng, sizes = random.Random(seed), []
    for _ in range(count):
        cuts = [0, *sorted(rng.sample(range(1, capacity), pieces - 1)), capacity]
        sizes += [cuts[k + 1] - cuts[k] for k in range(pieces)]
    return bins(capacity, *sizes)


def narrow(kind, types, seed=0):
    """Many types in few cells, with large demands, so that rounding takes several rounds."""
    rng, capacity = random.Random(seed), 4000
    sizes = sorted(rng.sample(range(capacity // 4 + 1, capacity // 2), types), reverse=True)
    items = [{"size": size, "demand": rng.randint(1, 1000)} for size in sizes]
    data = {"kind": kind, "capacity": capacity, "items": items}
    if kind == "cardinality":
        data["max_items"] = 4
    elif kind == "concave_cost":
        data["costs"] = [5, 8, 9]
    elif kind == "variable_sized":
        data["bins"] = [
            {"capacity": data.pop("capacity"), "cost": 7},
            {"capacity": 3300, "cost": 6},
        ]
    elif kind == "generators":
        # Two chains, the even and the odd items; slots for smaller items are a little cheaper.
        del data["capacity"]
        data["order"] = [[item, item + 2] for item in range(types - 2)]
        data["generators"] = [{"items": {str(i): 17}, "cost": 9000 - i} for i in range(types)]
        for i in range(0, types - 1, 10):
            data["generators"].append({"items": {str(i): 8, str(i + 1): 9}, "cost": 8998 - i})
    for number, item in enumerate(items):
        if kind == "generators":
            del item["size"]
        elif kind == "vector_packing":
            data["capacity"], item["size"] = [capacity] * 2, [item["size"], item["size"] // 2]
        elif kind == "rejection":
            item["reject_cost"] = "0.9" if number % 2 else "0.6"
        elif kind == "train_delivery":
            item["position"] = 4 + number % 2
    return sv.Instance.from_dict(data)
