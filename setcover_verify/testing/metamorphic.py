"""Checks that need no optimum: a solver's answers to related instances bound each other.

An answer to either instance is carried over to the other, where the kernel judges it. A failure
therefore comes with a better cover, and a right solver cannot fail.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from setcover_verify.evidence.covers import item_cover
from setcover_verify.evidence.result import require_instance
from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import InputError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Pattern, as_pattern, brief

from .assertions import checked
from .claims import Amount, Fault, Guarantee
from .messages import describe, on_one_screen, with_decimals
from .pacing import off_the_clock
from .variations import VARIATIONS, Variation, varied

__tracebackhide__ = True


def assert_consistent(
    instance: Instance,
    solver: Callable[[Instance], object],
    *,
    changes: str | Iterable[str] = tuple(VARIATIONS),
    additive: Amount = 0,
    ratio: Amount = 1,
    seed: int = 0,
) -> None:
    """Raise AssertionError if the solver's own answers refute cost ≤ ratio · OPT + additive.

    The solver runs on `instance`, and once for each of `changes`: "permute" the items, "scale"
    the numbers, "shrink" an item, "drop" one. Passing does not prove the claim.
    """
    require_instance(instance)
    if not callable(solver):
        raise InputError(f"solver is {brief(solver)}, but must be a function of an instance")
    guarantee = Guarantee.read(additive, ratio)
    names = [changes] if isinstance(changes, str) else list(changes)
    if not names or not set(names) <= set(VARIATIONS):
        raise InputError(f"changes is {names}; use one or more of {', '.join(VARIATIONS)}")
    answer = checked(instance, solver(instance), None)
    for variation in varied(instance, names, seed):
        try:
            other = checked(variation.instance, solver(variation.instance), None)
        except Exception as error:
            given = f"The solver was given the instance with {variation.how}:"
            changed = f"{'instance:':<14}{with_decimals(repr(variation.instance))}"
            error.add_note(on_one_screen([given, changed]))
            raise
        with off_the_clock():
            if found := contradiction(instance, variation, answer, other, guarantee):
                target, fault = found
                lines = describe(target, answer if target is instance else other, fault)
                raise AssertionError(on_one_screen(lines))


def contradiction(
    instance: Instance,
    variation: Variation,
    answer: Solution | None,
    other: Solution | None,
    guarantee: Guarantee,
) -> tuple[Instance, Fault] | None:
    """The instance whose answer the other answer refutes. Both are known to be valid."""
    if answer is None or other is None:
        return None
    changed, how, forth, back = variation
    for target, given, source, numbers, origin in (
        (instance, answer, other, back, f"this instance with {how}"),
        (changed, other, answer, forth, f"the original; this is it with {how}"),
    ):
        try:
            cover = _carry_over(source, numbers, target)
            cost, better = judge(target, given)[0], judge(target, cover)[0]
        except MisfitError:  # the stock has no bin for what is left over, so nothing follows
            continue
        if not guarantee.allows(cost, better):
            note = f"The better cover comes from the solver's own answer to {origin}."
            reason = guarantee.breach(cost, better)
            return target, Fault("suboptimal", reason, cost, (cover, better), note)
    return None


def _carry_over(solution: Solution, numbers: Mapping[int, int], target: Instance) -> Solution:
    """Renumber the items, keep what still fits, and cover what is left over singly."""
    patterns: Counter[Pattern] = Counter()
    missing = Counter(dict(enumerate(target.demands)))
    for items, times, _ in solution.patterns:
        counts: Counter[int] = Counter()
        for item, copies in items:
            if item in numbers:
                counts[numbers[item]] += copies
        if pattern := _fitting_part(counts, target):
            patterns[pattern] += times
            missing.subtract({item: copies * times for item, copies in pattern})
    for item, copies in (+missing).items():
        patterns[((item, 1),)] += copies
    return item_cover(target, patterns)


def _fitting_part(counts: Counter[int], target: Instance) -> Pattern:
    """The multiset if it is a pattern, else without one piece if that is; else nothing."""
    for left_out in [(), *((item,) for item in counts)]:
        pattern = as_pattern(counts - Counter(left_out))
        if target.cost(pattern) is not None:
            return pattern
    return ()
