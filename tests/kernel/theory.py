"""The order, pseudo sizes and B as the docs define them, sharing no code with the package."""

from fractions import Fraction

from tests.brute_force import at_or_below, demands_of, pieces_of


def exact(value):
    return Fraction(str(value))


def _traits(item):
    sizes = item["size"] if isinstance(item["size"], list) else [item["size"]]
    return [exact(x) for x in [*sizes, item.get("reject_cost", 0), item.get("position", 0)]]


def order(data):
    """The pairs (smaller, larger)."""
    if data["kind"] == "generators":
        return at_or_below(data)
    traits = list(enumerate(map(_traits, data["items"])))
    material = [item.get("material") for item in data["items"]]
    pairs = ((i, j) for i, a in traits for j, b in traits if all(map(Fraction.__le__, a, b)))
    return {(i, j) for i, j in pairs if material[i] == material[j]}


def parts(data):
    """The types of each material, as an instance."""
    materials = dict.fromkeys(item.get("material") for item in data["items"]) or [None]
    return [
        merged(data | {"items": [i for i in data["items"] if i.get("material") == material]})
        for material in materials
    ]


def _room(data, capacity):
    return exact(capacity) - exact(data.get("trim", 0)) + exact(data.get("kerf", 0))


def _span(data, item):
    return exact(item["size"]) + exact(data.get("kerf", 0))


def needed_bins(data):
    """(capacity, cost) of one material's bin types, but for those that another always beats."""
    material = next((item.get("material") for item in data["items"]), None)
    pieces = sum(demands_of(data))
    bins = [
        (exact(b["capacity"]), exact(b.get("cost", b["capacity"])), b.get("stock", pieces))
        for b in data["bins"]
        if b.get("material", material) == material
        and b.get("stock") != 0
        and _room(data, b["capacity"]) >= 0
    ]
    ample = [(room, w) for room, w, stock in bins if stock >= pieces]
    return [(room, w) for room, w, _ in bins if all(room > other for other, v in ample if v < w)]


def merged(data):
    if data["kind"] == "generators":
        return data
    types = {}
    for item in data["items"]:
        first = types.setdefault(tuple(_traits(item)), item | {"demand": 0})
        first["demand"] += item.get("demand", 1)
    return data | {"items": list(types.values())}


def cost_values(data):
    kind = data["kind"]
    demanded = [item for item in data["items"] if item.get("demand", 1)]
    if kind == "generators":
        return {exact(generator.get("cost", 1)) for generator in data["generators"]}
    if kind == "train_delivery":
        return {exact(item["position"]) for item in demanded}
    if kind == "variable_sized":
        return {w for _, w in needed_bins(data)}
    if kind == "concave_cost":
        smallest = min((_span(data, item) for item in demanded), default=0)
        most = _room(data, data["capacity"]) // smallest if smallest else sum(demands_of(data))
        return set(map(exact, data["costs"][: max(1, most)]))
    if kind == "rejection":
        bin_cost, capacity = exact(data.get("bin_cost", 1)), _room(data, data["capacity"])
        offers = [(_span(data, item), exact(item["reject_cost"])) for item in demanded]
        return {bin_cost, *(w for size, w in offers if w < bin_cost or size > capacity)}
    return {1}


def largest_cost(data):
    return max(cost_values(data), default=0)


def pseudo_sizes(data):
    """Each item's pseudo size, and α."""
    kind, items = data["kind"], data["items"]
    if kind == "generators":
        pairs, largest = at_or_below(data), largest_cost(data) or 1
        listed = [(pieces_of(g["items"]), exact(g.get("cost", 1))) for g in data["generators"]]
        sizes = []
        for item in range(len(items)):
            rooms = [(sum((item, slot) in pairs for slot in slots), w) for slots, w in listed]
            sizes.append(min((w / largest / room for room, w in rooms if room), default=1))
        return sizes, max((sum(sizes[slot] for slot in slots) for slots, _ in listed), default=0)
    if kind == "vector_packing":
        rooms = list(map(exact, data["capacity"]))
        shares = [zip(item["size"], rooms, strict=True) for item in items]
        return [max(exact(size) / room for size, room in share) for share in shares], len(rooms)
    rooms = [room for room, _ in needed_bins(data)] if "bins" in data else []
    rooms = rooms or [exact(b["capacity"]) for b in data.get("bins", [data])]
    capacity = _room(data, max(rooms)) or 1
    least = 1 / exact(data["max_items"]) if kind == "cardinality" else 0
    sizes = [max(least, min(1, _span(data, item) / capacity)) for item in items]
    return sizes, 2 if kind in ("cardinality", "open_end") else 1


def with_rounded_costs(data, epsilon):
    key = "position" if data["kind"] == "train_delivery" else "reject_cost"
    levels, level, total = {}, largest_cost(data), sum(demands_of(data))
    for cost in sorted({exact(item[key]) for item in data["items"]}, reverse=True):
        if total and level > max((1 + epsilon) * cost, largest_cost(data) / Fraction(total)):
            level = cost
        levels[cost] = level
    return data | {"items": [i | {key: str(levels[exact(i[key])])} for i in data["items"]]}


def theorem_bound(types, chains):
    """B = T + R·K·(16α + 5)·W."""
    sizes, alpha = pseudo_sizes(types)
    total, cells, tiny = sum(demands_of(types)), set(), 0
    for number, chain in enumerate(chains):
        for item in chain:
            if sizes[item] < Fraction(1, total):
                tiny = len(chains) + 2
            else:
                level = next(k for k in range(9999) if sizes[item] * 2 ** (k + 1) > 1)
                cells.add((number, level))
    demanded = sum(map(bool, demands_of(types)))
    rounds = next(r for r in range(99) if 2**r > demanded)
    return (tiny + rounds * len(cells) * (16 * alpha + 5)) * largest_cost(types)


def width(types):
    """The size of the largest antichain of demanded types."""
    pairs, antichains = order(types), [()]
    for i in (i for i, demand in enumerate(demands_of(types)) if demand):
        antichains += [(*a, i) for a in antichains if not any({(i, j), (j, i)} & pairs for j in a)]
    return max(map(len, antichains))
