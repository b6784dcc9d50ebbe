"""A certificate in VIPR 1.0, so that a checker that we did not write can confirm its bounds.

The program has a variable for every pattern, or for kind generators the slot model. Rows are
numbered: the bounds x ≥ 0, the demands, for packing kinds the demands as upper limits, then proof.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from setcover_verify.evidence.json_form import dual_in, proof_in
from setcover_verify.evidence.result import unfit_item
from setcover_verify.kernel.verdict import Verdict
from setcover_verify.model.cover import Cover, Use
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern, as_pattern
from setcover_verify.runtime.deadline import NEVER, Deadline

from .models import Constraint, Program, all_patterns, order_arcs, pattern_program, slot_program
from .vipr_proof import Proof, vector
from .vipr_tree import derive_bound


def vipr_text(certificate: Mapping[str, Any], verdict: Verdict, deadline: Deadline = NEVER) -> str:
    """The certificate must have been accepted, with this verdict."""
    instance, cover = verdict._details.instance, verdict._details.cover
    if verdict.status == "invalid":
        raise InputError("the certificate is about an invalid solution, and proves no bound")
    types, type_of = instance.merged()
    patterns: dict[Pattern, Number] = {}
    if isinstance(types, Generators):
        program = slot_program(types)
    elif isinstance(types, Packing):
        patterns = all_patterns(types)
        program = pattern_program(instance, patterns)
        # Every part of a pattern is one, so exact covers lose nothing, and proofs may rely on it.
        program.rows += [r._replace(name=f"only_{r.name}", sense="L") for r in program.rows]
    else:
        raise InputError(f"kind {instance.kind} has no integer program")
    if not program.rows:  # viprchk stumbles over a section without rows
        program.rows.append(Constraint("nothing", "G", 0, {}))
    proof = Proof(program, types)
    if cover is None or verdict.lower_bound is None or (dual := dual_in(certificate)) is None:
        proof.refute_item(unfit_item(types) or 0)
        claim = ["RTP infeas", "SOL 0"]
    else:
        derive_bound(
            proof, dual, proof_in(certificate), verdict.lower_bound, list(patterns), deadline
        )
        if isinstance(types, Generators):
            point = _slot_point(types, cover)
        else:
            point = _pattern_point(list(patterns), type_of, cover)
        cost = sum(program.costs[k] * times for k, times in point.items())
        claim = [f"RTP range {verdict.lower_bound} {cost}", "SOL 1", f"cover {vector(point)}"]
    return "\n".join([*_model(program), *claim, f"DER {len(proof.lines)}", *proof.lines, ""])


def _model(program: Program) -> Iterator[str]:
    total = len(program.names)
    yield f"% setcover-verify, {program.model} model"
    yield from ("VER 1.0", f"VAR {total}", " ".join(program.names))
    yield from (f"INT {total}", " ".join(map(str, range(total))))
    yield from ("OBJ min", vector(dict(enumerate(program.costs))))
    yield f"CON {total + len(program.rows)} {total}"
    yield from (f"b{k} G 0 1 {k} 1" for k in range(total))
    yield from (
        f"{name} {sense} {side} {vector(terms)}" for name, sense, side, terms in program.rows
    )


def _pattern_point(patterns: list[Pattern], type_of: list[int], cover: Cover) -> Counter[int]:
    columns = {pattern: k for k, pattern in enumerate(patterns)}
    point: Counter[int] = Counter()
    rejected = (Use(((item, 1),), copies) for item, copies in cover.rejected)
    for items, times, _ in (*cover.patterns, *rejected):
        counts: Counter[int] = Counter()
        for item, copies in items:
            counts[type_of[item]] += copies
        if counts and times:
            point[columns[as_pattern(counts)]] += times
    return point


def _slot_point(instance: Generators, cover: Cover) -> Counter[int]:
    """Each pattern's generator, and for each item the way down from the slot that holds it."""
    order = instance.order
    columns = {arc: k for k, arc in enumerate(order_arcs(instance), len(instance.generators))}
    point: Counter[int] = Counter()
    for items, times, stated in cover.patterns:
        g = instance.realise(items, stated)[1] or 0
        point[g] += times
        for slot, held in (order.assignment(items, instance.generators[g].slots) or {}).items():
            for item, copies in held.items():
                above = slot
                while above != item:
                    below = next(c for c in order.children[above] if instance.replaces(item, c))
                    point[columns[above, below]] += copies * times
                    above = below
    return point
