"""Small instances of every kind whose order is total, in JSON form."""

from hypothesis import strategies as st


@st.composite
def totally_ordered(draw):
    count = draw(st.integers(0, 4))
    sizes, extras = (
        sorted(draw(st.lists(st.integers(0, 10), min_size=count, max_size=count))) for _ in range(2)
    )
    ranks = draw(st.permutations(range(count)))
    rows = [(sizes[rank], extras[rank], draw(st.integers(0, 3))) for rank in ranks]
    plain = [{"size": size, "demand": demand} for size, _, demand in rows]

    def having(key):
        return [item | {key: row[1]} for item, row in zip(plain, rows, strict=True)]

    ranked = sorted(range(count), key=ranks.__getitem__)
    slots = st.lists(st.sampled_from(ranked), max_size=4) if count else st.just([])
    generator = st.fixed_dictionaries({"items": slots, "cost": st.sampled_from([1, 3, "1/2", 0])})
    forms = {
        "bin_packing": {},
        "open_end": {},
        "cardinality": {"max_items": 2},
        "concave_cost": {"costs": [3, 5, 6]},
        "rejection": {"bin_cost": 6, "items": having("reject_cost")},
        "train_delivery": {"items": having("position")},
        "vector_packing": {
            "capacity": [10, 12],
            "items": [{"size": [a, b], "demand": demand} for a, b, demand in rows],
        },
        "variable_sized": {"bins": [{"capacity": 10, "cost": 2}, {"capacity": 6, "cost": "1.1"}]},
        "generators": {
            "items": [{"demand": demand} for *_, demand in rows],
            "order": [[ranked[k + 1], ranked[k]] for k in range(count - 1)],
            "generators": [
                {"items": ranked[-1:], "cost": 4},
                *draw(st.lists(generator, max_size=3)),
            ],
        },
    }
    kind = draw(st.sampled_from(list(forms)))
    capacity = {} if kind in ("variable_sized", "generators") else {"capacity": 10}
    return {"kind": kind, "items": plain} | capacity | forms[kind]
