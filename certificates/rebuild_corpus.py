"""Rebuild corpus/: a small certificate for each kind, status, method and proof rule.

python certificates/rebuild_corpus.py [FOLDER]
"""

import sys
from pathlib import Path
from random import Random

import setcover_verify as sv
from setcover_verify.cli.common import write_certificate
from setcover_verify.evidence.result import certified_json
from setcover_verify.model.instance import KINDS

HERE = Path(__file__).resolve().parent


def example(name):
    return sv.read_instance(HERE.parent / "examples" / f"{name}.json")


def bins(capacity, *items):
    listed = [{"size": size, "demand": demand} for size, demand in items]
    return sv.Instance.from_dict({"kind": "bin_packing", "capacity": capacity, "items": listed})


def between_a_quarter_and_a_half(types):
    """Sizes whose LP has a large fractional support, so that one round is not enough."""
    random = Random(1)
    sizes = sorted(random.sample(range(501, 1000), types), reverse=True)
    return bins(2000, *((size, random.randint(1, 1000)) for size in sizes))


def kinds():
    for kind in KINDS:
        yield f"solve_{kind}", sv.solve(example(kind))
        yield f"round_{kind}", sv.round_cover(example(kind))


def roundings():
    yield "round_two_rounds", sv.round_cover(between_a_quarter_and_a_half(60))
    yield "round_tiny_items", sv.round_cover(bins(1000, (600, 3), (350, 4), (2, 5)))
    yield "round_huge_demands", sv.round_cover(bins(100, (45, 10**18 + 1), (31, 10**18), (17, 7)))
    yield "round_epsilon", sv.round_cover(example("rejection"), epsilon="1/2")
    yield "round_doubling", sv.round_cover(example("bin_packing"), method="doubling")
    yield "round_randomized", sv.round_cover(example("cutting_stock"), method="randomized")


def statuses():
    crates = example("bin_packing")
    best = [[0, 4, 5], [0, 4, 5], [1, 2, 5], [3, 3, 5, 5]]
    first_fit = [[0, 1], [0, 2], [3, 3, 4], [4, 5, 5, 5], [5, 5]]
    yield "audit_optimal", sv.audit(crates, best)
    yield "audit_suboptimal", sv.audit(crates, first_fit)
    yield "audit_surplus_and_empty_bin", sv.audit(crates, [*best, [2], []])
    yield "audit_invalid", sv.audit(crates, [[0, 1, 2], *first_fit[1:]])
    yield "solve_infeasible", sv.solve(bins(20, (12, 1), (24, 1)))
    yield "solve_no_items", sv.solve(bins(10))
    yield "solve_exact_lp", sv.solve(example("open_end"), exact_lp=True)


def dual(scale, *values):
    return {"scale": scale, "values": list(values)}


