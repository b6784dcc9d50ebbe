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


def _holds(data, capacity, items):
    """The saw trims the bar once, and cuts between each piece and the next."""
    cuts = (len(items) - 1) * exact(data.get("kerf", 0))
    length = sum(exact(item["size"]) for item in items) + cuts
    return length <= exact(capacity) - exact(data.get("trim", 0))


def stocks(data):
    """How many bins of each type there are; None for any number."""
    return tuple(b.get("stock") for b in data.get("bins", [data]))


def offers(data, pieces):
    """{bin type: cost} for the types that hold the pieces, whatever their stock."""
    if data["kind"] != "variable_sized":
        return {} if (price := cost(data, pieces)) is None else {0: price}
    items = [data["items"][piece] for piece in pieces]
    materials = {item.get("material") for item in items}
    return {
        number: exact(b.get("cost", b["capacity"]))
        for number, b in enumerate(data["bins"])
        if len(materials) <= 1
        and ("material" not in b or materials <= {b["material"]})
        and _holds(data, b["capacity"], items)
    }


def cost(data, pieces):
    """The cheapest way to realise a list of items; None if there is none."""
    kind, items = data["kind"], [data["items"][piece] for piece in pieces]
    if kind == "generators":
        pairs = at_or_below(data)
        prices = [
            exact(generator.get("cost", 1))
            for generator in data["generators"]
            if dominated(list(pieces), pieces_of(generator["items"]), pairs)
        ]
        return min(prices, default=None)
    if kind == "vector_packing":
        fits = all(
            sum(exact(item["size"][axis]) for item in items) <= exact(room)
            for axis, room in enumerate(data["capacity"])
        )
        return 1 if fits else None
    if kind == "variable_sized":
        in_stock = (w for k, w in offers(data, pieces).items() if stocks(data)[k] != 0)
        return min(in_stock, default=None)
    fits = _holds(data, data["capacity"], items) and len({i.get("material") for i in items}) <= 1
    if kind == "open_end":
        sizes = [exact(item["size"]) for item in items]
        fits = all(sum(sizes) - size <= exact(data["capacity"]) for size in sizes)
    if kind == "cardinality":
        fits = fits and len(items) <= data["max_items"]
    if kind == "rejection":
        prices = [exact(data.get("bin_cost", 1))] * fits
        return min(
            prices + [exact(i["reject_cost"]) for i in items if len(items) == 1], default=None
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


def _typed_patterns(data):
    """(counts, bin type, cost) for each way to fill one bin."""
    if set(stocks(data)) == {None}:
        return [(counts, 0, price) for counts, price in patterns(data).items()]
    return [
        (counts, number, price)
        for counts in patterns(data)
        for number, price in offers(data, pieces_of(dict(enumerate(counts)))).items()
    ]


def _one_fewer(stock, number):
    """The stock once a bin of that type is taken; None if there is none to take."""
    if stock[number] is None:
        return stock
    return (*stock[:number], stock[number] - 1, *stock[number + 1 :]) if stock[number] else None


def optimum(data):
    """None if no cover exists."""
    listed = _typed_patterns(data)

    @cache
    def cheapest(left, stock):
        if not any(left):
            return 0
        first = next(item for item, copies in enumerate(left) if copies)
        totals = []
        for counts, number, price in listed:
            if counts[first] and (fewer := _one_fewer(stock, number)):
                rest = tuple(a - b for a, b in zip(left, counts, strict=True))
                if min(rest) >= 0 and (value := cheapest(rest, fewer)) is not None:
                    totals.append(price + value)
        return min(totals, default=None)

    # A bin for each piece cannot run out, and counting it down would multiply the states.
    pieces = sum(demands_of(data))
    scarce = tuple(n if n is not None and n < pieces else None for n in stocks(data))
    return cheapest(demands_of(data), scarce)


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
        columns = [(counts, 0, price) for counts, price in listed.items()]
    else:
        columns = _typed_patterns(data)
    rows = [[-counts[item] for counts, _, _ in columns] for item in range(len(demands))]
    limited = {k: stock for k, stock in enumerate(stocks(data)) if stock is not None}
    rows += [[int(number == k) for _, number, _ in columns] for k in limited]
    sides = [-d for d in demands] + list(limited.values())
    return linprog([float(price) for _, _, price in columns], rows, sides).fun


def solution_cost(data, solution, allow_surplus=True, in_certificate=False):
    """What a solution in JSON form costs as it is stated; None if it is not valid.

    Only inside a certificate may a piece that is alone, with no `bin`, stand for its rejection.
    """
    solution = solution if isinstance(solution, dict) else {"patterns": solution}
    known, covered, total, bins = range(len(data["items"])), [], 0, []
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
        bins.append((pieces, use.get("bin"), times))
    if set(stocks(data)) != {None} and (total := _from_stock(data, bins)) is None:
        return None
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


def _from_stock(data, bins):
    """The least cost over all ways to take each bin from the stock; None if there is no way."""
    totals = {stocks(data): 0}
    for pieces, stated, times in bins:
        choices = [(k, w) for k, w in offers(data, pieces).items() if stated in (None, k)]
        for _ in range(times):
            before, totals = totals, {}
            for (stock, total), (number, price) in product(before.items(), choices):
                if fewer := _one_fewer(stock, number):
                    totals[fewer] = min(total + price, totals.get(fewer, total + price))
    return min(totals.values(), default=None)


def _stated_cost(data, pieces, number):
    if data["kind"] == "variable_sized":
        return offers(data, pieces).get(number)
    if data["kind"] == "generators":
        chosen = data["generators"][number : number + 1] if number >= 0 else []
        return cost(data | {"generators": chosen}, pieces)
    if number != 0:
        return None
    if data["kind"] == "rejection":
        return cost(data | {"kind": "bin_packing"}, pieces) and exact(data.get("bin_cost", 1))
    return cost(data, pieces)
