"""The baseline: each kind as one would write it with `lists(integers())`."""

from fractions import Fraction

from hypothesis import strategies as st

import setcover_verify as sv

COSTS = st.integers(1, 100)


def _items(max_size=12, **fields):
    return st.lists(st.fixed_dictionaries(fields), max_size=max_size)


def _bin_packings(numbers):
    capacity = 10**18 if numbers == "huge" else 100
    unit = Fraction(1, 100) if numbers == "decimals" else 1
    return st.lists(st.integers(1, capacity), max_size=16).map(
        lambda sizes: {"capacity": capacity * unit, "items": [{"size": s * unit} for s in sizes]}
    )


@st.composite
def _generators(draw):
    demands = draw(st.lists(st.integers(1, 2), min_size=1, max_size=6))
    item = st.integers(0, len(demands) - 1)
    sets = st.fixed_dictionaries({"items": st.lists(item, min_size=1, max_size=6), "cost": COSTS})
    singles = [{"items": [i], "cost": 100} for i in range(len(demands))]
    return {
        "items": [{"demand": demand} for demand in demands],
        "order": [sorted(pair, reverse=True) for pair in draw(st.lists(st.tuples(item, item)))],
        "generators": draw(st.lists(sets)) + singles,
    }


def instances(kind, numbers):
    size = st.integers(1, 100)
    base = {"capacity": st.just(100), "items": _items(size=size)}
    steps = st.lists(COSTS, min_size=1, max_size=6).map(lambda s: sorted(s, reverse=True))
    types = st.lists(st.fixed_dictionaries({"capacity": size, "cost": COSTS}), max_size=3)
    fields = {
        "cardinality": base | {"max_items": st.integers(1, 6)},
        "open_end": base,
        "concave_cost": base
        | {"costs": steps.map(lambda s: [sum(s[: k + 1]) for k in range(len(s))])},
        "variable_sized": {
            "bins": st.builds(lambda rest, w: [{"capacity": 100, "cost": w}, *rest], types, COSTS),
            "items": base["items"],
        },
        "rejection": base | {"bin_cost": COSTS, "items": _items(size=size, reject_cost=COSTS)},
        "train_delivery": base | {"items": _items(size=size, position=COSTS)},
        "vector_packing": {
            "capacity": st.just([100] * 3),
            "items": _items(size=st.tuples(*[st.integers(0, 100)] * 3)),
        },
    }
    special = {"bin_packing": _bin_packings(numbers), "generators": _generators()}
    data = special[kind] if kind in special else st.fixed_dictionaries(fields[kind])
    return data.map(lambda data: sv.Instance.from_dict(data | {"kind": kind}))
