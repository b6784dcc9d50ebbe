"""Lower bounds that need no search. They settle most answers, and every planted instance."""

from fractions import Fraction
from math import ceil, lcm

from setcover_verify.evidence.solution import Solution
from setcover_verify.kernel.bounds.duals import Dual, Totals
from setcover_verify.model.errors import CertificateError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import BinPacking, Generators
from setcover_verify.model.packing import Packing

_MOST_SHARES = 10


def volume_bound(instance: Instance) -> Fraction:
    """No pattern holds a pseudo size above α. That settles every perfect packing."""
    if not isinstance(instance, Packing) or not instance.demanded:
        return Fraction(0)
    sizes, alpha = instance.pseudo_sizes()
    total = sum(size * demand for size, demand in zip(sizes, instance.demands, strict=True))
    return Fraction(ceil(total / alpha) * min(instance.cost_values(), default=0))


def dual_bound(instance: Instance, cover: Solution) -> Fraction:
    """What the kernel derives from `quick_dual`, summed over the materials."""
    return sum(
        (Totals(types).at_least(quick_dual(types, cover)[1]) for types, _ in instance.parts()),
        Fraction(0),
    )


def quick_dual(types: Instance, cover: Solution) -> tuple[Dual, Fraction]:
    """A dual that the kernel checks in one pass over the instance, and its bound."""
    nothing = dual = Dual([0] * len(types.demands), 1)
    if isinstance(types, BinPacking):
        dual = _by_size(types)
    elif isinstance(types, Generators):
        dual = _shared_costs(types, cover)
    try:
        return dual, dual.bound(types, types.demands, "dual")
    except CertificateError:  # the cover was not of the kind that its own shares prove
        return nothing, Fraction(0)


def _by_size(types: BinPacking) -> Dual:
    """The volume, or how many (k + 1)-ths of a bin a piece exceeds: no bin holds more than k."""
    sizes, room = [size for (size,) in types.weights], max(1, types.rooms[0][0])
    duals = [Dual(sizes, room)]
    for k in range(1, _MOST_SHARES + 1):
        duals.append(Dual([max(0, size * (k + 1) - 1) // room for size in sizes], k))
    return max(duals, key=lambda dual: Fraction(dual.worth(types.demands), dual.scale))


def _shared_costs(types: Generators, cover: Solution) -> Dual:
    """Each pattern's cost, in equal shares among its pieces."""
    shares = [Fraction(0)] * len(types.demands)
    for items, _, number in cover.patterns:
        cost, pieces = types.realise(items, number)[0], sum(copies for _, copies in items)
        for item, _ in items:
            shares[item] = Fraction(cost, pieces)
    scale = lcm(*{share.denominator for share in shares})
    return Dual([int(share * scale) for share in shares], scale)
