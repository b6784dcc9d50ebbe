"""From the values of an integer program's variables back to bins."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from setcover_verify.evidence.covers import substitute
from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.notes import note
from setcover_verify.model.cover import Use, supply
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, as_pattern, brief, signed

from .models import Program

_TOLERANCE = Fraction(1, 10**4)  # solvers call a value whole within 1e-5 or less


def whole_values(entries: Iterable[tuple[str, str]]) -> list[int]:
    """The integers that a solver meant, from each value's text and place."""
    values, rounded = [], []
    for text, place in entries:
        if text in ("0", "1"):
            values.append(int(text))
            continue
        value = Fraction(signed(text, f"{place}: the value"))
        values.append(whole := round(value))
        if abs(value - whole) > _TOLERANCE or whole < 0:
            raise InputError(
                f"{place}: {brief(text)} is no count; the variables must be solved for as integers"
            )
        if value != whole:
            rounded.append(f"{text[:30]} in {place}")
    if rounded:
        note(f"{len(rounded)} value(s) were rounded to whole numbers, such as {rounded[0]}")
    return values


def _filled(uses: Sequence[Use], queues: Mapping[int, list[tuple[int, int]]]) -> list[Use]:
    """The uses with their places filled from the queues. An extra place keeps each use apart."""
    tags = {~k: [(~k, use.times)] for k, use in enumerate(uses)}
    tagged = {((~k, 1), *use.items): use.times for k, use in enumerate(uses)}
    filled = substitute(tagged, {**queues, **tags})
    return [Use(items[1:], times, uses[~items[0][0]].bin) for items, times in filled.items()]


def chosen_generators(instance: Generators, counts: Sequence[int]) -> tuple[Use, ...]:
    """Each generator so many times. A slot holds its own item unless a smaller one needs it."""
    uses = [Use(instance.generators[g].slots, n, g) for g, n in enumerate(counts) if n]
    demands, slots = as_pattern(dict(enumerate(instance.demands))), supply(uses)
    if not (held := instance.pairs and instance.order.assignment(demands, as_pattern(slots))):
        return tuple(uses)
    return tuple(_filled(uses, {s: [*held[s].items(), (s, room)] for s, room in slots.items()}))


def decoded(
    instance: Instance, program: Program, values: Mapping[int, int]
) -> tuple[Solution, Number]:
    """The bins that the non-zero values describe, and what the program charges for them."""
    if isinstance(instance, Generators):
        counts = [values.get(g, 0) for g in range(len(instance.generators))]
        charged = sum(program.costs[k] * n for k, n in values.items())
        return Solution(chosen_generators(instance, counts)), charged
    uses, rejected = [], Counter[int]()
    cost: Number = 0
    walk = {"patterns": _patterns, "flow": _paths, "assignment": _slots}[program.model]
    for block in program.blocks:
        bins = list(walk(program, {k: n for k, n in sorted(values.items()) if k in block.columns}))
        queues = defaultdict(list)
        for item, key in block.type_of.items():
            queues[key].append((item, instance.demands[item]))
        for key, copies in supply(bins).items():  # the last item of a type takes any surplus
            queues[key].append((queues[key][-1][0], copies))
        for items, times, payer in _filled(bins, queues):
            role = program.roles[payer or 0]
            cost += program.costs[payer or 0] * times
            alone = role.pieces if sum(copies for _, copies in role.pieces) == 1 else ()
            if alone and block.types.worth_rejecting(alone[0][0]):
                rejected[items[0][0]] += times
            else:
                uses.append(Use(items, times, block.bin_type(role.pays or 0)))
    return Solution(tuple(uses), as_pattern(rejected)), cost


# Each model's bins, as patterns of types. `bin` is the variable that pays for them.


def _patterns(program: Program, values: dict[int, int]) -> Iterator[Use]:
    return (Use(program.roles[k].pieces, times, k) for k, times in values.items())


def _paths(program: Program, flow: dict[int, int]) -> Iterator[Use]:
    """Follow each bin back to the source, as many bins at once as share a path."""
    entering = defaultdict(list)
    for k in flow:
        entering[program.roles[k].head].append(k)
    for payer in entering.pop(None, ()):
        while flow[payer]:
            path = [payer]
            while (node := program.roles[path[-1]].tail) is not None:
                arcs = entering[node]
                while arcs and not flow[arcs[-1]]:
                    arcs.pop()
                if not arcs:
                    raise _unbalanced(program, node)
                path.append(arcs[-1])
            times = min(flow[k] for k in path)
            for k in path:
                flow[k] -= times
            yield Use(as_pattern(supply(Use(program.roles[k].pieces) for k in path)), times, payer)
    if stuck := [k for k, left in flow.items() if left]:
        raise _unbalanced(program, program.roles[stuck[-1]].head or 0)


def _unbalanced(program: Program, node: int) -> InputError:
    return InputError(
        f"the flow does not balance at {program.rows[node].name}, so it describes no bins; "
        "is the file whole, and was the program exported from this instance?"
    )


def _slots(program: Program, values: dict[int, int]) -> Iterator[Use]:
    """A bin that holds a piece is used, whatever its own variable says."""
    held = defaultdict(list)
    for k, copies in values.items():
        role = program.roles[k]
        if role.slot == k and copies > 1:
            raise InputError(f"{program.names[k]} is {copies}, but a bin is used at most once")
        held[role.slot].append(Use(role.pieces, copies))
    for payer, pieces in held.items():
        if payer not in values:
            pieces.append(Use(program.roles[payer or 0].pieces))
        yield Use(as_pattern(supply(pieces)), 1, payer)
