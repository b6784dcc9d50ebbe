"""What a claim is made of: implications written in SMT-LIB."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from .solver import Model
from .terms import declare

Status = Literal["proved", "refuted", "undecided"]


@dataclass(frozen=True)
class Obligation:
    """For all values of the declared constants, the premises imply the conclusion.

    `given` holds definitions, ranges and facts that earlier obligations established.
    `hypotheses` holds what the claim really assumes: the tests drop each and expect a refutation.
    """

    name: str
    declarations: str
    conclusion: str
    given: Sequence[str] = ()
    hypotheses: Mapping[str, str] = field(default_factory=dict)
    explain: Callable[[Model], str] | None = None

    def premises(self) -> str:
        lines = [line.strip() for line in self.declarations.splitlines() if line.strip()]
        lines += [f"(assert {formula})" for formula in self.given]
        for name, formula in self.hypotheses.items():
            lines += [f"; hypothesis: {name}", f"(assert {formula})"]
        return "\n".join(lines) + "\n"

    def negated_conclusion(self) -> str:
        return f"(assert (not {self.conclusion}))\n"


@dataclass(frozen=True)
class Running:
    """A quantity that is built up one element at a time, such as a partial sum."""

    sort: str
    start: str
    update: str


@dataclass(frozen=True)
class Induction:
    """An invariant of running quantities, which then holds after any number of elements.

    The base and the step are made from the one invariant by substitution, so they cannot drift
    apart. `declarations` names the parameters and the next element. Only the step assumes
    `given` and `hypotheses`.
    """

    name: str
    declarations: str
    state: Mapping[str, Running]
    invariant: str
    given: Sequence[str] = ()
    hypotheses: Mapping[str, str] = field(default_factory=dict)

    def obligations(self) -> list[Obligation]:
        start = " ".join(f"({name} {value.start})" for name, value in self.state.items())
        update = " ".join(f"({name} {value.update})" for name, value in self.state.items())
        base = Obligation(
            f"{self.name}: base", self.declarations, f"(let ({start}) {self.invariant})"
        )
        step = self.then("step", f"(let ({update}) {self.invariant})", self.given, self.hypotheses)
        return [base, step]

    def then(
        self,
        name: str,
        conclusion: str,
        given: Sequence[str] = (),
        hypotheses: Mapping[str, str] | None = None,
    ) -> Obligation:
        """Draw a conclusion from the invariant."""
        state = "".join(declare(value.sort, [label]) for label, value in self.state.items())
        return Obligation(
            f"{self.name}: {name}",
            f"{self.declarations}\n{state}",
            conclusion,
            [self.invariant, *given],
            hypotheses or {},
        )


@dataclass(frozen=True)
class Sizes:
    """One obligation or more for each size from 1 up."""

    build: Callable[[int], Iterable[Obligation]]
    default: int
    largest: int
    """Beyond it the formulas alone are too large to write down."""


@dataclass(frozen=True)
class Claim:
    """A named statement. It is proved when all its obligations are, and refuted when one is."""

    name: str
    statement: str
    scope: str
    """Holds `{size}` when the proof goes size by size."""
    proof: Callable[[], Iterable[Obligation]] | Sizes
    expected: Status = "proved"

    def up_to(self, size: int) -> "Claim":
        """The same claim with another largest size, if it has one."""
        if not isinstance(self.proof, Sizes):
            return self
        return replace(self, proof=replace(self.proof, default=size))

    def exact_scope(self) -> str:
        if isinstance(self.proof, Sizes):
            return self.scope.format(size=self.proof.default)
        return self.scope

    def obligations(self) -> Iterable[Obligation]:
        if isinstance(self.proof, Sizes):
            for size in range(1, self.proof.default + 1):
                yield from self.proof.build(size)
        else:
            yield from self.proof()
