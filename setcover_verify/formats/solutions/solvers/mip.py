"""A MIP solver's own solution file, for a program that `export` wrote."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.programs.decoding import decoded, whole_values
from setcover_verify.formats.programs.lp_files import cost_scale, padded
from setcover_verify.formats.programs.models import MODELS, Program, integer_program
from setcover_verify.formats.text.decoding import lines
from setcover_verify.formats.text.notes import note
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import InputError, MisfitError, TooLargeError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, brief, shown, signed

_M = re.MULTILINE | re.IGNORECASE
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_MODEL_OF = {"pattern": "patterns", "arc": "flow", "bins": "flow", "use": "assignment"}
_MODEL_OF["put"] = "assignment"
_VARIABLE = r"(?:pattern|arc|bins|generator)\d+|(?:use|pass)\d+_\d+|put\d+_\d+_\d+"
_ROW = re.compile(r"(?:item|node|stock|room|link|once)[\d_]+|always|cost")
_SIGN = re.compile(
    rf"^(?P<name>{_VARIABLE})(?:[ \t]*[,=]|[ \t])[ \t]*{_NUMBER}[ \t]*(?:\(obj:.*)?$"
    r"|^model status\b|^\w[\w ()-]* - objective value |^s (?:mip|bas|ipt) \d+ \d+ "
    r"|^ *no\. +column name |^status: +integer |^solution status:|^no solution available"
    r"|^# solution for model |^objective value: +\S+\nnothing ",
    _M,
)
_UNSOLVED = re.compile(
    r"^(?:(?:solution |model |c )?status:?\s*)?(?:integer |primal )?"
    r"(?:infeasible|unbounded|empty|undefined)\b.*|^no solution available|^s mip \d+ \d+ [nu] "
    r"|no integer solution|primal solution values\nnone",
    _M,
)
_OBJECTIVE = re.compile(
    rf"(?:objective(?: value)? *[:=]? *(?:cost *= *)?|^=obj= +|^s mip \d+ \d+ \w )({_NUMBER})", _M
)
_PAIR = re.compile(rf"(?:\*\* *)?(?:\d+ +)?([^\s,=:]+)[\s,=]+({_NUMBER})(?:\s.*)?")
_OBJECTIVE_TOLERANCE = Fraction(1, 10**6)


class _Value(NamedTuple):
    name: str  # GLPK's raw form has only the column's number
    text: str
    place: str


def is_mip_solution(text: str, instance: Instance) -> bool:
    found = _SIGN.search(text[:200_000])
    return found is not None and (not found["name"] or found["name"] not in instance.names)


def read_mip_solution(text: str, instance: Instance) -> Solution:
    if unsolved := _UNSOLVED.search(text):
        raise InputError(f"the solver found no solution: it says {brief(unsolved[0].strip())}")
    if re.search(r"^s (bas|ipt) ", text, re.M):
        raise InputError(
            "the file solves only the LP; the variables must be solved for as integers"
        )
    listed = list(_values(text))
    program = _program(instance, listed, text)
    columns = {name: k for k, name in enumerate(program.names)}
    columns |= {str(k + 1): k for k in columns.values()}
    values: dict[int, int] = {}
    # GLPK's report and CBC print few digits, so a larger count may have lost its last ones.
    digits = 6 if "Column name" in text else 8 if " - objective value" in text else 15
    wholes = whole_values((value.text, value.place) for value in listed)
    for (name, written, place), value in zip(listed, wholes, strict=True):
        if name not in columns:
            raise InputError(
                f"{place}: {brief(name)} is no variable of the program that `export` writes for "
                "this instance; export and audit with the same file and options"
            )
        if columns[name] in values:
            raise InputError(f"{place}: {name} has a second value; keep one solution in a file")
        if value >= 10**digits and "e" in written.lower():
            raise InputError(
                f"{place}: {written} is cut to {digits} digits; have the solver write more, "
                "as glpsol does with -w"
            )
        values[columns[name]] = value
    solution, charged = decoded(instance, program, {k: n for k, n in values.items() if n})
    note(f"the solution was read as values of the {program.model} model that `export` writes")
    if stated := _OBJECTIVE.findall(text):
        objective = Fraction(signed(stated[-1], "the objective"), cost_scale(program))
        if abs(objective - charged) > _OBJECTIVE_TOLERANCE * max(1, charged):
            return replace(solution, cost=objective)
    _note_overcharge(instance, solution, charged)
    return solution


def _note_overcharge(instance: Instance, solution: Solution, charged: Number) -> None:
    """A program may pay for a fuller bin or a longer trip than the pieces need."""
    if instance.kind in ("concave_cost", "train_delivery"):
        try:
            cost, _ = judge(instance, solution)
        except MisfitError:
            return
        if cost != charged:
            note(f"the solver's objective is {shown(charged)}, but its bins cost {shown(cost)}")


def _program(instance: Instance, listed: list[_Value], text: str) -> Program:
    """The names tell the model. Without them its size must."""
    size = re.search(r"^(?:# Columns |Columns: +|s mip (\d+) )(\d+)\b(?! sparse)", text, re.M)
    stems = (re.sub(r"[\d_]+$", "", value.name) for value in listed)
    named = next((_MODEL_OF[stem] for stem in stems if stem in _MODEL_OF), None)
    models = [None] if isinstance(instance, Generators) else [named] if named else MODELS
    found = []
    for model in models:
        try:
            program = padded(integer_program(instance, model))
        except TooLargeError:
            continue
        # Some writers count the objective among the rows.
        rows = {str(len(program.rows) + extra) for extra in (0, 1)}
        if not size or (size[2] == str(len(program.names)) and size[1] in {None, *rows}):
            found.append(program)
            if not (size and size[1] and any(instance.demands)):
                break
    if not found:
        raise InputError(
            "the file's variables are not those of a program that `export` writes for this "
            "instance; export and audit with the same file and options"
        )
    if len(found) > 1:
        raise InputError("two models have this size; write the solution with names: glpsol -o")
    return found[0]


def _values(text: str) -> Iterator[_Value]:
    if re.search(r"^s mip ", text, re.M):  # GLPK, raw
        for number, line in lines(text):
            if found := re.fullmatch(r"j (\d+) (\S+)", line):
                yield _Value(found[1], found[2], f"line {number}")
    elif start := re.search(r"Column name .*\n[- ]+\n", text):  # GLPK's report wraps long names
        section = text[start.end() :].partition("\n\n")[0]
        for name, value in re.findall(rf"(?m)^ *\d+ (\S+)\s+(?:[*A-Z]+ +)?({_NUMBER})", section):
            yield _Value(name, value, f"column {name}")
    elif re.search(r"^Columns\n *Index ", text, re.M):  # HiGHS, pretty: bounds, value, name
        for number, line in lines(text.partition("\nRows\n")[0]):
            if len(numbers := re.findall(rf"(?<!\S)(?:{_NUMBER}|-?inf)(?!\S)", line)) > 3:
                yield _Value(line.split()[-1], numbers[3], f"line {number}")
    else:
        yield from _pairs(text)


def _pairs(text: str) -> Iterator[_Value]:
    """A name and a value a line, as SCIP, HiGHS, CBC and Gurobi write them."""
    start = re.search(r"^(?:# Columns |objective value:).*", text, re.M)
    skipped = text.count("\n", 0, start.end()) if start else 0
    section = re.split(r"\n#|\n\n", text[start.end() :])[0] if start else text
    for number, line in lines(section):
        place = f"line {number + skipped}"
        if line.startswith("#") or _OBJECTIVE.search(line) or not re.search(r"\d", line):
            continue
        if not (found := _PAIR.fullmatch(line)):
            raise InputError(f"{place}: {brief(line)} is not a variable and its value")
        if not _ROW.fullmatch(found[1]):
            yield _Value(found[1], found[2], place)
