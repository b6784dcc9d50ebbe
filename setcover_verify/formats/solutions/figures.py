"""Checking the loads, wastes, lengths and totals that a solution states.

They also tell which bar was cut, and that may be dearer than the one that was needed.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from setcover_verify.evidence.plan import Usage, is_cut, length_of, usage, with_bin_types
from setcover_verify.formats.text.lengths import Length, amount_of, read_length, unit_named
from setcover_verify.formats.text.numerals import Notation
from setcover_verify.model.cover import Use
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VariableSized
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number, Pattern, brief, shown

from .statement import Figure, Miscounted, Undetermined, pass_over

# A bare number beside a bin may be any of several things.
_MAY_BE = {
    "size": ("capacity", "load"),
    "total": ("load", "bins", "cost", "capacity"),
    "trim": ("trim", "waste"),
    "aside": ("capacity", "load", "waste"),
}
_NOISE = Fraction(1, 10**9)  # of a printed float, relative to the bin


def in_unit(instance: Instance, text: str, place: str, notation: Notation) -> Length:
    """A length of a solution, in the instance's unit if both have one."""
    length, unit = read_length(text, place, notation), unit_named(instance.unit or "")
    return Length(length.to(unit, place), unit and length.unit)


def _percents(loads: Iterable[Number], length: Number) -> list[Number]:
    """Of the load or of the waste, in hundredths or as a share of 1."""
    parts = [part for load in loads for part in (load, length - load)]
    return [Fraction(unit * part, length) for part in parts for unit in (100, 1)]


