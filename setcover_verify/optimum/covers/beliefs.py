"""Belief propagation on an exact cover: how many ways remain, and how likely each pattern is.

Pieces of one type count as distinct, so a pattern stands for all its choices of pieces. By symmetry
those share their messages. The loops are compiled by Numba.
"""

import numpy as np

from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.runtime.jit import compiled

DEAD_END = -1e30

# A message leaves out only this share of its pattern's own answer. With all of it, as the theory
# has it, beliefs run away to certainty, and the search finds half as many planted covers.
_CAVITY = 0.75
_TINY = 1e-30


@compiled
def _usable(
    starts: Array, pieces: Array, costs: Array, left: Array, slack: float, graph: Array, ways: Array
) -> int:
    """How many patterns still fit. Fills in their numbers, starts, pieces, and ways to be chosen.

    Pattern p has pieces[starts[p]:starts[p + 1]], with equal ones side by side.
    """
    numbers, firsts, held = graph[0], graph[1], graph[2]
    count = size = 0
    for pattern in range(len(costs)):
        choices, repeats = 1.0 * (costs[pattern] <= slack), 0
        for k in range(starts[pattern], starts[pattern + 1]):
            repeats = repeats + 1 if k > starts[pattern] and pieces[k] == pieces[k - 1] else 0
            choices *= (left[pieces[k]] - repeats) / (repeats + 1)
            if choices <= 0:
                break
        if choices > 0:
            numbers[count], firsts[count], ways[count] = pattern, size, choices
            count += 1
            for k in range(starts[pattern], starts[pattern + 1]):
                held[size] = pieces[k]
                size += 1
    firsts[count] = size
    return count


@compiled
def _propagate(
    graph: Array, count: int, numbers: Array, left: Array, weights: Array, rounds: int
) -> float:
    """Bethe's estimate of the logarithm of the number of covers. Fills in each pattern's mean use.

    `weights` has one number a type, from which the messages start, and which they then update.
    """
    firsts, held = graph[1], graph[2]
    ways, uses, sent, answers = numbers[0], numbers[1], numbers[2], numbers[3]
    size, totals = firsts[count], np.zeros(len(left))
    for k in range(size):
        sent[k] = weights[held[k]]
    for turn in range(rounds):
        for k in range(size if turn else 0):
            # The geometric mean with the old message keeps them from swinging.
            sent[k] = np.sqrt(sent[k] / (totals[held[k]] - _CAVITY * answers[k]))
        for item in range(len(left)):
            totals[item] = 0
        for pattern in range(count):
            odds = 1.0
            for k in range(firsts[pattern], firsts[pattern + 1]):
                odds *= sent[k]
            uses[pattern] = odds
            for k in range(firsts[pattern], firsts[pattern + 1]):
                answers[k] = odds / sent[k]
                totals[held[k]] += ways[pattern] * answers[k]
        for item in range(len(left)):
            if left[item]:
                if not _TINY < totals[item] < 1 / _TINY:
                    return DEAD_END
                totals[item] /= left[item]
    estimate = 0.0
    for item in range(len(left)):
        for piece in range(left[item]):
            weights[item] = 1 / _TINY
            estimate += np.log(totals[item] / (piece + 1))
    for pattern in range(count):
        odds, length = uses[pattern], firsts[pattern + 1] - firsts[pattern]
        estimate -= ways[pattern] * (length - 1) * np.log1p(odds)
        uses[pattern] = ways[pattern] * odds / (1 + odds)
    for k in range(size):
        weights[held[k]] = min(weights[held[k]], sent[k])
    return estimate


@compiled
def _surest_piece(graph: Array, count: int, uses: Array, types: int) -> tuple[int, float]:
    """The type whose use is spread over the fewest patterns, and the sum of that use."""
    firsts, held = graph[1], graph[2]
    sums, roots = np.zeros(types), np.zeros(types)
    for pattern in range(count):
        root = np.sqrt(uses[pattern])
        for k in range(firsts[pattern], firsts[pattern + 1]):
            sums[held[k]] += uses[pattern]
            roots[held[k]] += root
    surest, best = -1, 0.0
    for item in range(types):
        if sums[item] > best * roots[item] ** 2:
            surest, best = item, sums[item] / roots[item] ** 2
    return surest, sums[surest]


@compiled
def assess(
    starts: Array,
    pieces: Array,
    costs: Array,
    lefts: Array,
    slacks: Array,
    weights: Array,
    rounds: int,
    estimates: Array,
    options: Array,
    chances: Array,
    uses: Array,
) -> int:
    """For each partial cover: its estimate, and its surest piece's likeliest patterns.

    `uses` gets the mean use of each pattern, in the last of them. Returns the steps taken.
    """
    graph, numbers = np.empty((3, len(pieces) + 1), np.int64), np.empty((4, len(pieces)))
    steps = 0
    for state in range(len(lefts)):
        count = _usable(starts, pieces, costs, lefts[state], slacks[state], graph, numbers[0])
        steps += 2 * len(costs) + (rounds + 4) * (graph[1, count] + lefts.shape[1])
        estimates[state] = _propagate(graph, count, numbers, lefts[state], weights[state], rounds)
        if estimates[state] == DEAD_END:
            continue
        item, total = _surest_piece(graph, count, numbers[1], lefts.shape[1])
        for pattern in range(count):
            use = uses[graph[0, pattern]] = numbers[1, pattern]
            holds = False
            for k in range(graph[1, pattern], graph[1, pattern + 1]):
                holds |= graph[2, k] == item
            least = 0
            for place in range(chances.shape[1] if holds else 0):
                least = place if chances[state, place] < chances[state, least] else least
            if holds and use / total > chances[state, least]:
                options[state, least] = graph[0, pattern]
                chances[state, least] = use / total
    return steps
