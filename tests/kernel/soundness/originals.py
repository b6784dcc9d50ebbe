"""Valid certificates of every sort, on instances that brute force can judge."""

import json
from random import Random

import setcover_verify as sv
from setcover_verify.evidence.json_form import as_json
from setcover_verify.evidence.result import unfit_item
from setcover_verify.kernel.bounds.columns import Listed, Slots
from setcover_verify.kernel.bounds.dominance import supersedes
from setcover_verify.kernel.bounds.duals import Totals
from setcover_verify.kernel.bounds.pricing import patterns_within
from setcover_verify.optimum.proofs.branching import refute_over
from tests import brute_force
from tests.kernel.bounds import test_counts
from tests.kernel.bounds.test_tree import ACCEPTED
from tests.kernel.rounding.test_rounds import three_rounds, with_epsilon, with_tiny
from tests.kernel.test_parts import PARTS, SHORTAGES
from tests.kernel.tiny import ALL_KINDS, JOB_KINDS, draw, job
from tests.kernel.writing import STORED, proving, step

from .truth import within_reach

STOCKED = {"bin_packing": 2, "cardinality": 1, "variable_sized": 6}  # shares of the jobs


def _splits(types, demands, budget, random):
    """A proof by splits alone, with as few cases as dominance allows."""
    zeros = [0] * len(demands)
    if budget < 0:
        return [step("dual", [1, *zeros])]
    item = random.choice([item for item, demand in enumerate(demands) if demand])
    listed = patterns_within(types, zeros, 1, demands, budget, item)
    cases = list(listed)
    for pattern in listed:
        others = [case for case in cases if case != pattern]
        fewer = (
            any(listed[case] <= listed[p] and supersedes(types, case, p) for case in others)
            for p in listed
        )
        cases = others if all(fewer) else cases
    written = [[i for i, copies in case for _ in range(copies)] for case in cases]
    steps = [step("split", [1, *zeros], item=item, cases=written)]
    for case, pieces in zip(cases, written, strict=True):
        left = [demand - pieces.count(i) for i, demand in enumerate(demands)]
        steps += _splits(types, left, budget - listed[case], random)
    return steps


def _proofs(instance, solved, random):
    """The optimum proved by each family of rules, with no help from the root's dual."""
    types = instance.merged()[0]
    budget, zeros = Totals(types).below(solved.cost), [0] * len(types.demands)
    if instance.kind == "generators":
        trees = [[step("slots"), *as_json(refute_over(Slots(types), types.demands, budget))]]
    else:
        trees = [_splits(types, types.demands, budget, random)]
        if listed := patterns_within(types, zeros, 1, types.demands, budget):
            below = as_json(refute_over(Listed(listed), types.demands, budget))
            trees.append([step("list", [1, *zeros]), *below])
    cover = solved.certificate["cover"]
    return [proving(instance.to_dict(), str(solved.cost), *t, cover=cover) for t in trees]


def _produced(data, random):
    instance = sv.Instance.from_dict(data)
    solved = sv.solve(instance, exact_lp=True)
    if solved.status == "infeasible":
        return [solved.certificate]
    alone = [[item] for item, demand in enumerate(instance.demands) for _ in range(demand)]
    results = [solved, sv.round_cover(instance)]
    results += [sv.audit(instance, s) for s in (alone, alone[1:], solved.solution)]
    if instance.kind in ("rejection", "train_delivery"):
        results.append(sv.round_cover(instance, epsilon="1/2"))
    if instance.kind == "bin_packing":
        results += [sv.round_cover(instance, method=m) for m in ("doubling", "randomized")]
    return [result.certificate for result in results] + _proofs(instance, solved, random)


def _jobs(kind, count):
    """Version 2, from the solvers. In half of the jobs with a stock, it changes the optimum."""
    random, found = Random(f"job {kind}"), []
    while count:
        data = job(kind, random)
        instance = sv.Instance.from_dict(data)
        if sum(instance.demands) < 3 or unfit_item(instance) is not None:
            continue
        if count % 2 and kind in STOCKED and not instance.stock_can_bind:
            continue
        count -= 1
        alone = [[item] for item in instance.piece_items]
        results = [solved := sv.solve(instance, exact_lp=True), sv.audit(instance, alone)]
        results += [sv.audit(instance, solved.solution)] if solved.solution else []
        results += [] if instance.stock_can_bind else [sv.round_cover(instance)]
        found += [result.certificate for result in results]
    return found


def originals(instances_a_kind):
    found = [proving(*case) for case in ACCEPTED.values()]
    found += [*map(three_rounds, ALL_KINDS), with_epsilon(1), with_tiny([[7]])]
    found += [json.loads(p.read_text(encoding="utf-8")) for p in sorted(STORED.glob("*/*.json"))]
    found += [test_counts.shown(*case) for case in test_counts.ACCEPTED.values()]
    found += [certificate for certificate, _ in (*PARTS.values(), *SHORTAGES.values())]
    found += [c for kind in JOB_KINDS for c in _jobs(kind, instances_a_kind * STOCKED.get(kind, 1))]
    found = [certificate for certificate in found if within_reach(certificate["instance"])]
    for kind in ALL_KINDS:
        random, left = Random(kind), instances_a_kind
        while left:
            if sum(brute_force.demands_of(data := draw(kind, random))) >= 3:
                produced = _produced(data, random)
                found, left = found + produced, left - (len(produced) > 1)
    return found
