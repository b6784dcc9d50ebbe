"""A cover in a workshop's terms: by material, with what each bar leaves over."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple, TypeGuard

from setcover_verify.model.cover import Cover, Use, within_stock
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import OpenEnd, VariableSized
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number, Pattern


class Usage(NamedTuple):
    """Where the length of one bar, or of several, goes. An overfull bar's offcut is negative."""

    load: Number
    trim: Number
    kerf: Number
    offcut: Number

    @property
    def waste(self) -> Number:
        return self.trim + self.kerf + self.offcut

    @property
    def percent(self) -> Fraction:
        """The yield, rounded down to a tenth."""
        return Fraction(floor(Fraction(1000 * self.load, self.load + self.waste or 1)), 10)


class Batch(NamedTuple):
    """The patterns of one material. All forms of a plan number them alike, from `first`."""

    material: str | None
    first: int
    uses: list[Use]

    @property
    def bars(self) -> Counter[int | None]:
        """How many bins of each type it takes."""
        taken: Counter[int | None] = Counter()
        for use in self.uses:
            taken[use.bin] += use.times
        return taken


def is_cut(instance: Instance) -> TypeGuard[Linear]:
    """Whether a bin is a length that its pieces use up."""
    return isinstance(instance, Linear) and not isinstance(instance, OpenEnd)


def length_of(instance: Linear, bin_type: int | None) -> Number:
    if isinstance(instance, VariableSized) and bin_type in range(len(instance.bins)):
        return instance.bins[bin_type or 0].capacity
    return instance.capacity


def usage(instance: Linear, items: Pattern, bin_type: int | None) -> Usage:
    return total_usage(instance, [Use(items, 1, bin_type)])


def total_usage(instance: Linear, uses: Iterable[Use]) -> Usage:
    alike: Counter[tuple[Number, int, int | None]] = Counter()
    for items, times, bin_type in uses:
        load: Number = 0
        pieces = 0
        for item, copies in items:
            load += instance.sizes[item] * copies
            pieces += copies
        alike[load, pieces, bin_type] += times
    rows = [[times * x for x in _usage(instance, *bar)] for bar, times in alike.items()]
    return Usage(*map(sum, zip((0, 0, 0, 0), *rows, strict=True)))


def _usage(instance: Linear, load: Number, pieces: int, bin_type: int | None) -> Usage:
    length = length_of(instance, bin_type)
    if not pieces:
        return Usage(0, 0, 0, length)
    between = (pieces - 1) * instance.kerf
    spare = length - instance.trim - load - between
    last = max(0, min(spare, instance.kerf))  # the cut that frees the offcut
    return Usage(load, instance.trim, between + last, spare - last)


def with_bin_types(instance: Instance, uses: Sequence[Use]) -> list[Use]:
    """Valid patterns, each in the bin type that it is charged for. Raises MisfitError."""
    if not isinstance(instance, VariableSized):
        return list(uses)
    if instance.stocks:
        return [use for shares in within_stock(instance, uses) for use in shares]
    return [use._replace(bin=instance.realise(use.items, use.bin)[1]) for use in uses]


def batches(instance: Instance, cover: Cover) -> list[Batch]:
    """The patterns of a valid cover, in their own order within each material."""
    found: dict[str | None, list[Use]] = {material: [] for material in instance.by_material}
    for use in with_bin_types(instance, cover.patterns):
        material = instance.materials[use.items[0][0]] if use.items else next(iter(found))
        found[material].append(use)
    listed, first = [], 1
    for material, uses in found.items():
        if uses:
            listed.append(Batch(material, first, uses))
            first += len(uses)
    return listed
