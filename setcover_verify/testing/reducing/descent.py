"""Apply the moves for as long as the solver still fails."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from random import Random

from setcover_verify.evidence.result import unfit_item
from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import InputError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number

from ..trials import Case, Trial
from . import packings, set_systems
from .packings import Sketch

Attempt = Callable[[Case], Trial | None]
"""The trial of a case, if it is new and fails as the first counterexample did."""

_MOST_PIECES = 200_000
# Fewer pieces are as plain as a counterexample gets; more make the walk's steps too unlikely.
_WALKED_PIECES = range(7, 21)
_WALK_STEPS = 2000
_WALK_SECONDS = 15  # of the solver's time, judged by the call that failed


def bulk(instance: Instance) -> tuple[Number, ...]:
    """What makes a counterexample hard to read, the worst first."""
    slots, numbers = 0, [Fraction(0)]
    if isinstance(instance, Generators):
        slots = sum(1 + len(slots) for slots, _ in instance.generators) + len(instance.pairs)
        numbers += (Fraction(cost) for _, cost in instance.generators)
    elif isinstance(instance, Linear | VectorPacking):
        data = instance.to_dict()
        for entry in [data, *data.get("bins", []), *data["items"]]:
            for key in entry.keys() - {
                "kind",
                "unit",
                "name",
                "material",
                "items",
                "bins",
                "demand",
            }:
                values = entry[key] if isinstance(entry[key], list) else [entry[key]]
                numbers += (Fraction(value) * entry.get("demand", 1) for value in values)
    digits = sum(number.numerator + number.denominator - 1 for number in numbers)
    return sum(instance.demands), slots, digits, len(instance.demands)


class Envelope:
    """The ranges that the strategy was seen to keep. Outside them, a solver promised nothing."""

    def __init__(self) -> None:
        self._least: dict[tuple[str, str], Number] = {}

    def include(self, instance: Instance) -> None:
        for key, value in self._measures(instance):
            self._least[key] = min(value, self._least.get(key, value))

    def holds(self, instance: Instance) -> bool:
        return all(value >= self._least.get(key, value) for key, value in self._measures(instance))

    @staticmethod
    def _measures(instance: Instance) -> Iterator[tuple[tuple[str, str], Number]]:
        """Each must not fall below the least seen, so a largest value is given negated."""
        found: dict[str, Number] = {"pieces": sum(instance.demands)}
        if isinstance(instance, Generators):
            found["sets"] = len(instance.generators)
        elif isinstance(instance, Linear):
            found |= {"capacity": instance.capacity, "-capacity": -instance.capacity}
            if instance.sizes:
                found["size"] = min(instance.sizes)
                found["share"] = Fraction(min(instance.sizes), instance.capacity)
                found["-share"] = -Fraction(max(instance.sizes), instance.capacity)
        return (((instance.kind, name), value) for name, value in found.items())


def reduce(finding: Trial, attempt: Attempt, envelope: Envelope) -> None:
    """`attempt` keeps the smallest counterexample, and raises when the time is up."""
    if sum(finding.case.instance.demands) > _MOST_PIECES:
        return
    coverable = _cover(finding) is not None

    def tried(instance: Instance, cover: Solution) -> Trial | None:
        if not envelope.holds(instance):
            return None
        try:
            judge(instance, cover)
        except MisfitError:
            # Only the solvers could say whether a limited stock still suffices.
            if coverable and (instance.stock_can_bind or unfit_item(instance) is not None):
                return None
            return attempt(Case(instance))
        return attempt(Case(instance, cover))

    while (smaller := _walk(finding := _descend(finding, tried), tried)) is not None:
        finding = smaller


Tried = Callable[[Instance, Solution], Trial | None]


def _cover(trial: Trial) -> Solution | None:
    return trial.fault.better[0] if trial.fault and trial.fault.better else None


def _built(sketches: Iterable[Sketch]) -> Iterator[tuple[Instance, Solution]]:
    for sketch in sketches:
        with suppress(InputError):  # such as a trim that leaves nothing
            yield sketch.built()


def _sketch(trial: Trial) -> Sketch | None:
    if not isinstance(trial.instance, Linear | VectorPacking):
        return None
    return Sketch.of(trial.instance, _cover(trial))


def _candidates(trial: Trial, move: int) -> Iterator[tuple[Instance, Solution]]:
    if sketch := _sketch(trial):
        yield from _built(packings.MOVES[move](sketch))
    elif isinstance(trial.instance, Generators) and move < len(set_systems.MOVES):
        yield from set_systems.MOVES[move](trial.instance, _cover(trial) or Solution())


def _descend(trial: Trial, tried: Tried) -> Trial:
    """Each move in turn, for as long as it helps, until none does."""
    move = idle = 0
    while idle < len(packings.MOVES):
        before = bulk(trial.case.instance)
        results = (tried(*pair) for pair in _candidates(trial, move) if bulk(pair[0]) < before)
        if smaller := next(filter(None, results), None):
            trial, idle = smaller, 0
        else:
            move, idle = (move + 1) % len(packings.MOVES), idle + 1
    return trial


def _walk(trial: Trial, tried: Tried) -> Trial | None:
    """Wander among counterexamples with as many pieces, until one with fewer turns up."""
    pieces, random = sum(trial.case.instance.demands), Random(0)
    if pieces not in _WALKED_PIECES or (sketch := _sketch(trial)) is None:
        return None
    for _ in range(min(_WALK_STEPS, int(_WALK_SECONDS / max(trial.seconds, 1e-6)))):
        for pair in _built([step := packings.nearby(sketch, random)]):
            if found := tried(*pair):
                if len(step.pieces) < pieces:
                    return found
                sketch = _sketch(found) or step
    return None
