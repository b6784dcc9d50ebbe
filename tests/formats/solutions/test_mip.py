"""The round trip: export a program, have a real solver solve it, and read the solver's own file."""

import os
import re
import shutil
import subprocess

import highspy
import pyscipopt
import pytest

import setcover_verify as sv
from setcover_verify.formats.export import instance_bytes
from setcover_verify.formats.programs.models import MODELS, integer_program
from setcover_verify.model.cover import judge
from tests import brute_force
from tests.formats.samples import COVER, packing
from tests.kernel.tiny import ALL_KINDS, JOB_KINDS, jobs, samples
from tests.kernel.writing import shop


def scip(program, folder):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(program))
    model.optimize()
    model.writeBestSol(str(folder / "sparse"))
    model.writeBestSol(str(folder / "dense"), write_zeros=True)


def highs(program, folder):
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.readModel(str(program))
    model.run()
    for style in range(5):
        model.writeSolution(str(folder / f"style{style}"), style)


def command(*words):
    if shutil.which(words[0]) is None and not os.environ.get("CI"):
        pytest.skip(f"{words[0]} is not installed")
    subprocess.run(list(map(str, words)), check=True, capture_output=True, timeout=60)


def cbc(program, folder):
    forms = [("printingOptions", f, "solution", folder / f) for f in ("normal", "all", "csv")]
    command("cbc", program, "solve", *(word for form in forms for word in form))


def glpk(program, folder):
    form = "--lp" if program.suffix == ".lp" else "--freemps"
    command("glpsol", form, program, "-o", folder / "report", "-w", folder / "raw")


def answers(solver, instance, format, model, tmp_path):
    program, folder = tmp_path / f"model.{format}", tmp_path / "answers"
    program.write_bytes(instance_bytes(instance, format, model))
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    solver(program, folder)
    return sorted(folder.iterdir())


def covered(listed, number):
    return [d for d in listed if len(d["items"]) > 1 and brute_force.optimum(d) is not None][
        :number
    ]


PROBLEMS = [d for kind in ALL_KINDS for d in covered((x for x, _ in samples(kind, 8)), 1)]
PROBLEMS += [d for kind in JOB_KINDS for d in covered(jobs(kind, 8), 1)]
PROBLEMS += [
    shop(
        [(30, "4.19", None, "oak"), (12, 0, 1, "oak"), (20, 3, 2, "ash"), (25, 5)],
        *((11, 3, "oak"), (11, 1, "oak"), (9, 5, "ash")),
        kerf=1,
    ),
    shop(9),
]


@pytest.mark.parametrize("solver", [scip, highs, cbc, glpk])
def test_each_solvers_answer_to_each_model_is_optimal(solver, tmp_path):
    assert len(PROBLEMS) == len(ALL_KINDS) + len(JOB_KINDS) + 2
    for number, data in enumerate(PROBLEMS):
        instance, optimum = sv.Instance.from_dict(data), brute_force.optimum(data)
        for turn, model in enumerate([None] if instance.kind == "generators" else MODELS, number):
            files = answers(solver, instance, ("lp", "mps")[turn % 2], model, tmp_path)
            assert len(files) > 1
            for file in files:
                solution = sv.read_solution(file, instance)
                assert judge(instance, solution)[0] == optimum, (data, model, file.read_text())


@pytest.mark.parametrize("solver", [highs, cbc, glpk])
def test_a_solver_that_found_nothing_is_not_called_wrong(solver, tmp_path):
    short = sv.Instance.from_dict(shop(10, (6, 2), stock=1))
    for file in answers(solver, short, "lp", "patterns", tmp_path):
        if file.name != "csv":  # that form has no status
            with pytest.raises(sv.InputError, match="found no solution"):
                sv.read_solution(file, short)


def test_counts_that_a_report_cuts_short_are_refused(tmp_path):
    instance = packing(10, (6, 12_345_678))
    raw, report = answers(glpk, instance, "lp", "patterns", tmp_path)
    assert judge(instance, sv.read_solution(raw, instance))[0] == 12_345_678
    with pytest.raises(sv.InputError, match="cut to 6 digits"):
        sv.read_solution(report, instance)


# Its patterns are 6, 6 + 4 and 4.
SMALL = packing(10, (6, 2), 4)
GUROBI = "# Solution for model cost\n# Objective value = {}\npattern0 {}\npattern1 1\npattern2 -0\n"


def test_nearly_whole_values_are_rounded_and_then_judged_exactly(read_for):
    with pytest.warns(UserWarning) as notes:
        solution = read_for(SMALL, GUROBI.format("1.9999997000000000e+00", "0.9999997"))
    assert any("rounded" in str(note.message) for note in notes)
    assert judge(SMALL, solution) == (2, ())
    assert "missing" in sv.audit(SMALL, read_for(SMALL, GUROBI.format(1, "3e-7"))).reason
    assert "stated cost is 1" in sv.audit(SMALL, read_for(SMALL, GUROBI.format(1, 1))).reason


def test_a_piece_in_a_bin_that_is_not_paid_for_does_not_go_free(read_for):
    text = "objective value: 1\nuse0_0 1\nput0_0_0 1\nput0_0_1 1\nuse0_1 1e-7\nput0_1_0 1\n"
    assert "but the solution costs 2" in sv.audit(SMALL, read_for(SMALL, text)).reason


def test_the_bin_type_that_the_solver_paid_for_is_charged(read_for):
    instance = sv.Instance.from_dict(shop([(5, 1), (10, 7)], (4, 1)))
    assert "use1_0" in integer_program(instance, "assignment").names
    assert judge(instance, read_for(instance, "use1_0 1\nput1_0_0 1\n"))[0] == 7


@pytest.mark.parametrize(
    ("instance", "text", "message"),
    [
        (SMALL, GUROBI.format(1.5, 0.5), "line 3: '0.5' is no count"),
        (SMALL, "pattern0 1\npattern7 1\n", "line 2: 'pattern7' is no variable"),
        (SMALL, "pattern0 1\npattern0 1\n", "line 2: pattern0 has a second value"),
        (SMALL, "arc0 1\n", "the flow does not balance"),
        (SMALL, "use0_0 2\n", "at most once"),
        (SMALL, "s mip 2 9 o 2\nj 1 1\n", "not those of a program"),
        (SMALL, "solution status: infeasible\nno solution available\n", "found no solution"),
        (COVER, "pattern0 1\n", "no variable"),
    ],
)
def test_values_that_describe_no_plan_are_refused(read_for, instance, text, message):
    with pytest.raises(sv.InputError, match=re.escape(message)):
        read_for(instance, text)