def proofs():
    """These are written out, so that each rule stays in the corpus whatever the prover prefers."""
    # Two triangles: the LP covers each with 3/2 edges, a cover needs 2.
    edges = [[0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [3, 5]]
    triangles = sv.Instance.from_dict(
        {"kind": "generators", "items": [{}] * 6, "generators": [{"items": e} for e in edges]}
    )
    first, second = (1, 1, 1, 0, 0, 0), (0, 0, 0, 1, 1, 1)
    branching = [
        {"rule": "slots"},
        {"rule": "branch", "columns": [0, 1, 2], "at_most": 1},
        {"rule": "leaf", "dual": dual(0, *first), "rows": [2]},
        {"rule": "leaf", "dual": dual(2, *second), "rows": [2]},
    ]
    parts = {"cover": [[0, 1], [2], [3, 4], [5]], "dual": dual(2, *[1] * 6)}
    yield (
        "proof_slots_branch_leaf",
        certified_json(triangles, dict(**parts, proof=_proof(4, branching))),
    )

    # Three pieces: the LP buys 3/2 large bins for 15, a cover needs a large and a small one for 19.
    types = [{"capacity": c, "cost": cost} for c, cost in ((10, 10), (5, 9), (1, 1))]
    three = sv.Instance.from_dict(
        {"kind": "variable_sized", "bins": types, "items": [{"size": 5, "demand": 3}]}
    )
    splitting = [
        {"rule": "split", "dual": dual(1, 5), "item": 0, "cases": [[0, 0]]},
        {"rule": "dual", "dual": dual(1, 9)},
    ]
    cutting = [
        {"rule": "list", "dual": dual(1, 5)},
        {"rule": "cut", "dual": dual(2, 1), "rows": []},
        {"rule": "leaf", "dual": dual(0, -1), "rows": [2]},
    ]
    parts = {"cover": [[0, 0], [0]], "dual": dual(1, 5)}
    yield "proof_split_dual", certified_json(three, dict(**parts, proof=_proof(19, splitting)))
    yield "proof_list_cut_leaf", certified_json(three, dict(**parts, proof=_proof(19, cutting)))
    audit = {"solution": parts["cover"], "allow_surplus": False}
    yield "audit_feasible", certified_json(three, dict(**parts, audit=audit))


def jobs():
    """Version 2: kerf, trim, stock and materials."""
    woods = [
        {"capacity": 6000, "cost": "41.90", "material": "oak"},
        {"capacity": 2400, "cost": 0, "stock": 2, "material": "oak", "name": "offcut"},
        {"capacity": 4200, "material": "ash"},
    ]
    items = [
        {"size": 1450, "demand": 6, "material": "oak", "name": "rail"},
        {"size": 2090, "demand": 3, "material": "ash"},
        {"size": 900, "demand": 2, "material": "oak"},
    ]

    def job(*types):
        data = {"kind": "variable_sized", "unit": "mm", "kerf": 3, "trim": 20, "items": items}
        return sv.Instance.from_dict(data | {"bins": list(types)})

    plan = [{"items": [0], "count": 6}, {"items": [1], "count": 3}, [2, 2]]
    yield "job_solve", sv.solve(job(*woods))
    yield "job_exact_lp", sv.solve(job(*woods), exact_lp=True)
    yield "job_round", sv.round_cover(job(woods[0], woods[2]))
    yield "job_audit", sv.audit(job(*woods), plan)
    yield "job_audit_beyond_stock", sv.audit(job(*woods[1:]), plan)
    yield "job_shortage", sv.solve(job(*woods[1:]))


def counting():
    """One offcut at 1 and bars at 10, for two pieces that each need their own: 11."""
    types = [{"capacity": 10, "cost": 1, "stock": 1}, {"capacity": 10, "cost": 10}]
    offcut = sv.Instance.from_dict(
        {"kind": "variable_sized", "bins": types, "items": [{"size": 9, "demand": 2}]}
    )
    by_class = [
        {"rule": "counts"},
        {"rule": "cut", "dual": dual(1, 1), "worths": [1, 1], "rows": []},
        {"rule": "branch", "columns": [1], "at_most": 1},
        {"rule": "leaf", "dual": dual(1), "worths": [], "rows": {"0": 9, "1": 10}},
        {"rule": "list", "dual": dual(0), "worths": [], "rows": [], "slack": 0, "keep": [2]},
        {"rule": "leaf", "dual": dual(1, 0), "rows": [10]},
    ]
    parts = {"cover": [[0], [0]], "dual": dual(1, 1)}
    yield "proof_counts", certified_json(offcut, dict(**parts, proof=_proof(11, by_class)))
    yield "job_worths", certified_json(offcut, parts | {"dual": dual(1, 10), "worths": [10, 10]})


def _proof(bound, steps):
    return {"bound": bound, "steps": steps}


def rebuild(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name, result in (*kinds(), *roundings(), *statuses(), *proofs(), *jobs(), *counting()):
        write_certificate(folder / f"{name}.json", result.certificate)
        print(f"{name}: {result.status}")


if __name__ == "__main__":
    rebuild(Path(sys.argv[1]) if len(sys.argv) > 1 else HERE / "corpus")
