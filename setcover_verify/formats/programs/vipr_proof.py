"""The derived rows of a VIPR certificate."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from setcover_verify.model.errors import TooLargeError
from setcover_verify.model.limits import MAX_CERTIFICATE_BYTES
from setcover_verify.model.reading import Number

from .models import Constraint, Program

Weights = dict[int, int]  # a multiplier for each cited row


def vector(entries: Mapping[int, Number]) -> str:
    pairs = [f"{index} {value}" for index, value in sorted(entries.items()) if value]
    return " ".join([str(len(pairs)), *pairs])


class Proof:
    """Rows are cited by their number, and the bounds x ≥ 0 come first."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.lines: list[str] = []
        self.variables = len(program.names)
        self.rows = dict(enumerate(program.rows, self.variables))
        self._first = self.variables + len(program.rows)
        self._bytes = 0

    def write(self, sense: str, side: Number, terms: str, reason: str) -> int:
        number = self._first + len(self.lines)
        self.lines.append(f"d{len(self.lines)} {sense} {side} {terms} {{ {reason} }} -1")
        self._bytes += len(self.lines[-1])
        if self._bytes > MAX_CERTIFICATE_BYTES:
            raise TooLargeError(f"the VIPR proof is larger than {MAX_CERTIFICATE_BYTES >> 20} MiB")
        return number

    def add(self, sense: str, side: int, terms: dict[int, int], reason: str) -> int:
        """A row that later rows may combine."""
        number = self.write(sense, side, vector(terms), reason)
        self.rows[number] = Constraint("", sense, side, terms)
        return number

    def split(self, columns: Iterable[int], most: int) -> tuple[int, int]:
        """The assumptions that the columns sum to at most `most`, and to more."""
        terms = dict.fromkeys(columns, 1)
        return self.add("L", most, terms, "asm"), self.add("G", most + 1, terms, "asm")

    def signed(self, row: int, multiplier: int) -> int:
        return -multiplier if self.rows[row].sense == "L" else multiplier

    def combined(self, weights: Weights) -> tuple[list[int], int]:
        """The coefficients and the right-hand side of a weighted sum."""
        total = [0] * self.variables
        for row, weight in weights.items():
            if weight:
                for column, coefficient in self.rows[row].terms.items():
                    total[column] += weight * coefficient
        return total, sum(weight * self.rows[row].side for row, weight in weights.items())

    def reason(self, rule: str, weights: Weights, wanted: Sequence[int], scale: int) -> str:
        """The weighted rows over `scale`, topped up by x ≥ 0 to the wanted coefficients."""
        total, _ = self.combined(weights)
        slack = {k: scale * a - b for k, (a, b) in enumerate(zip(wanted, total, strict=True))}
        shares = {row: Fraction(w, scale) for row, w in (slack | weights).items() if w}
        return f"{rule} {vector(shares)}"

    def refute(self, weights: Weights) -> None:
        """The weighted rows have no positive coefficient, but a positive side."""
        _, side = self.combined(weights)
        self.write("G", 1, "0", self.reason("lin", weights, [0] * self.variables, side))
