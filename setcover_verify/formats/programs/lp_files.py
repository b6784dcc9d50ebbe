"""An integer program in the LP format of CPLEX and in free MPS."""

from collections.abc import Iterable

from setcover_verify.formats.text.decoding import note
from setcover_verify.formats.text.numerals import decimal_text
from setcover_verify.model.reading import common_denominator

from .models import Program, Role

_SENSES = {"G": ">=", "L": "<=", "E": "="}
_TERMS_PER_LINE = 6  # some readers take lines of at most 255 characters


def cost_scale(program: Program) -> int:
    """What the costs are multiplied by, so that each has an exact decimal form."""
    costs = set(program.costs)
    return 1 if all(map(decimal_text, costs)) else common_denominator(costs, "the costs")


def _objective(program: Program) -> tuple[list[str], str]:
    """The costs as decimals, and a remark that says whether they were scaled."""
    remark = f"setcover-verify, {program.model} model"
    if (scale := cost_scale(program)) != 1:
        remark += f"; costs are multiplied by {scale}"
        note(f"the costs have no decimal form and were multiplied by {scale}")
    texts = {cost: decimal_text(cost * scale) or "" for cost in set(program.costs)}
    return [texts[cost] for cost in program.costs], remark


def padded(program: Program) -> Program:
    """Neither format can write a sum of no terms, and GLPK reads no file without a row."""
    if not program.names:
        program.column("nothing", 0, [], Role())
    if not program.rows:
        program.row("always", "G")
    return program


def _wrapped(words: Iterable[str]) -> str:
    listed = list(words)
    starts = range(0, len(listed), _TERMS_PER_LINE)
    return "\n   ".join(" ".join(listed[k : k + _TERMS_PER_LINE]) for k in starts)


def lp_text(program: Program) -> str:
    names = padded(program).names
    costs, remark = _objective(program)
    objective = (f"+ {cost} {name}" for cost, name in zip(costs, names, strict=True))
    lines = [f"\\ {remark}", "Minimize", f" cost: {_wrapped(objective)}", "Subject To"]
    for name, sense, side, terms in program.rows:
        words = (
            f"{'-' if a < 0 else '+'} {abs(a)} {names[k]}" for k, a in (terms or {0: 0}).items()
        )
        lines.append(f" {name}: {_wrapped(words)} {_SENSES[sense]} {side}")
    return "\n".join([*lines, "General", f"   {_wrapped(names)}", "End", ""])


def mps_text(program: Program) -> str:
    names = padded(program).names
    costs, remark = _objective(program)
    columns = [[f"    {name}  cost  {cost}"] for name, cost in zip(names, costs, strict=True)]
    for row in program.rows:
        for k, coefficient in row.terms.items():
            columns[k].append(f"    {names[k]}  {row.name}  {coefficient}")
    lines = [
        *(f"* {remark}", "NAME          cover", "ROWS", " N  cost"),
        *(f" {row.sense}  {row.name}" for row in program.rows),
        *("COLUMNS", "    MARKER  'MARKER'  'INTORG'"),
        *(line for column in columns for line in column),
        *("    MARKER  'MARKER'  'INTEND'", "RHS"),
        *(f"    rhs  {row.name}  {row.side}" for row in program.rows if row.side),
        "BOUNDS",
        *(f" PL bounds  {name}" for name in names),  # without it, many readers assume 0 or 1
        "ENDATA\n",
    ]
    return "\n".join(lines)
