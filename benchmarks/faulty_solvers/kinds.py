"""An exact solver for the other kinds, and a fault or three for each."""

from functools import cache

from .entry import Entry, pieces_of


def cheapest(pieces, price):
    """An optimal partition, by recursion on the first piece. `price` takes a tuple of items."""
    patterns = {0: ((), 0)}
    for k, item in enumerate(pieces):
        for mask, (items, _) in list(patterns.items()):
            if (cost := price((*items, item))) is not None:
                patterns[mask | 1 << k] = (*items, item), cost
    bits = [1 << k for k in range(len(pieces))]
    full = [
        (mask, cost)
        for mask, (_, cost) in patterns.items()
        if not any(
            patterns[mask | b][1] <= cost for b in bits if ~mask & b and mask | b in patterns
        )
    ]
    holding = {bit: [(mask, cost) for mask, cost in full if mask & bit] for bit in bits}

    @cache
    def best(left):
        if not left:
            return 0, 0
        options = holding[left & -left]
        return min((cost + best(left & ~mask)[0], mask & left) for mask, cost in options)

    left, bins = sum(bits), []
    while left:
        mask = best(left)[1]
        bins.append([item for item, bit in zip(pieces, bits, strict=True) if mask & bit])
        left ^= mask
    return bins


def load(data, items):
    return sum(data["items"][item]["size"] for item in items)


def cardinality(data, items, extra=0):
    fits = load(data, items) <= data["capacity"] and len(items) <= data["max_items"] + extra
    return 1 if fits else None


def open_end(data, items, free=min):
    last = free(data["items"][item]["size"] for item in items)
    return 1 if load(data, items) - last <= data["capacity"] else None


def concave_cost(data, items):
    return data["costs"][: len(items)][-1] if load(data, items) <= data["capacity"] else None


def variable_sized(data, items):
    total = load(data, items)
    return min((b["cost"] for b in data["bins"] if total <= b["capacity"]), default=None)


def rejection(data, items):
    offers = [data["bin_cost"]] if load(data, items) <= data["capacity"] else []
    return min(offers + [data["items"][items[0]]["reject_cost"]] * (len(items) == 1), default=None)


def train_delivery(data, items):
    fits = load(data, items) <= data["capacity"]
    return max(data["items"][item]["position"] for item in items) if fits else None


def vector_loads(data, items):
    return [sum(axis) for axis in zip(*(data["items"][i]["size"] for i in items), strict=True)]


def vector_packing(data, items, axes=None):
    pairs = list(zip(vector_loads(data, items), data["capacity"], strict=True))[:axes]
    return 1 if all(total <= room for total, room in pairs) else None


def exactly(price, **options):
    return lambda data: cheapest(pieces_of(data), lambda items: price(data, items, **options))


def fixing_pairs(price, is_full):
    """First fixes each pair that fills a bin, which is sound in plain bin packing."""

    def solve(data):
        left, rest, bins = pieces_of(data), [], []
        while left:
            item = left.pop()
            pairs = [[item, other] for other in left if price(data, (item, other)) is not None]
            if pair := next((pair for pair in pairs if is_full(data, pair)), None):
                bins.append(pair)
                left.remove(pair[1])
            else:
                rest.append(item)
        return bins + cheapest(rest, lambda items: price(data, items))

    return solve


def fills(data, pair):
    return load(data, pair) == data["capacity"]


def fills_one_axis(data, pair):
    return any(a == b for a, b in zip(vector_loads(data, pair), data["capacity"], strict=True))


def fewest_bins_first(price):
    def solve(data):
        def padded(items):
            return None if (cost := price(data, items)) is None else 10**6 + cost

        return cheapest(pieces_of(data), padded)

    return solve


def without_dear_types(data):
    """Drops a bin type if a larger one is no dearer by the unit of room."""

    def beats(a, b):
        return a["capacity"] > b["capacity"] and (
            a["cost"] * b["capacity"] <= b["cost"] * a["capacity"]
        )

    bins = [b for b in data["bins"] if not any(beats(a, b) for a in data["bins"])]
    return exactly(variable_sized)(data | {"bins": bins})


