"""Whether a verdict is true, by brute force on the certificate's JSON."""

import json
import re
from fractions import Fraction
from functools import lru_cache
from math import isclose, prod

from tests import brute_force
from tests.kernel import theory

MOST_MULTISETS = 300


def _plain(value, key=None):
    """Numerals as the whole numbers or fractions that they spell."""
    if isinstance(value, dict):
        return {k: _plain(v, k) for k, v in value.items()}
    if isinstance(value, list):
        return [_plain(entry, key) for entry in value]
    if isinstance(value, bool) or key in ("kind", "name", "method", "unknown", "material", "unit"):
        return value
    number = Fraction(str(value))
    return int(number) if number.denominator == 1 else str(number)


def _pieces(value):
    """How many pieces brute force would expand the counts in a value to."""
    if isinstance(value, list):
        return sum(map(_pieces, value))
    if isinstance(value, dict):
        return sum(v if k.lstrip("-").isdigit() else _pieces(v) for k, v in value.items())
    return 0


def within_reach(instance):
    return prod(demand + 1 for demand in brute_force.demands_of(instance)) <= MOST_MULTISETS


@lru_cache(maxsize=20_000)
def _optimum(text):
    return brute_force.optimum(json.loads(text))


@lru_cache(maxsize=20_000)
def _lp_optimum(text):
    """None where floating point cannot be relied on."""
    data = json.loads(text)
    costs = brute_force.patterns(data).values()
    values = (cost for part in theory.parts(data) for cost in theory.cost_values(part))
    if all(cost < 10**6 for cost in (*costs, *values)):
        return brute_force.lp_optimum(data)
    return None


def _chosen(value, *keys):
    return _plain({key: value[key] for key in keys if key in value})


def _bins_from_stock(given):
    """Brute force takes them one by one."""
    if set(brute_force.stocks(given["instance"])) == {None}:
        return 0
    return sum(map(int, re.findall(r'"count": (\d+)', json.dumps(given))))


def _require_shortage(data, reason):
    """More stock would help the material that is named, and what is said to be short is."""
    named = re.search(r"of material '(\w+)'", reason)
    part = data | {"items": [i for i in data["items"] if i.get("material") == (named and named[1])]}
    if claim := re.search(r"at least (\d+) bins are needed, and there are (\d+)", reason):
        unlimited = {key: value for key, value in part.items() if key != "stock"}
        assert brute_force.optimum(unlimited) >= int(claim[1]) > int(claim[2]) == data["stock"]
        return
    count, least = re.search(r"(\d+) piece\(s\) of (\S+) or more", reason).groups()
    part["items"] = [i for i in part["items"] if Fraction(i["size"]) >= Fraction(least)]
    assert sum(brute_force.demands_of(part)) == int(count)
    assert brute_force.optimum(part) is None
    ample = [b | {"stock": int(count)} for b in part["bins"]]
    assert brute_force.optimum(part | {"bins": ample}) is not None


def require_true(certificate, verdict):
    """Raises AssertionError if the verdict is false. Returns False if that is out of reach."""
    given = _chosen(certificate, "instance", "cover", "audit")
    given["parts"] = [
        _chosen(p, "order", "rounding") for p in certificate.get("parts", [certificate])
    ]
    data = given["instance"]
    if not within_reach(data) or _pieces(given) > 1000 or _bins_from_stock(given) > 1000:
        return False
    optimum = _optimum(json.dumps(data))
    if verdict.status == "infeasible":
        assert optimum is None
        if "shortage" in certificate:
            _require_shortage(data, verdict.reason)
        return True
    audit = given.get("audit") or {"solution": given["cover"], "allow_surplus": False}
    cost = brute_force.solution_cost(data, audit["solution"], audit["allow_surplus"], True)
    assert verdict.cost == cost
    assert (verdict.status == "invalid") == (cost is None)
    if cost is None:
        return True
    best = min(cost, brute_force.solution_cost(data, given["cover"], False, True))
    assert verdict.lp_bound <= verdict.lower_bound <= optimum <= best
    assert verdict.best_cost == (best if "audit" in given else None)
    assert {"optimal": cost == optimum, "suboptimal": best < cost, "feasible": True}[verdict.status]
    if (lp := _lp_optimum(json.dumps(data))) is not None:
        assert verdict.lp_bound <= lp + 1e-6
        assert verdict.lp_value is None or isclose(verdict.lp_value, lp, abs_tol=1e-6)
    if verdict.theorem_bound is not None:
        _require_theorem(given, verdict, lp)
    elif verdict.factor is not None:
        assert cost <= verdict.factor * optimum
    return True


def _require_theorem(given, verdict, lp):
    bound, factor = 0, 1
    for types, part in zip(theory.parts(given["instance"]), given["parts"], strict=True):
        if "epsilon" in part.get("rounding", {}):
            bound += theory.largest_cost(types)
            factor = 1 + Fraction(part["rounding"]["epsilon"])
            types = theory.with_rounded_costs(types, factor - 1)
        assert len(part["order"]["chains"]) == theory.width(types)
        bound += theory.theorem_bound(types, part["order"]["chains"])
    assert verdict.theorem_bound == bound
    assert (verdict.factor or 1) == factor
    if verdict.run_bound is not None:
        assert verdict.cost <= factor * verdict.lp_bound + verdict.run_bound
        assert verdict.run_bound <= verdict.theorem_bound
    if verdict.within_bound is not None and lp is not None:
        excess = verdict.cost - factor * Fraction(lp) - verdict.theorem_bound
        assert excess <= 1e-6 * factor if verdict.within_bound else excess > -1e-6
