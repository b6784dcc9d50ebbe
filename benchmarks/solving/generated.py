"""Seeded random instances of each kind, for the benchmarks."""

import random

import setcover_verify as sv

KINDS = [
    *("bin_packing", "cardinality", "open_end", "concave_cost", "variable_sized"),
    *("rejection", "train_delivery", "vector_packing", "generators"),
]


def generate(kind, types, *, capacity=10_000, demand=100, seed=0):
    """Sizes between 1/20 and 1/2 of the capacity, and demands from 1 to `demand`."""
    rng = random.Random(f"{kind} {types} {seed}")

    def size():
        return rng.randint(capacity // 20, capacity // 2)

    items = [{"size": size(), "demand": rng.randint(1, demand)} for _ in range(types)]
    data = {"kind": kind, "capacity": capacity, "items": items}
    if kind == "cardinality":
        data["max_items"] = 4
    elif kind == "concave_cost":
        data["costs"] = [10, 16, 21, 25, 28, 30]
    elif kind == "variable_sized":
        del data["capacity"]
        offers = [(4, 45), (7, 72), (10, 100)]
        data["bins"] = [{"capacity": capacity * part // 10, "cost": cost} for part, cost in offers]
    elif kind == "rejection":
        data["bin_cost"] = 100
        for item in items:
            item["reject_cost"] = rng.randint(5, 80)
    elif kind == "train_delivery":
        for item in items:
            item["position"] = rng.randint(1, 100)
    elif kind == "vector_packing":
        data["capacity"] = [capacity, capacity]
        for item in items:
            item["size"] = [size(), size()]
    elif kind == "generators":
        del data["capacity"]
        for item in items:
            del item["size"]
        data["order"] = [[item, item + 3] for item in range(types - 3)]
        slots = [[top] for top in range(min(3, types))]
        slots += [rng.choices(range(types), k=rng.randint(2, 6)) for _ in range(types)]
        data["generators"] = [{"items": s, "cost": rng.randint(6, 10)} for s in slots]
    return sv.Instance.from_dict(data)


def priced_job(kind, seed, capacity=1000, stations=10):
    """200 pieces of a kind with unequal costs, each drawn on its own.

    A train's line has `stations` stops, at distances up to 100.
    """
    data = generate(kind, 200, capacity=capacity, demand=1, seed=seed).to_dict()
    stops = random.Random(f"stops {seed}").sample(range(1, 101), stations)
    for item in data["items"] if kind == "train_delivery" else ():
        item["position"] = stops[item["position"] % stations]
    return sv.Instance.from_dict(data)


def shop_job(seed):
    """20 lengths in mm, 1 to 12 of each, a kerf of 3, and 4 stock lengths priced in cents."""
    rng = random.Random(f"shop {seed}")
    lengths = sorted(rng.sample([2400, 3000, 3600, 4200, 4800, 5400, 6000], 4))
    bins = [{"capacity": c, "cost": round(c * rng.uniform(0.6, 0.75))} for c in lengths]
    sizes = rng.sample(range(200, 2400), 20)
    items = [{"size": size, "demand": rng.randint(1, 12)} for size in sizes]
    return sv.Instance.from_dict(
        {"kind": "variable_sized", "kerf": 3, "bins": bins, "items": items}
    )
