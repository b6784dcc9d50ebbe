"""The strategy of `solve`: stages that run in order, until the cover and the bound meet."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice
from math import gcd
from typing import NamedTuple, cast

from setcover_verify.model.errors import LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import BinPacking, VariableSized
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern
from setcover_verify.relaxation.bulk import in_bulk
from setcover_verify.runtime.deadline import Deadline, OutOfTimeError
from setcover_verify.runtime.progress import tell
from setcover_verify.runtime.tasks import Task, in_turns

from .attempt import Attempt
from .counting import count_bins, exact_lp_within_stock
from .covers.diving import dive
from .covers.fixing import likely_bins
from .covers.repacking import repack
from .covers.searching import search_covers
from .covers.tight import search_candidates
from .incumbent import Incumbent
from .proofs.raising import raise_bound, raise_by_forced_splits, restate_in_format_1
from .root_lp import finish_rough_lp, precise_lp, save_unfinished_dual, start_rough_lp

Work = Callable[[Attempt], Task[None]]

_BATCH_HEAD_START = 500  # turns; on large demands, one proof step outlasts hundreds of these
_LONGEST_SHOWN = 10**15  # a longer cost would not fit the progress line


class Stage(NamedTuple):
    """Tasks that take turns. If `alongside`, the later stages take turns with them too."""

    name: str
    applies: Callable[[Attempt], bool]
    tasks: Sequence[Work]
    alongside: bool = False


def _lp_is_slow_and_tight(attempt: Attempt) -> bool:
    if not attempt.lp_is_unfinished or not isinstance(attempt.types, Packing):
        return False
    if attempt.wastes_nothing:  # the stage before has tried that
        return False
    return attempt.master.value < attempt.master.relative(attempt.best.lower) + 1


def _first_dive(attempt: Attempt) -> Task[None]:
    return in_turns(dive(attempt.master, attempt.best, attempt.start, 0))


def _counting(attempt: Attempt) -> Task[None]:
    return in_turns(count_bins(attempt))


def _repacking(restarts: int) -> Work:
    return lambda attempt: repack(attempt.best, restarts, attempt.start)


def _with_demands(types: Instance, demands: Mapping[int, int]) -> Incumbent:
    """A smaller problem, whose types are the keys of `demands`, in their order."""
    items = [types.item_json(item) | {"demand": demand} for item, demand in demands.items()]
    return Incumbent(type(types)(types.settings_json(), items))


def _by_batches(attempt: Attempt) -> Task[None]:
    """Demands are often multiples of one batch, whose cover is far easier to find."""
    best, batches = attempt.best, gcd(*attempt.types.demands)
    if batches < 2 or not attempt.has_large_demands:
        return
    batch = _with_demands(best.types, {i: d // batches for i, d in enumerate(best.types.demands)})
    for _ in _run(STAGES, Attempt(batch, attempt.deadline)):
        best.offer(Counter({pattern: n * batches for pattern, n in batch.cover.items()}))
        if batch.lower * batches >= best.cost:
            return
        yield


def _completing(attempt: Attempt, fixed: Counter[Pattern]) -> Task[None]:
    """Solve what these bins leave, as long as that may give a better cover."""
    best, left = attempt.best, attempt.best.left_by(fixed)
    items, rest = list(left), _with_demands(best.types, left)
    for _ in chain([None], _run(STAGES, Attempt(rest, attempt.deadline)), [None]):
        if fixed.total() + rest.cost < best.cost:
            renumbered = {tuple((items[i], n) for i, n in p): k for p, k in rest.cover.items()}
            best.offer(fixed + Counter(renumbered))
        if rest.is_settled or fixed.total() + rest.lower >= best.cost:
            return
        yield


def _by_exact_fills(attempt: Attempt) -> Task[None]:
    """First the bins that are forced, and if those do not settle it, the likely ones."""
    yield from in_turns(raise_by_forced_splits(attempt))
    if attempt.wastes_nothing:
        choices = likely_bins(cast(BinPacking, attempt.types), attempt.deadline)
        yield from in_turns(*(_completing(attempt, fixed) for fixed in choices))


def _in_bulk(attempt: Attempt) -> Task[None]:
    if bulk := in_bulk(attempt.types, attempt.deadline):
        attempt.best.offer_dual(bulk.dual)
        yield from _completing(attempt, bulk.fixed)
        yield


def _batches_first(attempt: Attempt) -> Task[None]:
    yield from islice(in_turns(_by_batches(attempt)), _BATCH_HEAD_START)


def _with_stock(attempt: Attempt) -> bool:
    """Whether the stock decides between bin types, so that an LP without it would mislead."""
    types = attempt.types
    return types.stock_can_bind and (isinstance(types, VariableSized) or attempt.exact_lp)


def _has_classes(attempt: Attempt) -> bool:
    return isinstance(attempt.types, Packing) and len(attempt.types.classes) > 1


STOCK_STAGES = (
    Stage("solving the LP", lambda a: a.exact_lp, [exact_lp_within_stock]),
    Stage("counting bins", lambda _: True, [_counting]),
)
STAGES = (
    Stage("filling bins", lambda a: not a.exact_lp, [_in_bulk]),
    Stage("local search", lambda a: not a.is_precise and a.deadline.left > 0, [_repacking(1)]),
    Stage("exact fills", lambda a: a.wastes_nothing, [_by_exact_fills], alongside=True),
    Stage("solving the LP", lambda a: a.is_precise, [precise_lp]),
    Stage("solving the LP", lambda a: not a.is_precise, [start_rough_lp]),
    Stage("forced splits", _lp_is_slow_and_tight, [raise_by_forced_splits], alongside=True),
    Stage("solving the LP", lambda a: a.lp_is_unfinished, [finish_rough_lp]),
    Stage("local search", lambda a: not a.has_few_types, [_repacking(2)]),
    Stage("diving", lambda a: a.has_few_types or not _has_classes(a), [_first_dive]),
    Stage("solving one batch", lambda a: a.has_large_demands, [_batches_first]),
    Stage("counting bins", _has_classes, [_counting]),
    Stage(
        "proving",
        lambda _: True,
        [raise_bound, search_covers, search_candidates, _repacking(16), _by_batches],
    ),
)


def _run(stages: Sequence[Stage], attempt: Attempt) -> Task[None]:
    for position, stage in enumerate(stages):
        if stage.applies(attempt):
            attempt.activity = stage.name
            _tell(attempt)
            tasks = [work(attempt) for work in stage.tasks]
            if stage.alongside:
                yield from in_turns(*tasks, _run(stages[position + 1 :], attempt))
                return
            yield from in_turns(*tasks) if len(tasks) > 1 else tasks[0]


def _tell(attempt: Attempt) -> None:
    best = attempt.best
    gap = ""
    if best.cost < _LONGEST_SHOWN:
        gap = f": at least {best.lower // 1}, at most {-(-best.cost // 1)}"
    tell(attempt.activity + gap, attempt.deadline.share_used)


def close_gap(best: Incumbent, deadline: Deadline, *, exact_lp: bool = False) -> None:
    """Improve the cover and the bound until they meet, time is up, or nothing is left to try."""
    attempt = Attempt(best, deadline, exact_lp)
    # A precise LP is worth reporting even where the first cover is optimal.
    wants_lp = exact_lp or (attempt.is_precise and best.lp_bound < best.cost)
    if best.is_settled and not wants_lp:
        return
    try:
        for _ in _run(STOCK_STAGES if _with_stock(attempt) else STAGES, attempt):
            if best.is_settled:
                with suppress(LimitError):
                    restate_in_format_1(best, deadline)
                return
            _tell(attempt)
            deadline.check()
    except OutOfTimeError:
        save_unfinished_dual(attempt)
