"""An audit charges what was done. The reference is the workshop's bill, written out here."""

import json
from collections import Counter
from random import Random

import pytest

import setcover_verify as sv
from setcover_verify import testing
from tests.instances import KINDS

BARS = [(14, 9), (10, 4), (12, 11)]  # the last is shorter and dearer than the first
SETS = [({0, 1, 2, 3}, 2), ({0, 1}, 7), ({2, 3}, 4), ({1, 2}, 1)]
TWO = {
    "kind": "rejection",
    "capacity": 10,
    "bin_cost": 5,
    "items": [{"size": 99, "reject_cost": 1}, {"size": 6, "reject_cost": 1}],
}


def job(kind, random):
    sizes = random.sample(range(2, 13 if random.random() < 0.5 else 8), 4)
    items = [{"size": size} for size in sizes]
    data = {"kind": kind, "capacity": 10, "items": items}
    data |= {"cardinality": {"max_items": 2}, "concave_cost": {"costs": [3, 5, 6]}}.get(kind, {})
    for item in items:
        if kind == "rejection":
            data["bin_cost"], item["reject_cost"] = 5, random.randint(1, 7)
        elif kind == "train_delivery":
            item["position"] = random.randint(1, 7)
        elif kind == "vector_packing":
            data["capacity"], item["size"] = [10, 10], [item["size"], random.randint(1, 7)]
    if kind == "variable_sized":
        return {"kind": kind, "items": items, "bins": [{"capacity": c, "cost": w} for c, w in BARS]}
    if kind == "generators":
        listed = [{"items": sorted(held), "cost": cost} for held, cost in SETS]
        return {"kind": kind, "items": [{}] * 4, "generators": listed}
    return data


def charge(data, held, taken):
    """What one bin costs its owner; None if the pieces do not go in."""
    kind, items = data["kind"], [data["items"][k] for k in held]
    if kind == "generators":
        return SETS[taken][1] if set(held) <= SETS[taken][0] else None
    sizes = [item["size"] for item in items]
    if kind == "variable_sized":
        return BARS[taken][1] if sum(sizes) <= BARS[taken][0] else None
    if kind == "vector_packing":
        return 1 if all(sum(axis) <= 10 for axis in zip(*sizes, strict=True)) else None
    if sum(sorted(sizes)[kind == "open_end" :]) > 10 or len(held) > data.get("max_items", 4):
        return None
    if kind == "train_delivery":
        return max(item["position"] for item in items)
    return [3, 5, 6, 6][len(held) - 1] if kind == "concave_cost" else data.get("bin_cost", 1)


def files(data, labels, bins, taken):
    """The plan in each layout, with whether that layout says which bin types were taken."""
    refused = [k for k, label in enumerate(labels) if label < 0]
    typed = [{"items": held, "bin": taken[b]} for b, held in bins.items()]
    yield "json", json.dumps({"patterns": typed, "rejected": refused}), True
    yield "json", json.dumps({"patterns": list(bins.values()), "rejected": refused}), False
    yield "assignment", " ".join(map(str, labels)), False
    lines = [*map(str, bins.values()), f"rejected: {refused}" * bool(refused)]
    yield "bins", "\n".join(lines), False
    yield "table", "item,bin\n" + "".join(f"{k},{b}\n" for k, b in enumerate(labels)), False
    rows = (f"{k},{b},{taken.get(b, '')}\n" for k, b in enumerate(labels))
    yield "table", "item,bin,bin_type\n" + "".join(rows), True
    if data["kind"] == "variable_sized":
        rows = (f"{k},{b},{BARS[taken[b]][0]}\n" for k, b in enumerate(labels))
        yield "table", "item,bar,stock length\n" + "".join(rows), True
        rows = (f"{b},{BARS[taken[b]][0]}\n" for b in labels)
        yield "table", "bar,capacity\n" + "".join(rows), True
    if not refused:
        pieces = {b: ", ".join(f"i={k + 1}" for k in held) for b, held in bins.items()}
        log = (f"Bins of type {taken[b] + 1}: 1\n1 x [{pieces[b]}]\n" for b in bins)
        yield "vpsolver", "".join(log), True


