"""The nine kinds by their definitions, on JSON forms. Shares no code with the package."""

from fractions import Fraction
from functools import cache
from itertools import product


def exact(value):
    return value if type(value) is int else Fraction(str(value))


def demands_of(data):
    return tuple(item.get("demand", 1) for item in data["items"])


def pieces_of(multiset):
    if isinstance(multiset, dict):
        return [int(item) for item, copies in multiset.items() for _ in range(copies)]
    return list(multiset)


def at_or_below(data):
    """The pairs (smaller, larger) of a `generators` instance."""
    items = range(len(data["items"]))
    pairs = {(i, i) for i in items} | {(low, high) for high, low in data.get("order", [])}
    for middle, low, high in product(items, repeat=3):
        if (low, middle) in pairs and (middle, high) in pairs:
            pairs.add((low, high))
    return pairs


def dominated(pieces, slots, pairs):
    if len(pieces) > len(slots):
        return False
    return not pieces or any(
        dominated(pieces[1:], slots[:k] + slots[k + 1 :], pairs)
        for k, slot in enumerate(slots)
        if (pieces[0], slot) in pairs and slot not in slots[:k]
    )


def cost(data, pieces):
    """The cheapest way to realise a list of items; None if there is none."""
    kind, items = data["kind"], [data["items"][piece] for piece in pieces]
    if kind == "generators":
        pairs = at_or_below(data)
        offers = [
            exact(generator.get("cost", 1))
            for generator in data["generators"]
            if dominated(list(pieces), pieces_of(generator["items"]), pairs)
        ]
        return min(offers, default=None)
    if kind == "vector_packing":
        fits = all(
            sum(exact(item["size"][axis]) for item in items) <= exact(room)
            for axis, room in enumerate(data["capacity"])
        )
        return 1 if fits else None
    sizes = [exact(item["size"]) for item in items]
    if kind == "variable_sized":
        offers = [exact(b["cost"]) for b in data["bins"] if sum(sizes) <= exact(b["capacity"])]
        return min(offers, default=None)
    fits = sum(sizes) <= exact(data["capacity"])
    if kind == "open_end":
        fits = all(sum(sizes) - size <= exact(data["capacity"]) for size in sizes)
    if kind == "cardinality":
        fits = fits and len(items) <= data["max_items"]
    if kind == "rejection":
        offers = [exact(data.get("bin_cost", 1))] * fits
        return min(
            offers + [exact(i["reject_cost"]) for i in items if len(items) == 1], default=None
        )
    if not fits:
        return None
    if kind == "concave_cost":
        return exact([0, *data["costs"]][min(len(items), len(data["costs"]))])
    if kind == "train_delivery":
        return max((exact(item["position"]) for item in items), default=0)
    return 1


def patterns(data, caps=None):
    """{counts: cost} for each non-empty pattern within the caps, by default the demands."""
    found = {}
    for counts in product(*(range(cap + 1) for cap in caps or demands_of(data))):
        pieces = [item for item, copies in enumerate(counts) for _ in range(copies)]
        if pieces and (price := cost(data, pieces)) is not None:
            found[counts] = price
    return found


def optimum(data):
    """None if no cover exists."""
    listed = patterns(data)

    @cache
    def cheapest(left):
        if not any(left):
            return 0
        first = next(item for item, copies in enumerate(left) if copies)
        offers = []
        for counts, price in listed.items():
            if counts[first]:
                rest = tuple(a - b for a, b in zip(left, counts, strict=True))
                if min(rest) >= 0 and (value := cheapest(rest)) is not None:
                    offers.append(price + value)
        return min(offers, default=None)

    return cheapest(demands_of(data))


def lp_optimum(data):
    """A float. Slots of generators may repeat an item beyond its demand; bins may not."""
    from scipy.optimize import linprog

    demands = demands_of(data)
    if not any(demands):
        return 0
    if data["kind"] == "generators":
        pairs, listed = at_or_below(data), {}
        for generator in data["generators"]:
            fillings = {(0,) * len(demands)}
            for slot in pieces_of(generator["items"]):
                fillings = {
                    (*counts[:low], counts[low] + 1, *counts[low + 1 :])
                    for counts in fillings
                    for low, high in pairs
                    if high == slot
                }
            price = exact(generator.get("cost", 1))
            listed |= {counts: min(price, listed.get(counts, price)) for counts in fillings}
    else:
        listed = patterns(data)
    rows = [[-counts[item] for counts in listed] for item in range(len(demands))]
    return linprog([float(c) for c in listed.values()], rows, [-d for d in demands]).fun


def solution_cost(data, solution, allow_surplus=True, in_certificate=False):
    """What a solution in JSON form costs as it is stated; None if it is not valid.

    Only inside a certificate may a piece that is alone, with no `bin`, stand for its rejection.
    """
    solution = solution if isinstance(solution, dict) else {"patterns": solution}
    known, covered, total = range(len(data["items"])), [], 0
    for use in solution["patterns"]:
        use = use if isinstance(use, dict) and "items" in use else {"items": use}
        pieces, times = pieces_of(use["items"]), int(exact(use.get("count", 1)))
        if any(piece not in known for piece in pieces):
            return None
        if data["kind"] == "rejection" and not in_certificate:
            use = {"bin": 0} | use
        price = _stated_cost(data, pieces, use["bin"]) if "bin" in use else cost(data, pieces)
        if price is None:
            return None
        total += price * times
        covered += [(piece, times) for piece in pieces]
    for piece in pieces_of(solution.get("rejected", [])):
        if data["kind"] != "rejection" or piece not in known:
            return None
        total += exact(data["items"][piece]["reject_cost"])
        covered.append((piece, 1))
    for item, demand in enumerate(demands_of(data)):
        got = sum(times for piece, times in covered if piece == item)
        if got < demand or (got > demand and not allow_surplus):
            return None
    if solution.get("unknown") or exact(solution.get("cost", total)) != total:
        return None
    return total


def _stated_cost(data, pieces, number):
    key = {"generators": "generators", "variable_sized": "bins"}.get(data["kind"])
    if key:
        chosen = data[key][number : number + 1] if number >= 0 else []
        return cost(data | {key: chosen}, pieces)
    if number != 0:
        return None
    if data["kind"] == "rejection":
        return cost(data | {"kind": "bin_packing"}, pieces) and exact(data.get("bin_cost", 1))
    return cost(data, pieces)
