"""Seeded instances small enough for brute force, rich in zeros, ties, fractions and misfits."""

from fractions import Fraction
from functools import cache
from random import Random

from tests import brute_force

from .writing import packing, system

PACKING_KINDS = (
    *("bin_packing", "cardinality", "open_end", "concave_cost", "variable_sized"),
    *("rejection", "train_delivery", "vector_packing"),
)
ALL_KINDS = (*PACKING_KINDS, "generators")
JOB_KINDS = tuple(kind for kind in PACKING_KINDS if kind not in ("open_end", "vector_packing"))


def draw(kind, random, unit=1):
    """With a large `unit`, sizes are near its multiples, so that the last digit decides."""

    def size(most):
        whole = random.randint(0 if random.random() < 0.15 else 1, most) * unit
        if unit > 1:
            return whole and whole + random.randint(-1, 1)
        return str(Fraction(whole, random.choice((1, 1, 1, 1, 1, 1, 2, 3))))

    def cost():
        return random.choice((0, 1, 1, 2, 3, 5, "1/2", "7/3"))

    demands = [random.choice((0, 1, 1, 1, 2, 2, 3)) for _ in range(random.randint(1, 4))]
    if kind == "generators":
        items = random.sample(range(len(demands)), len(demands))
        order = [(a, b) for k, a in enumerate(items) for b in items[k:] if random.random() < 0.4]
        slots = [random.choices(items, k=random.randint(0, 4)) for _ in range(random.randint(0, 5))]
        return system(demands, *((s, cost()) for s in slots), order=order)
    room = random.randint(3, 9)
    largest, capacity, settings = room + (random.random() < 0.3), room * unit, {}
    items = [(size(largest), demand) for demand in demands]
    if kind == "vector_packing":
        capacity = [capacity] * random.choice((1, 2, 2, 3, 9))
        items = [([size(room - 2) for _ in capacity], demand) for demand in demands]
    elif kind == "variable_sized":
        others = [(random.randint(1, room) * unit, cost()) for _ in range(random.randint(0, 3))]
        capacity = random.sample([(capacity, cost()), *others], 1 + len(others))
    elif kind == "cardinality":
        settings = {"max_items": random.randint(1, 3)}
    elif kind == "concave_cost":
        rises = sorted((Fraction(cost()) for _ in range(random.randint(1, 4))), reverse=True)
        settings = {"costs": [str(sum(rises[: k + 1])) for k in range(len(rises))]}
    elif kind in ("rejection", "train_delivery"):
        items = [(*item, cost()) for item in items]
        settings = {"bin_cost": cost()} if kind == "rejection" else {}
    return packing(capacity, *items, kind=kind, **settings)


def job(kind, random):
    """With a kerf, a trim, materials and limited stock, each now and then, as the kind allows."""
    data = draw(kind, random)
    bins, pieces = data.get("bins", []), sum(brute_force.demands_of(data))
    materials = random.choice(([None], [None], ["oak"], ["oak", "ash"], ["oak", "ash", None]))
    data["kerf"], data["trim"] = (random.choice((0, 0, 1, 2, "1/2")) for _ in range(2))
    for entry in data["items"]:
        if material := random.choice(materials):
            entry["material"] = material
    for entry in bins or [data]:
        entry["capacity"] += random.randint(0, 3)
    several = len({item.get("material") for item in data["items"]}) > 1
    bins += [{"capacity": random.randint(1, 12)} for _ in range(random.randint(0, 2)) if bins]
    for entry in bins:
        if (material := random.choice(materials)) and random.random() < 0.7:
            entry["material"] = material
        if ("material" in entry or not several) and random.random() < 0.7:
            entry["stock"] = random.choice((0, 1, 1, 1, 2, 2, 3, pieces))
    if kind in ("bin_packing", "cardinality") and not several and random.random() < 0.7:
        data["stock"] = random.randint(0, pieces)
    return data


@cache
def jobs(kind, count=30):
    return [job(kind, Random(f"job {kind} {seed}")) for seed in range(count)]


@cache
def samples(kind, count=20, unit=1):
    """(JSON form, {counts: cost} for its patterns within the demands)."""
    drawn = [draw(kind, Random(f"{kind} {seed}"), unit) for seed in range(count)]
    return [(data, brute_force.patterns(data)) for data in drawn]


def as_pairs(counts):
    return tuple((item, copies) for item, copies in enumerate(counts) if copies)


def as_pieces(counts):
    return [item for item, copies in enumerate(counts) for _ in range(copies)]


def dot(values, counts):
    return sum(value * copies for value, copies in zip(values, counts, strict=True))


def less(demands, counts):
    return tuple(a - b for a, b in zip(demands, counts, strict=True))


def with_demands(data, demands):
    items = [item | {"demand": n} for item, n in zip(data["items"], demands, strict=True)]
    return data | {"items": items}
