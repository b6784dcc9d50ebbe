"""Goals over the numbers of bins in each class. They carry the stock, and close unequal costs' gap.

If no pattern of class k has a value above worths[k], then Σ worths[k] · n[k] ≥ values · demands.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from setcover_verify.model.errors import CertificateError, InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.limits import STEP, spend
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, each, json_multiset, natural

from .columns import Columns, Listed, Row
from .duals import Dual, require_not_negative
from .pricing import above_worth, reaching


def require_packing(instance: Instance, place: str) -> Packing:
    if not isinstance(instance, Packing):
        raise CertificateError(place, "this rule applies to packing kinds only")
    return instance


def read_worths(instance: Packing, values: Sequence[int], stated: object, place: str) -> list[int]:
    """For each class, a number that no pattern's value exceeds. The empty pattern's is 0."""
    worths = each(stated, f"{place}.worths", natural)
    if len(worths) != len(instance.classes):
        raise InputError(f"{place} has {len(worths)} worths for {len(instance.classes)} classes")
    require_not_negative(values, place)
    if (found := above_worth(instance, values, worths)) is not None:
        pattern, k = found
        raise CertificateError(
            place, f"pattern {json_multiset(pattern)} exceeds the worth {worths[k]} of class {k}"
        )
    return worths


def stock_bound(instance: Packing, dual: Dual, worths: Sequence[int]) -> Fraction:
    """A class may be worth more than it costs only if it is limited: the excess is paid back."""
    if not dual.scale:
        raise CertificateError("dual", "the scale is zero")
    total: Number = dual.worth(instance.demands)
    for k, worth in enumerate(worths):
        cost, stock = instance.classes[k]
        if (excess := worth - dual.scale * cost) > 0:
            if stock is None:
                raise CertificateError("dual", f"class {k} is unlimited, yet worth above its cost")
            total -= excess * stock
    return max(Fraction(total, dual.scale), Fraction(0))


class Counts(Columns):
    """Column k is the number of bins of class k. Item values enter as the classes' worths."""

    def __init__(self, instance: Packing) -> None:
        super().__init__([()] * len(instance.classes), [cost for cost, _ in instance.classes])
        self.instance = instance

    def stock_rows(self) -> list[Row]:
        stocks = enumerate(stock for _, stock in self.instance.classes)
        minus = np.array([-1], np.int64)
        return [Row(np.array([k], np.int64), minus, -n) for k, n in stocks if n is not None]

    def listed(
        self, values: Sequence[int], targets: Sequence[int], rows: Sequence[Row]
    ) -> tuple[Listed, Iterator[Row]]:
        """The patterns that reach their class's target, and the rows in terms of those."""
        found = reaching(self.instance, values, targets)
        classes = np.array([k for _, k in found], np.int64)

        def carried(row: Row) -> Row:
            spend(10 * len(found) + len(self.costs) + 50 * STEP)
            dense = np.zeros(len(self.costs), np.int64)
            dense[row.columns] = row.coefficients
            columns = np.flatnonzero(dense[classes])
            return Row(columns, dense[classes[columns]], row.side)

        return Listed([(pattern, self.costs[k]) for pattern, k in found]), map(carried, rows)