@pytest.mark.parametrize("kind", KINDS)
def test_each_layout_is_charged_the_bill(kind, tmp_path):
    random, seen = Random(kind), Counter()
    choices = range({"variable_sized": len(BARS), "generators": len(SETS)}.get(kind, 1))
    for _ in range(60):
        data = job(kind, random)
        instance = sv.Instance.from_dict(data)
        labels = [random.randint(-(kind == "rejection"), 3) for _ in range(4)]
        bins = {b: [k for k in range(4) if labels[k] == b] for b in labels if b >= 0}
        taken = {b: random.choice(choices) for b in bins}
        fines = sum(data["items"][k]["reject_cost"] for k in range(4) if labels[k] < 0)
        for layout, text, says_types in files(data, labels, bins, taken):
            offers = [
                {charge(data, held, b) for b in ([taken[label]] if says_types else choices)}
                for label, held in bins.items()
            ]
            bill = None if {None} in offers else fines + sum(min(o - {None}) for o in offers)
            (path := tmp_path / "plan").write_text(text)
            first = {} if layout == "vpsolver" else {"first_index": 0}
            solution = sv.read_solution(path, instance, layout=layout, **first)
            verdict = sv.check(sv.audit(instance, solution, time_limit=0).certificate)
            assert (verdict.cost, verdict.status == "invalid") == (bill, bill is None), text
            assert bool(verdict.assumed) == (len(choices) > 1 and not says_types), text
            seen[bill is None] += 1
    assert min(seen[True], seen[False]) >= 20, seen


def test_a_bin_with_one_piece_must_fit_and_is_paid_for():
    instance = sv.Instance.from_dict(TWO)
    assert "overfull by 89" in sv.audit(instance, [[0], [1]]).reason
    packed = sv.audit(instance, {"patterns": [[1]], "rejected": [0], "cost": 6})
    assert (packed.status, packed.cost, packed.best_cost) == ("suboptimal", 6, 2)
    assert sv.audit(instance, sv.solve(instance).solution).status == "optimal"
    with pytest.raises(AssertionError, match="overfull by 89"):
        testing.assert_feasible(instance, [[0], [1]])
    with pytest.raises(AssertionError, match="costs 6"):
        testing.assert_optimal(instance, {"patterns": [[1]], "rejected": [0]})


def test_chosen_sets_serve_smaller_items(tmp_path):
    data = {"kind": "generators", "items": [{}, {}, {}], "order": [[0, 1], [1, 2]]}
    data["generators"] = [{"items": [0, 0], "cost": 3}, {"items": [1], "cost": 2}]
    instance = sv.Instance.from_dict(data)
    for chosen, cost in ("0 1", 5), ("0 0", 6), ("1 1 1", None):
        (path := tmp_path / "sets").write_text(chosen)
        solution = sv.read_solution(path, instance, layout="sets", first_index=0)
        assert sv.audit(instance, solution).cost == cost


@pytest.mark.parametrize(
    ("rows", "message"),
    [("0,1,13,", "no bin type has"), ("0,1,10,0", "type 0 lacks"), ("0,1,14,", "several costs")],
)
def test_a_stated_length_must_name_one_bar(rows, message, tmp_path):
    bars = [{"capacity": c, "cost": w} for c, w in [*BARS, (14, 1)]]
    instance = sv.Instance.from_dict(
        {"kind": "variable_sized", "bins": bars, "items": [{"size": 3}]}
    )
    (path := tmp_path / "plan.csv").write_text(f"item,bar,stock length,bin_type\n{rows}\n")
    with pytest.raises(sv.InputError, match=message):
        sv.read_solution(path, instance, first_index=0)