def _packed_or_rejected(data, pieces, rejected=()):
    """A piece that is alone is rejected, unless its bin is cheaper."""
    parts = cheapest(pieces, lambda items: rejection(data, items))
    bins = [p for p in parts if len(p) > 1 or load(data, p) <= data["capacity"]]
    bins = [p for p in bins if rejection(data, p) == data["bin_cost"]]
    return {"patterns": bins, "rejected": [*rejected, *(p[0] for p in parts if p not in bins)]}


def exact_rejection(data):
    return _packed_or_rejected(data, pieces_of(data))


def rejecting_below_share(data):
    """Rejects at once each item that costs less than its share of a bin."""
    cheap = [
        item["reject_cost"] * data["capacity"] < item["size"] * data["bin_cost"]
        for item in data["items"]
    ]
    rest = [item for item in pieces_of(data) if not cheap[item]]
    return _packed_or_rejected(data, rest, [item for item in pieces_of(data) if cheap[item]])


def farthest_first(data):
    trains = []
    for item in sorted(pieces_of(data), key=lambda item: -data["items"][item]["position"]):
        train = next((t for t in trains if load(data, [*t, item]) <= data["capacity"]), None)
        if train is None:
            trains.append(train := [])
        train.append(item)
    return trains


def generators(transitive=True, backtrack=True, prune=False):
    def solve(data):
        below = [{item} for item in range(len(data["items"]))]
        for _ in below if transitive else [None]:
            for larger, smaller in data["order"]:
                below[larger] |= below[smaller] if transitive else {smaller}

        def holds(slots, items):
            if not items:
                return True
            free = [k for k, slot in enumerate(slots) if items[0] in below[slot]]
            free = list({slots[k]: k for k in free}.values()) if backtrack else free[:1]
            return any(holds(slots[:k] + slots[k + 1 :], items[1:]) for k in free)

        sets = sorted(data["generators"], key=lambda generator: generator["cost"])
        if prune:  # forgets to compare costs
            sets = [
                g
                for g in sets
                if not any(
                    len(h["items"]) > len(g["items"]) and holds(h["items"], g["items"])
                    for h in sets
                )
            ]
        reach = [set().union(*(below[slot] for slot in g["items"])) for g in sets]

        def price(items):
            for g, reached in zip(sets, reach, strict=True):
                if (
                    len(items) <= len(g["items"])
                    and reached.issuperset(items)
                    and holds(g["items"], items)
                ):
                    return g["cost"]
            return None

        return cheapest(pieces_of(data), price)

    return solve


_PRICES = [
    *(cardinality, open_end, concave_cost, variable_sized),
    *(train_delivery, vector_packing),
]
ENTRIES = [
    *(Entry(f"exact {p.__name__}", exactly(p), p.__name__, faulty=False) for p in _PRICES),
    Entry("exact generators", generators(), "generators", faulty=False),
    Entry("exact rejection", exact_rejection, "rejection", faulty=False),
    Entry("one item too many", exactly(cardinality, extra=1), "cardinality"),
    Entry(
        "a full pair is fixed despite the limit", fixing_pairs(cardinality, fills), "cardinality"
    ),
    Entry("the largest item goes free", exactly(open_end, free=max), "open_end"),
    Entry("a full pair is closed", fixing_pairs(open_end, fills), "open_end"),
    Entry("fewest bins, then concave cost", fewest_bins_first(concave_cost), "concave_cost"),
    Entry(
        "a full pair is fixed despite its cost", fixing_pairs(concave_cost, fills), "concave_cost"
    ),
    Entry("fewest bins, then bin cost", fewest_bins_first(variable_sized), "variable_sized"),
    Entry("bin types pruned by unit cost", without_dear_types, "variable_sized"),
    Entry("items below their share are rejected", rejecting_below_share, "rejection"),
    Entry("farthest first, claimed optimal", farthest_first, "train_delivery"),
    Entry("fewest trains, then distance", fewest_bins_first(train_delivery), "train_delivery"),
    Entry("the third dimension is ignored", exactly(vector_packing, axes=2), "vector_packing"),
    Entry(
        "a pair full in one dimension is fixed",
        fixing_pairs(vector_packing, fills_one_axis),
        "vector_packing",
    ),
    Entry("the order is not closed transitively", generators(transitive=False), "generators"),
    Entry("slots are filled greedily", generators(backtrack=False), "generators"),
    Entry("subsets are pruned whatever they cost", generators(prune=True), "generators"),
]
