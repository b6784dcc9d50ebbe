"""`python3 run.py proofs`: build the Coq proofs and their checker, and show what they assume.

It needs only Python's standard library.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[1] / "build/coq"
THEORIES = {"checker": "Checker", "paper": "Paper"}
PROGRAMS = {"coqc": "coq", "dune": "ocaml-dune", "ocamlfind": "ocaml-findlib"}
LIBRARIES = {
    "coq-core.kernel": "libcoq-core-ocaml-dev",
    "zarith": "libzarith-ocaml-dev",
    "yojson": "libyojson-ocaml-dev",
}
CLOSED = "Closed under the global context"
UNPROVED = re.compile(r"\b(Admitted|Axioms?|Parameters?|Conjectures?|Unset \w+ Checking)\b")


def missing_packages() -> list[str]:
    missing = [package for program, package in PROGRAMS.items() if not shutil.which(program)]
    for library, package in LIBRARIES.items():
        query = ["ocamlfind", "query", library]
        if not shutil.which("ocamlfind") or subprocess.run(query, capture_output=True).returncode:
            missing.append(package)
    return missing


def unproved(folder: Path) -> list[str]:
    """Words that would let a statement in without a proof, also one that no theorem uses."""
    return [
        f"{path.relative_to(folder)}:{number}: {found[0]}"
        for path in sorted(folder.rglob("*.v"))
        if "_build" not in path.relative_to(folder).parts
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1)
        if (found := UNPROVED.search(line))
    ]


def assumptions(theorem: str, load_path: list[str]) -> str:
    """What Coq's `Print Assumptions` says, or its error."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "Assumptions.v")
        script.write_text(f"Require {theorem.rpartition('.')[0]}. Print Assumptions {theorem}.\n")
        done = subprocess.run(["coqc", "-q", *load_path, script], capture_output=True, text=True)
    return (done.stdout + done.stderr).strip()


def main() -> None:
    if missing := missing_packages():
        sys.exit(f"The proofs need more packages. On Debian: apt-get install {' '.join(missing)}")
    if found := unproved(HERE):
        sys.exit("\n".join(["Not every statement is proved:", *found]))
    BUILD.mkdir(parents=True, exist_ok=True)
    dune = ["dune", "build", "--root", ".", "--build-dir", str(BUILD), "--profile", "release"]
    if subprocess.call(dune, cwd=HERE):
        sys.exit("The build failed; the message is above.")
    built = BUILD / "default"
    load_path = [
        part for path, name in THEORIES.items() for part in ("-R", f"{built / path}", name)
    ]
    for folder in THEORIES:
        for theorem in (HERE / folder / "theorems.txt").read_text().split():
            print(f"{theorem}: {(assumed := assumptions(theorem, load_path))}", flush=True)
            if assumed != CLOSED:
                sys.exit(f"{theorem} is not proved outright.")
    print(f"The checker for `check --verified` is {built / 'program/main.exe'}")


if __name__ == "__main__":
    main()
