"""A user's own labels for items, and their sets, orders and oracles over those labels."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from setcover_verify.model.errors import InputError, TooLargeError
from setcover_verify.model.limits import MAX_ORDERED_ITEMS
from setcover_verify.model.order import Order, members
from setcover_verify.model.reading import Number, brief, number

Oracle = Callable[[frozenset[Any]], Any]
Items = int | Iterable[Hashable]
Pairs = Iterable[tuple[Hashable, Hashable]]


class GroundSet:
    """The user's labels, and sets of them as bit masks."""

    def __init__(self, items: Items) -> None:
        items = scalar(items)
        if isinstance(items, int) and not isinstance(items, bool) and items >= 0:
            items = range(min(items, MAX_ORDERED_ITEMS + 1))
        self.labels: tuple[Hashable, ...] = tuple(map(scalar, as_list(items, "items")))
        if len(self.labels) > MAX_ORDERED_ITEMS:
            raise TooLargeError(f"a set system has at most {MAX_ORDERED_ITEMS} items")
        try:
            self._numbers = {label: k for k, label in enumerate(self.labels)}
        except TypeError as error:
            raise InputError(f"items must be hashable: {error}") from None
        if len(self._numbers) < len(self.labels):
            raise InputError(
                f"items holds {brief(Counter(self.labels).most_common(1)[0][0])} twice"
            )

    def numbers(self, labels: object, place: str) -> list[int]:
        found = []
        for label in as_list(labels, place):
            try:
                found.append(self._numbers[label])
            except (KeyError, TypeError):
                raise InputError(f"{place} holds {brief(label)}, which is not an item") from None
        return found

    def bits(self, labels: object, place: str) -> int:
        found = self.numbers(labels, place)
        if len(set(found)) < len(found):
            raise InputError(f"{place} repeats an item; for multisets, use kind generators")
        return sum(1 << item for item in found)

    def order(self, pairs: Pairs) -> Order:
        found = [self.numbers(p, f"order[{k}]") for k, p in enumerate(as_list(pairs, "order"))]
        for k, pair in enumerate(found):
            if len(pair) != 2:
                raise InputError(f"order[{k}] must be a pair (larger, smaller)")
        try:
            return Order(len(self.labels), [(larger, smaller) for larger, smaller in found])
        except InputError as error:
            raise InputError(f"{error}, by their positions in the list of items") from None

    def set(self, bits: int) -> frozenset[Hashable]:
        return frozenset(self.labels[item] for item in members(bits))

    def show(self, bits: int) -> str:
        return braces(self.set(bits))

    def ask(self, oracle: Oracle, bits: int) -> Number | None:
        answer = scalar(oracle(self.set(bits)))
        if answer is None or answer is False or answer == math.inf:
            return None
        try:
            return 1 if answer is True else number(answer, "its cost")
        except InputError as error:
            raise type(error)(f"the oracle was asked about {self.show(bits)}: {error}") from None


def scalar(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def as_list(value: object, place: str) -> list[Any]:
    if not isinstance(value, Iterable):
        raise InputError(f"{place} must be a collection, not {brief(value)}")
    return list(value)


def braces(labels: Iterable[Hashable]) -> str:
    return "{" + ", ".join(sorted(map(repr, labels), key=lambda text: (len(text), text))) + "}"


def costing(cost: Number | None) -> str:
    return "is infeasible" if cost is None else f"costs {cost}"