class Figures:
    """`doubts` collects the figures that disagree with the pieces."""

    def __init__(self, instance: Instance, notation: Notation) -> None:
        self._instance, self._notation = instance, notation
        self._left = dict(instance.stocks)
        self._deferred: list[tuple[Figure, Use | None]] = []
        self._usages: dict[tuple[Pattern, int | None], Usage] = {}
        self._unchecked: list[str] = []
        self._ranges: dict[tuple[str, str], tuple[Number, Number]] = {}
        self.doubts: list[str] = []

    def _values(self, kind: str, use: Use) -> Sequence[Number]:
        """What a figure may be for one bin: people differ on whether kerf and trim are waste."""
        instance, (items, _, bin_type) = self._instance, use
        pieces = sum(copies for _, copies in items)
        if kind in ("bins", "pieces"):
            return [1 if kind == "bins" else pieces]
        if kind == "cost":
            if bin_type is not None and isinstance(instance, VariableSized):
                return [instance.bins[bin_type].cost]
            with suppress(MisfitError):
                return [instance.realise(items, bin_type or 0)[0]]
            return []
        if not isinstance(instance, Linear):
            return []
        length = length_of(instance, bin_type)
        if kind == "capacity":
            return [length]
        if (key := (items, bin_type)) not in self._usages:
            self._usages[key] = usage(instance, items, bin_type)
        used = self._usages[key]
        cuts = (used.kerf, max(pieces - 1, 0) * instance.kerf, pieces * instance.kerf)
        kerfs = (*cuts, 0) if instance.kerf else (0,)
        trims = (used.trim, 0) if instance.trim else (0,)
        loads = [used.load + (kerf + trim) for kerf in kerfs for trim in trims]
        if kind == "yield":
            return _percents(loads[::-1], length)
        if kind == "waste":
            return [*(length - load for load in loads), max(used.offcut, 0)]
        plain = {"trim": [used.trim], "kerf": [*kerfs, instance.kerf]}
        return plain.get(kind, loads[::-1])

    def _agrees(self, figure: Figure, values: Iterable[Number]) -> bool:
        if (key := (figure.text, figure.kind)) not in self._ranges:
            self._ranges[key] = self._range(figure)
        low, high = self._ranges[key]
        return any(low <= value <= high for value in values)

    def _range(self, figure: Figure) -> tuple[Number, Number]:
        """The values that would be printed so. A bar's length is never rounded."""
        text = figure.text[1:] if (negative := figure.text[0] in "-−") else figure.text
        text = text.removesuffix("%").rstrip() if text.endswith("%") else text
        value = in_unit(self._instance, text, f"{figure.place}: the figure", self._notation).value
        value = -value if negative else value
        if figure.kind == "capacity":
            return value, value
        digits = re.fullmatch(r"\d*[.,](\d+)", amount_of(text))
        scale = self._instance.capacity if isinstance(self._instance, Linear) else 1
        places = len(digits[1]) if digits else 0
        if places > 12:  # a float's noise, as in 92.09999999999999
            value = round(Fraction(value), 9)
            places = next(k for k in range(1, 10) if (value * 10**k).denominator == 1)
        slack = Fraction(1, 2 * 10**places)
        slack = max(slack, min(scale * _NOISE, Fraction(1, 2))) if "/" not in text else slack / 64
        return value - slack, value + slack * (2 if figure.kind == "yield" else 1)  # or cut off

    def _holds(self, figure: Figure, use: Use) -> bool:
        kinds = _MAY_BE.get(figure.kind, [figure.kind])
        own = ("load",) if figure.kind == "total" else kinds
        return any(self._agrees(figure, self._values(kind, use)) for kind in own)

    def _checkable(self, figures: Iterable[Figure]) -> Iterator[Figure]:
        for figure in figures:
            if figure.kind == "cost" and isinstance(self._instance, Generators):
                raise Undetermined(f"{figure.place} states a set's cost; list the chosen sets")
            if is_cut(self._instance) or figure.kind in ("bins", "pieces", "cost"):
                yield figure
            else:
                self._unchecked.append(figure.place)

    def settled(self, use: Use, figures: Iterable[Figure]) -> list[Use]:
        """The bins of a pattern, in the bin types that its figures point to."""
        instance, figures = self._instance, list(self._checkable(figures))
        uses = [use]
        if isinstance(instance, VariableSized):
            if use.bin not in (None, *range(len(instance.bins))):
                return uses  # invalid, whatever the figures say
            types = self._types(instance, use, figures)
            uses = list(self._from_stock(use, types)) if types else uses
            with suppress(MisfitError):
                use = uses[0]._replace(bin=instance.realise(use.items, uses[0].bin)[1])
        for figure in figures:
            if self._holds(figure, use):
                continue
            if figure.or_total:
                self._deferred.append((figure, use))
            else:
                self._doubt(figure, self._values(_MAY_BE.get(figure.kind, [figure.kind])[0], use))
        return uses

    def _types(self, instance: VariableSized, use: Use, figures: list[Figure]) -> list[int]:
        """The types that the figures leave, alike but for their stock; none if they are mute."""
        every = list(range(len(instance.bins))) if use.bin is None else [use.bin]
        material = instance.materials[use.items[0][0]] if use.items else None
        types, narrowed = every, None
        for figure in (figure for figure in figures if not figure.or_total):
            # A bare number that is both this bin's load and some bar's length is that length.
            for kind in _MAY_BE.get(figure.kind, [figure.kind]) if figure.kind != "total" else ():
                if kind not in ("capacity", "waste", "cost", "yield"):
                    if self._agrees(figure, self._values(kind, use)):
                        break
                    continue
                fit = [
                    k
                    for k in types
                    if self._agrees(figure, self._values(kind, use._replace(bin=k)))
                ]
                if fit:
                    types, narrowed = fit, figure
                    break
                if figure.kind == "capacity":
                    which = "no bin type has" if use.bin is None else f"bin type {use.bin} lacks"
                    if narrowed and use.bin is None:
                        which = "this bin had another type before, and cannot have"
                    raise Undetermined(f"{figure.place}: {which} the capacity {brief(figure.text)}")
        if narrowed is None:
            return []
        types = [k for k in types if instance.bins[k].material in (None, material)] or types
        types = [k for k in types if instance.bins[k].stock != 0] or types
        if len({instance.bins[k][:2] for k in types}) > 1:
            raise Undetermined(
                f"{narrowed.place}: bin types of several costs fit {brief(narrowed.text)}; "
                "state the bin's cost, or add a column bin_type"
            )
        return types

    def _from_stock(self, use: Use, types: list[int]) -> Iterator[Use]:
        wanted = use.times
        for k in types:
            taken = wanted if k == types[-1] else max(0, min(wanted, self._left.get(k, wanted)))
            if k in self._left:
                self._left[k] -= taken
            if taken or not use.times:
                yield Use(use.items, taken, k)
                if not (wanted := wanted - taken):
                    return

    def _doubt(self, figure: Figure, values: Sequence[Number]) -> None:
        if figure.kind == "bins":
            told = f"announces {figure.text[:30]} bins, but {brief(values[0])} follow"
            if figure not in (deferred for deferred, _ in self._deferred):
                raise Miscounted(f"{figure.place} {told}")
        elif values:
            kind = {"aside": "number", "pieces": "number of pieces"}.get(figure.kind, figure.kind)
            found = "" if figure.kind == "aside" else f", but it is {shown(values[0])}"
            told = f"states the {kind} {figure.text[:30]}{found or ', which is no load or waste'}"
        else:
            return  # a bin that cannot be has no cost
        self.doubts.append(f"{figure.place} {told}")

    def check_totals(self, uses: Sequence[Use], figures: Iterable[Figure]) -> None:
        instance = self._instance
        waiting = self._deferred + [(figure, None) for figure in self._checkable(figures)]
        pass_over(self._unchecked, f"figures are not checked for kind {instance.kind}")
        if any(figure.kind != "bins" for figure, _ in waiting):
            try:
                uses = with_bin_types(instance, uses)
            except MisfitError:
                return  # invalid, whatever the totals say
        sums: dict[str, dict[object, dict[int, Number]]] = {}
        for figure, use in waiting:
            values: list[Number] = []
            for kind in _MAY_BE.get(figure.kind, [figure.kind]):
                if kind not in sums:
                    sums[kind] = self._sums(kind, uses)
                for scope in self._scopes(use):
                    values += sums[kind][scope].values()
                if kind in ("capacity", "kerf", "trim") and isinstance(
                    instance, Linear
                ):  # as a setting
                    types = range(len(getattr(instance, "bins", [0])))
                    lengths = [length_of(instance, k) for k in types]
                    values += {"kerf": [instance.kerf], "trim": [instance.trim]}.get(kind, lengths)
            if not self._agrees(figure, values or [0]):
                kind = _MAY_BE.get(figure.kind, [figure.kind])[0]
                own = self._values(kind, use) if use and kind != "bins" else values
                self._doubt(figure, own or [0])

    def _scopes(self, use: Use | None) -> list[object]:
        """The whole, a bin's material, and its type within that."""
        if use is None or not use.items:
            return [()]
        material = self._instance.materials[use.items[0][0]]
        return [(), (material,), (material, use.bin)]

    def _sums(self, kind: str, uses: Sequence[Use]) -> dict[object, dict[int, Number]]:
        """For each scope, the total under each convention."""
        sums: dict[object, dict[int, Number]] = defaultdict(lambda: defaultdict(int))
        if kind == "yield":
            lengths = self._sums("capacity", uses)
            for scope, loads in self._sums("load", uses).items():
                sums[scope] = dict(enumerate(_percents(loads.values(), lengths[scope][0])))
            return sums
        for use in uses:
            values = self._values(kind, use)
            for scope in self._scopes(use):
                for convention, value in enumerate(values):
                    sums[scope][convention] += value * use.times
        return sums
