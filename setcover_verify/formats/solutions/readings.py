"""Deciding between the ways to read a solution, without ever asking which makes it feasible."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.decoding import note
from setcover_verify.model.errors import InputError

from .statement import Catalogue, Statement, Undetermined


class Reading(NamedTuple):
    """One way to read a file, and the options that ask for it."""

    options: dict[str, object]
    read: Callable[[], Solution]
    rival: bool = False  # to be reckoned with even if it names unknown items

    def flags(self, keys: Iterable[str]) -> str:
        return " ".join(f"--{key} {self.options[key]}" for key in keys if key in self.options)


def item_readings(
    catalogue: Catalogue,
    statement: Callable[[str], Statement],
    ways: Iterable[str],
    first: int | None,
    **options: object,
) -> Iterator[Reading]:
    """A reading for each way in which the words may stand for items."""

    def read(by: str, start: int) -> Solution:
        return catalogue.resolve(statement(by), by, start)

    ways = list(ways)
    for by in ways:
        if by == "number":
            for start in (0, 1) if first is None else (first,):
                settled = options | {"items-by": by, "first-index": start}
                yield Reading(settled, partial(read, by, start))
        elif len(ways) == 1 or catalogue.tells_by(by):
            yield Reading(options | {"items-by": by}, partial(read, by, 0))


def settle(readings: list[Reading]) -> Solution:
    """The solution under the only possible reading: one in which every word is an item.

    If there is none, the solution is invalid however it is read, and the closest reading says why.
    """
    if len(readings) == 1:
        return readings[0].read()
    possible: list[tuple[Reading, Solution | Undetermined]] = []
    failed: list[tuple[Reading, Solution]] = []
    errors = []
    for reading in readings:
        try:
            solution = reading.read()
        except Undetermined as error:
            possible.append((reading, error))
        except InputError as error:
            errors.append(error)
        else:
            if solution.unknown and not reading.rival:
                failed.append((reading, solution))
            elif all(not _same(solution, other) for _, other in possible):
                possible.append((reading, solution))
    if len(possible) > 1:
        rivals = [reading for reading, _ in possible]
        choices = ", or ".join(reading.flags(_differing(rivals)) for reading in rivals)
        raise InputError(f"the solution can be read in {len(rivals)} ways; give {choices}")
    if not possible and not failed:
        raise errors[-1]
    reading, result = possible[0] if possible else min(failed, key=lambda x: len(x[1].unknown))
    if isinstance(result, Undetermined):
        raise result
    note(f"the solution was read as with {reading.flags(_differing(readings))}")
    return result


def _same(one: Solution, other: object) -> bool:
    def content(solution: Solution) -> object:
        return sorted(map(repr, solution.patterns)), solution.rejected, bool(solution.unknown)

    return isinstance(other, Solution) and content(one) == content(other)


def _differing(readings: list[Reading]) -> list[str]:
    keys = dict.fromkeys(key for reading in readings for key in reading.options)
    return [key for key in keys if len({r.options[key] for r in readings if key in r.options}) > 1]
