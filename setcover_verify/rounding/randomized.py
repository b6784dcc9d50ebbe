"""Lemma 10: buy each pattern of the LP about λ times over, and fill the slots by Proposition 7."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from random import Random

from setcover_verify.evidence.covers import Counts, cost_of, substitute
from setcover_verify.kernel.rounding.guarantees import oversampling
from setcover_verify.model.cover import Use, supply
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Pattern, as_pattern, json_multiset
from setcover_verify.relaxation.certify import relax, started_master

from .improvement import Rounded
from .total_order import TotalOrder


def round_randomly(order: TotalOrder, seed: int) -> Rounded:
    """A cover of at most 4λ times the optimum. Every demanded item must fit a pattern."""
    types, chain = order.types, order.chain
    lp = order.relaxation.fractional
    if isinstance(types, Generators) and (capped := _capped(types, chain)) is not None:
        lp = relax(capped, started_master(capped, order.master.deadline)).fractional
    times = oversampling(sum(types.demands))
    budget = 4 * times * cost_of(types, lp.patterns)
    random = Random(seed)
    while True:  # each attempt succeeds with probability 1/2 or more
        bought = sample(lp.patterns, lp.scale, times, random)
        cover = fill_slots(bought, chain, types.demands)
        if cover is not None and cost_of(types, bought) * lp.scale <= budget:
            return order.within_factor(cover, factor=4 * times)


def sample(amounts: Counts, scale: int, times: int, random: Random) -> dict[Pattern, int]:
    """For x = amounts / scale: ⌊times·x⌋ of each pattern, and one more with the odds left over."""
    return {
        pattern: (times * amount + random.randrange(scale)) // scale
        for pattern, amount in sorted(amounts.items())
    }


def fill_slots(
    bought: Counts, chain: Sequence[int], demands: Sequence[int]
) -> Counter[Pattern] | None:
    """Proposition 7: put each piece in a slot at least as large; None if some prefix lacks slots.

    A piece takes the smallest such slot, which keeps the LP's patterns together where it can.
    """
    slots = supply(Use(pattern, times) for pattern, times in bought.items())
    queues: dict[int, list[tuple[int, int]]] = {item: [] for item in chain}
    with_room = []
    for item in chain:
        with_room.append(item)
        left = demands[item]
        while left:
            if not with_room:
                return None
            slot = with_room[-1]
            copies = min(left, slots[slot])
            queues[slot].append((item, copies))
            left, slots[slot] = left - copies, slots[slot] - copies
            if not slots[slot]:
                with_room.pop()
    return substitute(bought, queues)


def _capped(types: Generators, chain: Sequence[int]) -> Instance | None:
    """The same problem with no more slots for any prefix than it has pieces; None if that is so.

    The lemma's sets have this property, and Chernoff's bound needs it: the LP buys a thousandth of
    a generator with a thousand slots for one piece, and a sample would hardly ever hold it.
    """
    data, changed = types.to_dict(), False
    for entry, (slots, _) in zip(data["generators"], types.generators, strict=True):
        offered: Counter[int] = Counter()
        for slot, copies in slots:
            offered[bisect_left(chain, True, key=lambda i: types.replaces(i, slot))] += copies
        kept, waiting, unserved = {}, 0, 0
        for position, item in enumerate(chain):
            waiting, unserved = waiting + offered[position], unserved + types.demands[item]
            kept[item] = min(waiting, unserved)
            waiting, unserved = waiting - kept[item], unserved - kept[item]
            changed |= waiting > 0
        entry["items"] = json_multiset(as_pattern(kept))
    return Instance.from_dict(data) if changed else None
