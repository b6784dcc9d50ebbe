"""A checker for VIPR 1.0, written from the format's description. It imports nothing of ours."""

import re
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

SENSES = {"G": 1, "L": -1, "E": 0}


class Rejected(Exception):
    pass


def require(condition, why):
    if not condition:
        raise Rejected(why)


class Row(NamedTuple):
    sense: int
    side: Fraction
    terms: dict
    assumptions: frozenset = frozenset()

    def holds(self, point):
        excess = sum(a * point.get(k, 0) for k, a in self.terms.items()) - self.side
        return excess * self.sense > 0 or excess == 0

    def absurd(self):
        return not self.terms and not self.holds({})

    def implies(self, other):
        gain = (self.side - other.side) * other.sense
        tighter = self.sense in (0, other.sense) and (gain > 0 or self.side == other.side)
        return self.absurd() or (self.terms == other.terms and tighter)


class Vipr:
    """Raises Rejected, or has `claim` ("infeas" or a range), `objective`, `model` and `rules`."""

    def __init__(self, text):
        self._words = iter(re.sub(r"\A(% .*\n)*", "", text).split())
        self._expect("VER", "1.0", "VAR")
        self.names = [self._word() for _ in range(self._count())]
        self._expect("INT")
        self._integers = {self._count() for _ in range(self._count())}
        self._expect("OBJ", "min")
        self.objective = self._vector(self._count(), len(self.names))
        self._expect("CON")
        total, _ = self._count(), self._count()
        self._labels, self.rules = set(), set()
        self._rows = [self._row()[0] for _ in range(total)]
        self.model = list(self._rows)
        self._expect("RTP")
        relation = self._word()
        require(relation in ("infeas", "range"), relation)
        self.claim = "infeas" if relation == "infeas" else (self._number(), self._number())
        self._solutions()
        self._derivations()
        require(next(self._words, None) is None, "trailing data")

    def _word(self):
        word = next(self._words, None)
        require(word is not None, "the file ends early")
        return word

    def _expect(self, *words):
        for word in words:
            require(self._word() == word, f"expected {word}")

    def _count(self):
        word = self._word()
        require(word.isdigit(), f"{word} is no count")
        return int(word)

    def _number(self):
        word = self._word()
        require(re.fullmatch(r"-?\d+(/[1-9]\d*)?", word), f"{word} is no number")
        return Fraction(word) if "/" in word else int(word)

    def _vector(self, length, limit):
        entries = {self._count(): self._number() for _ in range(length)}
        require(len(entries) == length and all(k < limit for k in entries), "bad index")
        return {k: a for k, a in entries.items() if a}

    def _row(self):
        label, sense, side, start = self._word(), self._word(), self._number(), self._word()
        require(label not in self._labels and sense in SENSES, f"bad row {label}")
        self._labels.add(label)
        terms = self.objective if start == "OBJ" else self._vector(int(start), len(self.names))
        return Row(SENSES[sense], side, terms), start == "OBJ"

    def _solutions(self):
        self._expect("SOL")
        values = []
        for _ in range(self._count()):
            self._word()
            point = self._vector(self._count(), len(self.names))
            require(all(x % 1 == 0 for k, x in point.items() if k in self._integers), "fractional")
            require(all(row.holds(point) for row in self._rows), "the solution is infeasible")
            values.append(sum(self.objective.get(k, 0) * x for k, x in point.items()))
        if self.claim != "infeas":
            require(values and self.claim[0] <= min(values) <= self.claim[1], "the upper bound")

    def _derivations(self):
        self._expect("DER")
        total = self._count()
        require(total, "nothing is derived")
        for _ in range(total):
            row, is_objective = self._row()
            self._expect("{")
            rule = self._word()
            require(rule in ("asm", "lin", "rnd", "uns"), rule)
            self.rules.add(rule)
            if rule == "asm":
                assumptions = frozenset([len(self._rows)])
            else:
                assumptions = self._unsplit(row) if rule == "uns" else self._sum(row, rule)
            self._expect("}", "-1")
            self._rows.append(row._replace(assumptions=assumptions))
        require(not assumptions, "assumptions are left")
        if self.claim == "infeas":
            require(row.absurd(), "no contradiction")
        else:
            wanted = Row(1, self.claim[0], self.objective)
            require(is_objective and row.implies(wanted), "the lower bound")

    def _integral(self, terms):
        return all(k in self._integers and a % 1 == 0 for k, a in terms.items())

    def _sum(self, row, rule):
        terms, side, senses, assumptions = {}, 0, set(), frozenset()
        for index, weight in self._vector(self._count(), len(self._rows)).items():
            cited = self._rows[index]
            for k, a in cited.terms.items():
                terms[k] = terms.get(k, 0) + weight * a
            side += weight * cited.side
            senses.add(cited.sense * (1 if weight > 0 else -1))
            assumptions |= cited.assumptions
        require(not {1, -1} <= senses, "a multiplier has the wrong sign")
        sense, terms = sum(senses), {k: a for k, a in terms.items() if a}
        if rule == "rnd":
            require(self._integral(terms), "rounding of what is not integral")
            side = {1: ceil(side), -1: floor(side), 0: side}[sense]
        require(Row(sense, side, terms).implies(row), "the sum does not imply the row")
        return assumptions

    def _unsplit(self, row):
        indexes = [self._count() for _ in range(4)]
        require(max(indexes) < len(self._rows), "a forward reference")
        first, low, second, high = (self._rows[k] for k in indexes)
        require(first.implies(row) and second.implies(row), "a case does not imply the row")
        require((low.sense, high.sense, low.side + 1) == (-1, 1, high.side), "cases are missing")
        require(low.side % 1 == 0, "a fractional split")
        require(low.terms == high.terms and self._integral(low.terms), "not a disjunction")
        return (first.assumptions - {indexes[1]}) | (second.assumptions - {indexes[3]})
