"""Deciding between the ways to read a solution, without ever asking which makes it feasible."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.notes import note
from setcover_verify.model.errors import InputError

from .catalogue import Catalogue, Strays
from .statement import Miscounted, Statement, Undetermined

WAYS = ("number", "name", "size")


class Options(NamedTuple):
    """What the user has said about the file."""

    layout: str | None = None
    by: str | None = None
    first: int | None = None
    decimal: str | None = None


class Reading(NamedTuple):
    """One way to read a file, and the options that ask for it."""

    options: Mapping[str, object]
    read: Callable[[bool], Solution]  # as Catalogue.resolve: whether a few strays may pass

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

    def read(by: str, start: int, lenient: bool) -> Solution:
        return catalogue.resolve(statement(by), by, start, lenient)

    ways = list(ways)
    for by in ways:
        if by == "number":
            for start in (0, 1) if first is None else (first,):
                settled = options | {"items-by": by, "first-index": start}
                yield Reading(settled, partial(read, by, start))
        elif len(ways) == 1 or catalogue.tells_by(by):
            yield Reading(options | {"items-by": by}, partial(read, by, 0))


def settle(readings: Iterable[Reading]) -> Solution:
    """The solution under the only possible reading: one in which every word is an item.

    If there is none, the closest reading says why the solution is invalid, unless it is so far off
    that the file was not understood.
    """
    readings = list(readings)
    possible: list[tuple[Reading, Solution | Undetermined]] = []
    failed, errors = [], []
    for reading in readings:
        try:
            solution = reading.read(False)
        except Undetermined as error:
            possible.append((reading, error))
        except Strays:
            failed.append(reading)
        except InputError as error:
            errors.append(error)
        else:
            if all(not _same(solution, other) for _, other in possible):
                possible.append((reading, solution))
    if len({str(x) if isinstance(x, Undetermined) else id(x) for _, x in possible}) > 1:
        rivals = [reading for reading, _ in possible]
        choices = ", or ".join(reading.flags(_differing(rivals)) for reading in rivals)
        raise InputError(f"the solution can be read in {len(rivals)} ways; give {choices}")
    reading, result = possible[0] if possible else _closest(failed, errors)
    if isinstance(result, Undetermined):
        raise result
    if len(readings) > 1:
        note(f"the solution was read as with {reading.flags(_differing(readings))}")
    return result


def _closest(failed: list[Reading], errors: list[InputError]) -> tuple[Reading, Solution]:
    for error in errors:
        if isinstance(error, Miscounted):
            raise error
    slips: list[tuple[Reading, Solution]] = []
    far = []
    for reading in failed:
        try:
            slips.append((reading, reading.read(True)))
        except Strays as error:
            far.append((error.args, reading))
        except InputError as error:
            errors.append(error)
    closest = min(slips, key=lambda pair: len(pair[1].unknown), default=None)
    nearest = min(far, key=lambda pair: pair[0][0], default=None)
    if closest and not (nearest and nearest[0][0] < len(closest[1].unknown)):
        return closest
    if nearest is None:
        raise errors[-1]
    (strays, words, example), reading = nearest
    raise InputError(
        f"the solution was not understood: {strays} of its {words} entries are not in the "
        f"instance, such as {example}. Label what is no piece, as in 'waste 5' or 'sum 95'; "
        f"or give {reading.flags(('items-by', 'first-index'))} to have it judged as it stands"
    )


def _same(one: Solution, other: object) -> bool:
    def content(solution: Solution) -> object:
        return Counter(solution.patterns), solution.rejected, bool(solution.unknown)

    return isinstance(other, Solution) and content(one) == content(other)


def _differing(readings: list[Reading]) -> list[str]:
    keys = dict.fromkeys(key for reading in readings for key in reading.options)
    return [key for key in keys if len({r.options[key] for r in readings if key in r.options}) > 1]
