"""Shorthand for certificates written by hand."""

import json
from pathlib import Path

import pytest

from setcover_verify import CertificateError, Instance, check
from setcover_verify.kernel.certificate import derive
from setcover_verify.kernel.verdict import claim_of

STORED = Path(__file__).resolve().parents[2] / "certificates"


def stored(name):
    return json.loads((STORED / "corpus" / f"{name}.json").read_text(encoding="utf-8"))


def packing(capacity, *items, kind="bin_packing", **settings):
    """An item is (size, demand), and then its position or rejection cost if the kind has one."""
    keys = ("size", "demand", "position" if kind == "train_delivery" else "reject_cost")
    listed = [dict(zip(keys, item, strict=False)) for item in items]
    if kind == "variable_sized":
        bins = [{"capacity": room, "cost": cost} for room, cost in capacity]
        return {"kind": kind, "bins": bins, "items": listed}
    return {"kind": kind, "capacity": capacity, **settings, "items": listed}


def shop(bins, *items, **settings):
    """A bin is (capacity, cost, stock, material), and an item (size, demand, material)."""

    def objects(keys, rows):
        return [{k: v for k, v in zip(keys, row, strict=False) if v is not None} for row in rows]

    listed = objects(("size", "demand", "material"), items)
    if isinstance(bins, int):
        return {"kind": "bin_packing", "capacity": bins, "items": listed} | settings
    types = objects(("capacity", "cost", "stock", "material"), bins)
    return {"kind": "variable_sized", "bins": types, "items": listed} | settings


def system(demands, *generators, order=()):
    """A generator is (slots, cost)."""
    return {
        "kind": "generators",
        "order": [list(pair) for pair in order],
        "generators": [{"items": slots, "cost": cost} for slots, cost in generators],
        "items": [{"demand": demand} for demand in demands],
    }


def use(items, count):
    return {"items": items, "count": count}


def dual(scale, *values):
    return {"scale": scale, "values": list(values)}


def step(rule, vector=None, **keys):
    """`vector` is the dual's scale followed by its values."""
    return {"rule": rule, **keys} | ({} if vector is None else {"dual": dual(*vector)})


def evidence(instance, **parts):
    return {"format": "setcover-verify-certificate", "version": 1, "instance": instance, **parts}


def second(certificate):
    return certificate | {"version": 2}


def singletons(instance):
    return [use([i], item.get("demand", 1)) for i, item in enumerate(instance["items"])]


def trivial(instance, **parts):
    """Evidence with a bin for each piece and a zero dual, unless `parts` has others."""
    types = Instance.from_dict(instance).merged()[0]
    basics = {"cover": singletons(instance), "dual": dual(1, *[0] * len(types.demands))}
    return evidence(instance, **basics | parts)


def proving(instance, bound, *steps, **parts):
    return trivial(instance, proof={"bound": bound, "steps": list(steps)}, **parts)


def accepted(certificate):
    """The verdict of `check` once the claim is whatever the kernel derives."""
    return check(certificate | {"claim": claim_of(derive(certificate))})


def assert_rejected(certificate, named, *parts, judge=derive):
    """It is rejected at the step `named`, by a message that holds each of `parts`."""
    with pytest.raises(CertificateError) as caught:
        judge(certificate)
    assert caught.value.step == named, caught.value
    for part in parts:
        assert part in str(caught.value)
