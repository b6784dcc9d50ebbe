"""Bin packing heuristics, with slips and with claims that go too far."""

import operator
from fractions import Fraction
from functools import partial

from .entry import Entry, exact, pieces_of, sizes_of


def any_fit(data, choose=None, fits=operator.le, number=exact, order=sorted):
    """Largest first; `choose` picks among the loads of the bins that have room."""
    sizes, capacity = [number(s) for s in sizes_of(data)], number(exact(data["capacity"]))
    bins, loads = [], []
    for item in order(pieces_of(data), key=lambda item: -sizes[item]):
        open_bins = [b for b, load in enumerate(loads) if fits(load + sizes[item], capacity)]
        if not open_bins:
            bins.append([item])
            loads.append(sizes[item])
            continue
        chosen = choose(open_bins, key=loads.__getitem__) if choose else open_bins[0]
        bins[chosen].append(item)
        loads[chosen] += sizes[item]
    return bins


def best_of_three(data):
    return min((any_fit(data, choose) for choose in (None, max, min)), key=len)


def next_fit(data, flush=True):
    sizes, bins, current = sizes_of(data), [], []
    for item in pieces_of(data):
        if sum(sizes[i] for i in current) + sizes[item] > data["capacity"]:
            bins.append(current)
            current = []
        current.append(item)
    return [*bins, current] if current and (flush or not bins) else bins


def opens_a_bin_first(data):
    return any_fit(data) or [[]]


def with_tolerance(load, capacity):
    return load <= capacity * (1 + 1e-9)


DOSA = {"ratio": Fraction(11, 9), "additive": Fraction(6, 9)}
ENTRIES = [
    Entry("first fit decreasing within 11/9 OPT + 6/9", any_fit, faulty=False, **DOSA),
    Entry("next fit within 2 OPT", next_fit, faulty=False, ratio=2),
    Entry("first fit decreasing, claimed optimal", any_fit),
    Entry("best of three greedy rules, claimed optimal", best_of_three),
    Entry("11/9 OPT claimed without its additive term", any_fit, ratio=Fraction(11, 9)),
    Entry("next fit, claimed within 3/2 OPT", next_fit, ratio=Fraction(3, 2)),
    Entry("< for <= in the fit test", partial(any_fit, fits=operator.lt), **DOSA),
    Entry("the last bin is not flushed", partial(next_fit, flush=False), ratio=None),
    Entry("an empty bin for no items", opens_a_bin_first, **DOSA),
    Entry(
        "a set loses equal items",
        partial(any_fit, order=lambda pieces, key: sorted(set(pieces), key=key)),
        ratio=None,
    ),
    Entry(
        "a relative tolerance of 1e-9",
        partial(any_fit, fits=with_tolerance),
        ratio=None,
        numbers="huge",
    ),
    Entry("sizes held in doubles", partial(any_fit, number=float), ratio=None, numbers="huge"),
]
