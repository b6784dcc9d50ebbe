"""A certificate in VIPR 1.0, so that a checker that we did not write can confirm its bounds.

The program has a variable for every pattern, or for kind generators the slot model. Rows are
numbered: the bounds x ≥ 0, the demands, the stock, for packing kinds the demands as upper limits,
and then the proof.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from setcover_verify.evidence.json_form import parts_in
from setcover_verify.evidence.plan import with_bin_types
from setcover_verify.evidence.result import unfit_item
from setcover_verify.kernel.verdict import Verdict
from setcover_verify.model.cover import Cover, Use
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import as_pattern, integer
from setcover_verify.runtime.deadline import NEVER, Deadline

from .models import Block, Program, integer_program, order_arcs
from .vipr_bound import derive_bound, derive_shortage
from .vipr_proof import Proof, vector
from .vipr_tree import Tree


def vipr_text(certificate: Mapping[str, Any], verdict: Verdict, deadline: Deadline = NEVER) -> str:
    """The certificate must have been accepted, with this verdict."""
    instance, cover = verdict._details.instance, verdict._details.cover
    if verdict.status == "invalid":
        raise InputError("the certificate is about an invalid solution, and proves no bound")
    program = integer_program(instance, None if isinstance(instance, Generators) else "patterns")
    limits = len(program.rows)
    if not isinstance(instance, Generators):
        # Every part of a pattern is one, so exact covers lose nothing, and proofs may rely on it.
        demands = program.rows[: sum(len(block.types.demands) for block in program.blocks)]
        program.rows += [row._replace(name=f"only_{row.name}", sense="L") for row in demands]
    if not program.rows:  # viprchk stumbles over a section without rows
        program.row("nothing", "G")
    proof = Proof(program)
    trees = [Tree(proof, block, limits, deadline) for block in program.blocks]
    claim = ["RTP infeas", "SOL 0"]
    if shortage := certificate.get("shortage"):
        derive_shortage(trees[integer(shortage["part"], "part")], shortage)
    elif cover is None:
        unfit = ((tree, unfit_item(tree.block.types)) for tree in trees)
        tree, key = next((tree, key) for tree, key in unfit if key is not None)
        proof.refute(tree.of_dual([int(t == key) for t in range(len(tree.block.types.demands))]))
    else:
        parts = zip(trees, parts_in(certificate), strict=True)
        sums = {derive_bound(tree, part): tree.unit for tree, part in parts}
        if trees[0].objective != "OBJ":
            bound = sum(tree.target * tree.unit for tree in trees)
            proof.write("G", bound, "OBJ", f"lin {vector(sums)}")
        if isinstance(instance, Generators):
            point = _slot_point(instance, cover)
        else:
            point = Counter(dict(x for b in program.blocks for x in _uses(program, b, cover)))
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


def _uses(program: Program, block: Block, cover: Cover) -> Iterable[tuple[int, int]]:
    """One material's patterns as variables, in the cheapest bins that the stock allows."""
    uses = []
    rejected = (Use(((item, 1),), copies) for item, copies in cover.rejected)
    for items, times, _ in (*cover.patterns, *rejected):
        if items and times and items[0][0] in block.type_of:
            counts: Counter[int] = Counter()
            for item, copies in items:
                counts[block.type_of[item]] += copies
            uses.append(Use(as_pattern(counts), times))
    roles = ((k, program.roles[k]) for k in block.columns)
    columns = {(role.pieces, block.bin_type(role.pays or 0)): k for k, role in roles}
    point: Counter[int] = Counter()
    for items, times, bin_type in with_bin_types(block.types, uses):
        point[columns[items, bin_type]] += times
    return point.items()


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
