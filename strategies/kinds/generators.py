"""Kind generators: set systems and costs that respect a partial order."""

from itertools import combinations
from random import Random

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from setcover_verify.model.instance import Instance

from ..draft import DEFAULT_SIZE, MAX_COST, fit_total
from ..options import require_switches, require_whole, size_range
from ..orders import PartialOrder, draw_order
from ..sizes import cut
from ..tape import Tape

Sets = list[tuple[list[int], int]]

MOST_TYPES = 30
MOST_GENERATORS = 40
# The paper's own case, from `search`: with unit costs on the chain 0 > 1 > 2 > …, these need 3 sets
# while their LP is below 2.
CHAIN_CORES = (
    ((0, 3), (1, 2), (1, 5, 7, 8), (2, 4, 7, 8), (2, 5, 6, 7), (3, 4, 5, 6)),
    ((0, 1), (0, 6, 7, 8), (1, 4, 7, 9), (2, 3, 6, 9), (2, 4, 5)),
    (
        (0, 1, 2),
        (0, 3, 4, 7, 8),
        (0, 3, 5, 6, 8),
        (0, 4, 5, 6, 7),
        (1, 2, 5, 7, 8),
        (1, 3, 4, 5, 6),
    ),
    ((0, 5, 9), (0, 7, 8), (1, 2, 6), (1, 2, 7, 9), (1, 3, 4), (3, 5, 6, 7, 8)),
)


def set_systems(
    *,
    order: PartialOrder | st.SearchStrategy[PartialOrder] | None = None,
    min_size: int = 0,
    max_size: int | None = None,
    max_width: int | None = None,
    max_set_size: int = 6,
    max_demand: int | None = None,
    max_cost: int = MAX_COST,
    places: int = 0,
    float_exact: bool = False,
) -> st.SearchStrategy[Instance]:
    """Instances of kind generators that have a cover.

    Args:
        order: the items' order, or a strategy for it. By default it is random, of width at most
            `max_width`. For plain set cover, use `set_covers`.
        min_size, max_size: bounds on the number of items, counted with their demands.
        max_set_size: the most slots of a generator.
        max_demand: the largest demand of one item.
        max_cost: the largest cost; 1 gives unit costs.
        places: the decimal point of the costs moves left by up to so many places.
        float_exact: only costs that a float holds exactly, and so their sums.
    """
    if isinstance(order, st.SearchStrategy):
        return order.flatmap(
            lambda drawn: set_systems(
                order=drawn,
                min_size=min_size,
                max_size=max_size,
                max_width=max_width,
                max_set_size=max_set_size,
                max_demand=max_demand,
                max_cost=max_cost,
                places=places,
                float_exact=float_exact,
            )
        )
    limits = min_size, max_size, max_width, max_set_size, max_demand, max_cost
    return systems(order, *limits, places, float_exact)


