"""`check --z3`: a certificate's domination and Hall conditions, derived again by z3.

Nothing here calls the kernel's readers, orders or matchings, so a bug in those cannot pass twice.
Lower bounds (duals and proof trees) are not looked at.
"""

from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from setcover_verify.model.errors import CertificateError, InputError

from . import stated
from .families import Family, Generated, Packed, Realised
from .flows import Matcher
from .order import PartialOrder
from .solver import deadline_after, satisfiable
from .stated import Json, Use, pooled
from .stock import Taking
from .terms import every, numeral, total

_STEP = "z3"


class Condition(NamedTuple):
    """A formula without unknowns, and what to say if it is false."""

    formula: str
    fault: str


def recheck(certificate: Json, *, time_limit: float | None = None) -> int:
    """Return how many conditions z3 confirmed in a certificate that the kernel has accepted.

    Raises:
        CertificateError: z3 disagrees.
        LimitError: z3 answered `unknown`, or the time ran out.
    """
    deadline = deadline_after(time_limit)
    try:
        conditions = list(_conditions(certificate, deadline))
    except (InputError, LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as e:
        raise CertificateError(_STEP, f"the certificate cannot be read ({e!r})") from None

    def hold(some: Sequence[Condition]) -> bool:
        script = f"(assert (not {every(condition.formula for condition in some)}))"
        return not satisfiable(script, deadline, light=True)

    if hold(conditions):
        return len(conditions)
    while len(conditions) > 1:
        middle = len(conditions) // 2
        conditions = conditions[middle:] if hold(conditions[:middle]) else conditions[:middle]
    raise CertificateError(_STEP, conditions[0].fault)


def _conditions(certificate: Json, deadline: float) -> Iterator[Condition]:
    instance, claim = certificate["instance"], certificate["claim"]
    listed = stated.items_of(instance)
    items: Family
    materials: Sequence[Family]
    if instance["kind"] == "generators":
        materials = [items := Generated(instance, listed, deadline)]
    else:
        items = Packed(instance, listed, deadline)
        materials = [Packed(instance, types, deadline) for types in stated.types_of(listed)]

    if "unfit_item" in certificate:
        item = stated.count(certificate["unfit_item"])
        fits = items.realise(Use(Counter([item]))).fits
        unfit = f"(and (not {fits}) (> {items.demand[item]} 0))"
        yield Condition(unfit, f"item {item} fits a pattern or is not demanded")
        return
    if "shortage" in certificate:
        yield from _shortage(materials[stated.count(certificate["shortage"]["part"])])
        return
    audit = certificate.get("audit")
    if audit is not None:
        valid = _solution(
            items, audit["solution"], "audit.solution", claim.get("cost"), audit["allow_surplus"]
        )
        if claim["status"] == "invalid":
            formula = every(condition.formula for condition in valid)
            yield Condition(f"(not {formula})", "the solution called invalid is a valid cover")
            return
        yield from valid
    # An audit states the cover's cost only where it beats the audited solution.
    key = "cost" if audit is None else "best_cost" if claim["status"] == "suboptimal" else None
    cost = None if key is None else claim[key]
    yield from _solution(items, certificate["cover"], "cover", cost, allow_surplus=False)
    parts, paid = certificate.get("parts", [certificate]), []
    for types, part in zip(materials, parts, strict=True):
        paid.append((yield from _part(types, part, deadline)))
    if None not in paid:
        bound = stated.exact(claim["lp_bound"]) + stated.exact(claim["run_bound"])
        formula = f"(<= {total(map(str, paid))} {numeral(bound)})"
        yield Condition(formula, f"the rounds pay more than {bound}")


def _part(types: Family, part: Json, deadline: float) -> Generator[Condition, None, str | None]:
    """One material's evidence. Returns what its rounds pay, if that is in the instance's costs."""
    if data := part.get("fractional"):
        yield from _fractional(types, data, types.demand, "fractional")
        if taking := _taking(types, stated.uses(data["patterns"]), stated.count(data["scale"])):
            yield Condition(_truth(taking.is_possible()), "fractional exceeds the stock")
    rounding, chains = part.get("rounding", {}), part.get("order", {}).get("chains", [])
    arcs = [pair for chain in chains for pair in pairwise(map(stated.count, chain))]
    for larger, smaller in arcs:
        # With an epsilon the chains order the rounded costs, which the certificate omits.
        above = types.above(larger, smaller, sizes_only="epsilon" in rounding)
        yield Condition(above, f"order.chains: type {smaller} cannot replace type {larger}")
    if "rounds" not in rounding:
        return None
    paid = yield from _rounds(types, rounding, Matcher(PartialOrder(arcs), deadline))
    return None if "epsilon" in rounding else paid


def _shortage(types: Family) -> Iterator[Condition]:
    """Each piece fits some bin, but the stock has no bin for each. The rest is a lower bound."""
    singly = [Use(Counter([item]), demand) for item, demand in types.demand.items()]
    yield from _patterns(types, singly, "the pieces of the shortage, one to a bin")
    taking = _taking(types, singly)
    short = taking is not None and not taking.is_possible()
    yield Condition(_truth(short), "the stock has a bin for each piece")


def _taking(family: Family, uses: Sequence[Use], scale: int = 1) -> Taking | None:
    return Taking(family, uses, scale) if isinstance(family, Packed) and family.stock else None


def _truth(value: bool) -> str:
    return "true" if value else "false"


def _patterns(family: Family, uses: Iterable[Use], place: str) -> Iterator[Condition]:
    for position, use in enumerate(uses):
        yield Condition(family.realise(use).fits, f"{place}: multiset {position} is no pattern")


def _cost(priced: Iterable[tuple[Realised, int]]) -> str:
    return total(f"(* {numeral(times)} {realised.cost})" for realised, times in priced)


def _hall(matcher: Matcher, slots: Counter[int], demand: Counter[int], place: str) -> Condition:
    if matcher.fits(slots, demand):
        return Condition("true", place)
    return Condition("false", f"{place}: {matcher.violator(slots, demand)}")


def _item_by_item(relation: str, uses: Iterable[Use], demand: Mapping[int, int]) -> str:
    shares: dict[int, list[str]] = {item: [] for item in demand}
    for use in uses:
        for item, copies in use.items.items():
            shares.setdefault(item, []).append(f"(* {numeral(copies)} {numeral(use.times)})")
    return every(
        f"({relation} {total(terms)} {numeral(demand.get(item, 0))})"
        for item, terms in shares.items()
    )


def _solution(
    family: Family, value: Any, place: str, claimed_cost: Any, allow_surplus: bool
) -> Iterator[Condition]:
    data = value if isinstance(value, Mapping) else {"patterns": value}
    uses, rejected = stated.uses(data["patterns"]), stated.multiset(data.get("rejected", []))
    if data.get("unknown"):
        yield Condition("false", f"{place} names an unknown item")
    yield from _patterns(family, uses, place)
    for item in rejected:
        yield Condition(family.reject(item).fits, f"{place}: item {item} cannot be rejected")
    if isinstance(family, Generated):
        chosen = ((family.generator_of(use), use.times) for use in uses)
        slots = pooled(Use(family.slots[g], times) for g, times in chosen if g is not None)
        yield _hall(family.matcher, slots, family.demand, f"the generators of {place}")
    covered = _item_by_item(">=" if allow_surplus else "=", [*uses, Use(rejected)], family.demand)
    yield Condition(covered, f"{place} does not match the demand")
    priced = [(family.realise(use), use.times) for use in uses]
    priced += [(family.reject(item), copies) for item, copies in rejected.items()]
    if taking := _taking(family, uses):
        yield Condition(_truth(taking.is_possible()), f"{place} exceeds the stock")
    for cost in (data.get("cost"), claimed_cost):
        if cost is not None:
            formula = f"(= {_cost(priced)} {numeral(stated.exact(cost))})"
            formula = _truth(taking.costs_at_best(stated.exact(cost))) if taking else formula
            yield Condition(formula, f"{place} does not cost {cost}")


def _fractional(types: Family, data: Json, demand: Counter[int], place: str) -> Iterator[Condition]:
    uses, scale = stated.uses(data["patterns"]), stated.count(data["scale"])
    yield from _patterns(types, uses, place)
    covered = _item_by_item(">=", uses, pooled([Use(demand, scale)]))
    yield Condition(f"(and (> {numeral(scale)} 0) {covered})", f"{place} misses its demand")


def _rounds(types: Family, rounding: Json, chains: Matcher) -> Generator[Condition, None, str]:
    """Along the chains, what a round pays for and what it hands on dominate its demand.

    Returns the cost of all that is paid for.
    """
    demands = [stated.multiset(step["demands"]) for step in rounding["rounds"]] + [Counter()]
    paid = stated.uses(rounding["tiny"])
    yield from _patterns(types, paid, "rounding.tiny")
    yield _hall(chains, pooled(paid) + demands[0], types.demand, "the tiny items and round 1")
    for number, (step, (now, following)) in enumerate(
        zip(rounding["rounds"], pairwise(demands), strict=True), 1
    ):
        yield from _fractional(types, step["lp"], now, f"round {number}, lp")
        scale = stated.count(step["lp"]["scale"])
        lp = stated.uses(step["lp"]["patterns"])
        discarded = [use for cell in step["discarded"] for use in stated.uses(cell)]
        yield from _patterns(types, discarded, f"round {number}, discarded")
        spent = [use._replace(times=use.times // scale) for use in lp] + discarded
        yield _hall(chains, pooled(spent) + following, now, f"round {number}")
        paid += spent
    yield _hall(chains, pooled(paid), types.demand, "all rounds together")
    return _cost((types.realise(use), use.times) for use in paid)
