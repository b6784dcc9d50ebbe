"""Run the command from this checkout; with `tests` the tests; with `proofs` the Coq build.

The command and the tests install what they need into .venv, or into the folder that RUN_ENV names.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036 (this runs before pip can check it)
    sys.exit("setcover-verify needs Python 3.11 or later")

checkout = Path(__file__).resolve().parent
if sys.argv[1:2] == ["proofs"]:
    if sys.argv[2:]:
        sys.exit("run.py proofs takes no arguments")
    sys.exit(subprocess.call([sys.executable, checkout / "certificates/coq/build.py"]))

home = Path(os.environ.get("RUN_ENV", checkout / ".venv"))
python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
testing = sys.argv[1:2] == ["tests"]

installed = home / ("installed-for-tests" if testing else "installed")
requirements = (checkout / "pyproject.toml").read_bytes()
if not installed.exists() or installed.read_bytes() != requirements:
    print(f"Installing into {home} ...", file=sys.stderr)
    if not python.exists():
        venv.create(home, with_pip=True)
    install = [python, "-m", "pip", "install", "--quiet", "-e", ".[test]" if testing else "."]
    if subprocess.call(install, cwd=checkout, stdout=sys.stderr):
        sys.exit("The installation failed; pip's message is above.")
    installed.write_bytes(requirements)

if testing:
    # Many tests start the command, which would compile it anew each time where no bytecode is kept.
    subprocess.call(
        [python, "-m", "compileall", "-q", "setcover_verify", "strategies"], cwd=checkout
    )
    module = ["pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal", *sys.argv[2:]]
else:
    module = ["setcover_verify", *sys.argv[1:]]
try:
    sys.exit(subprocess.call([python, "-m", *module], cwd=checkout if testing else None))
except KeyboardInterrupt:
    sys.exit(130)