def systems(
    order: PartialOrder | None,
    min_size: int,
    max_size: int | None,
    max_width: int | None,
    max_set_size: int,
    max_demand: int | None,
    max_cost: int,
    places: int = 0,
    float_exact: bool = False,
    plain: bool = False,
) -> st.SearchStrategy[Instance]:
    """`plain` leaves out the order, and repeated slots."""
    if order is not None and (not isinstance(order, PartialOrder) or max_width is not None):
        raise InvalidArgument(f"order={order!r} must be a PartialOrder, and without a max_width")
    least, most = size_range(min_size, max_size, max(DEFAULT_SIZE, order.size if order else 0))
    for name, value in [("max_width", max_width), ("max_demand", max_demand)]:
        require_whole(name, 1 if value is None else value, 1)
    require_whole("max_set_size", max_set_size, 1, 30)
    require_whole("max_cost", max_cost, 1, 10**100)
    require_whole("places", places, 0, 100)
    require_switches({"float_exact": float_exact})
    max_cost = min(max_cost, max(1, 2**52 // (most + 1))) if float_exact else max_cost
    top_demand = max_demand or max(1, most)
    fewest_types = -(-least // top_demand)
    most_types = order.size if order else min(most, max(MOST_TYPES, min(fewest_types, 100)))
    if not fewest_types <= most_types <= most:
        raise InvalidArgument(
            f"{most_types} items with demands from 1 to {top_demand} cannot total "
            f"from min_size={least} to max_size={most}"
        )

    @st.composite
    def instances(draw: st.DrawFn) -> Instance:
        tape = Tape(draw)
        random, total = tape.random, tape.plan_count(least, most)
        types = total if random.random() < 0.6 else random.randint(min(total, 1), total)
        types = max(fewest_types, min(types, most_types))
        core = random.choice(CHAIN_CORES)
        size = 1 + max(map(max, core))
        fits = least <= size <= min(most_types, total) and max(map(len, core)) <= max_set_size
        ranks = random.sample(range(size), size) if random.random() < 0.5 else list(range(size))
        if plain:
            drawn, ranks = PartialOrder(tape.number(fewest_types, most_types, total)), []
        elif order is None and fits and random.random() < 0.08:
            drawn = draw_order(tape, total := size, fewest_types, most_types, max_width, ranks)
        else:
            drawn, ranks = order or draw_order(tape, types, fewest_types, most_types, max_width), []
        planned = cut(random, max(total, drawn.size), drawn.size) if drawn.size else []
        if tape.number(0, 1, sum(planned) > drawn.size):  # one draw does for unit demands
            planned = [tape.number(1, top_demand, demand) for demand in planned]
        else:
            planned = [1] * drawn.size
        demands = _within(planned, least, most, top_demand)
        shift = tape.number(0, places, random.randint(1, places)) if places else 0
        unit = (2 if float_exact else 10) ** shift
        if ranks:
            sets = [([ranks.index(size - 1 - slot) for slot in slots], 1) for slots in core]
        else:
            sets = _plan_generators(random, drawn, demands, max_set_size, max_cost)
        generators = _draw_generators(tape, drawn, sets, max_set_size, max_cost)
        if plain:
            generators = [(sorted(set(slots)), cost) for slots, cost in generators]
        return Instance.from_dict(
            {
                "kind": "generators",
                "items": [{"demand": demand} for demand in demands],
                "order": drawn.pairs,
                "generators": [
                    {"items": slots, "cost": cost if unit == 1 else f"{cost}/{unit}"}
                    for slots, cost in generators
                ],
            }
        )

    return instances()


def _within(demands: list[int], least: int, most: int, top: int) -> list[int]:
    demands = fit_total(demands, 0, most)
    for item, demand in enumerate(demands):
        demands[item] = min(top, demand + max(0, least - sum(demands)))
    return demands


def _plan_generators(
    random: Random, order: PartialOrder, demands: list[int], most_slots: int, max_cost: int
) -> Sets:
    if not order.size:
        return []
    sets = _plan_sets(random, demands, most_slots)[:MOST_GENERATORS]
    random.shuffle(sets)
    if order.pairs and random.random() < 0.35:
        # Only a partition, with larger slots: decoys would offer a way round the replacements.
        pieces = _pieces(random, demands, most_slots)
        width = most_slots if len(pieces) <= most_slots else min(most_slots, random.randint(2, 4))
        parts = (sorted(pieces[k : k + width]) for k in range(0, len(pieces), width))
        sets = [_larger_slots(random, order, part) for part in parts][:MOST_GENERATORS]
    # Costs near the sets' sizes make many covers cost about the same.
    rate, noise = random.choice([(0, 0), (0, 0), (1, 1), (3, 1), (10, 4), (0, 10), (0, max_cost)])
    return [(slots, 1 + rate * len(slots) + random.randint(0, noise)) for slots in sets]


def _larger_slots(random: Random, order: PartialOrder, pieces: list[int]) -> list[int]:
    """If possible, such that giving each piece the first slot that holds it leaves one without."""
    above = [[slot for slot in range(order.size) if order.replaces(i, slot)] for i in pieces]
    for _ in range(20):
        free = list(slots := sorted(map(random.choice, above)))
        for holders in above:
            if (first := next((slot for slot in free if slot in holders), None)) is None:
                return slots
            free.remove(first)
    return slots


def _draw_generators(
    tape: Tape, order: PartialOrder, sets: Sets, most_slots: int, max_cost: int
) -> Sets:
    if not order.size:
        return []
    generators, planned = [], [(cost,) for _, cost in sets]
    for position, (cost,) in enumerate(tape.rows([(1, max_cost)], planned, 0, MOST_GENERATORS)):
        wanted = [(slot,) for slot in sets[position][0]] if position < len(sets) else []
        # Slots beyond the last item are dropped, so that an item can be deleted on its own.
        drawn = tape.rows([(0, max(order.size, MOST_TYPES) - 1)], wanted, 1, most_slots)
        if slots := sorted(slot for (slot,) in drawn if slot < order.size):
            generators.append((slots, cost))
    offered = {slot for slots, _ in generators for slot in slots}
    dearest = max((cost for _, cost in generators), default=1)
    for item in range(order.size):
        if not any(order.replaces(item, slot) for slot in offered):
            generators.append(([item], dearest))
    return generators


def _pieces(random: Random, demands: list[int], most_slots: int) -> list[int]:
    pieces = [item for item, demand in enumerate(demands) for _ in range(min(demand, most_slots))]
    random.shuffle(pieces)
    return pieces


def _plan_sets(random: Random, demands: list[int], most_slots: int) -> list[list[int]]:
    pieces = _pieces(random, demands, most_slots)
    width = min(most_slots, len(pieces), random.randint(2, max(2, len(pieces) // 2)))
    chance = random.random()
    if chance < 0.2 and width > 1:
        # Triangles: each costs 3/2 in the LP but 2 in a cover, so two of them open a whole gap.
        groups = [pieces[start : start + 3] for start in range(0, len(pieces), 3)]
        return [list(pair) for group in groups for pair in combinations(group, min(2, len(group)))]
    sets = []
    if chance < 0.7:  # an exact cover, hidden among decoys that are as large or larger
        sets = [pieces[start : start + width] for start in range(0, len(pieces), width)]
    for _ in range(random.randint(1, min(len(pieces), 10))):
        size = min(most_slots, len(pieces), max(1, width + random.choice([-1, 0, 0, 1])))
        repeats = random.random() < 0.15
        sets.append(random.choices(pieces, k=size) if repeats else random.sample(pieces, size))
    return sets
