"""What programs can see of the package: names, parameters, flags and JSON keys.

A release records it once, with `python -m tests.release.surface > FOLDER/surface.json`.
"""

import dataclasses
import inspect
import json
import shlex
import shutil
import sys
import tempfile
from contextlib import chdir
from importlib import import_module
from pathlib import Path

import click
from click.testing import CliRunner

from setcover_verify.cli import COMMANDS, main

EXAMPLES = Path(__file__).parents[2] / "examples"
MODULES = ("", ".strategies", ".testing", ".smt", ".search", ".set_systems", ".constructions")
# The other members of an Instance are what a kind owes the kernel.
INSTANCE_MEMBERS = ("from_dict", "to_dict")
FILES = {
    "packing.txt": "510 440\n510 330\n270 270 260\n260 230 230 230\n230 230\n",
    "overfull.txt": "510 510\n",
    "unfit.json": '{"kind": "bin_packing", "capacity": 1, "items": [{"size": 2}]}',
    "silent.py": "",
}
# In this order: later ones read what earlier ones write.
CALLS = (
    "round examples/cutting_stock.json -o rounded.json",
    "round examples/rejection.json --epsilon 1/2",
    "round examples/bin_packing.json --method doubling",
    "solve examples/variable_sized.json --exact-lp",
    "solve unfit.json",
    "solve absent.json",
    "audit examples/bin_packing.json packing.txt -o audited.json",
    "audit examples/bin_packing.json overfull.txt",
    "check rounded.json audited.json",
    "check unfit.json",
    "report audited.json -o report.html",
    "export rounded.json --to csv -o plan.csv",
    "prove --list",
    "prove appendix-b-edges",
    "search --items 4 --workers 1",
    "search --items 3-4 --workers 1",
    "test --solver 'PYTHON examples/first_fit.py {}' --format bpp --examples 2",
    "test --solver 'PYTHON silent.py {}' --min-size 1 --max-size 1 --shrink-time 0.1",
)


def parameters(function):
    listed = inspect.signature(function).parameters.values()
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed
    ]


def members(cls):
    if cls.__name__ == "Instance":
        return INSTANCE_MEMBERS
    own = [base for base in cls.__mro__ if base.__module__.startswith("setcover_verify")]
    names = {name for base in own for name in vars(base)}
    names |= {f.name for f in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    return sorted(name for name in names if not name.startswith("_"))


def names():
    """Each public name, with its parameters if it is a function."""
    found = {}
    for suffix in MODULES:
        module = import_module(f"setcover_verify{suffix}")
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = None if inspect.isclass(value) else parameters(value)
            if inspect.isclass(value):
                for member in members(value):
                    inner = getattr(value, member, None)
                    is_function = inspect.isfunction(inner) or inspect.ismethod(inner)
                    found[f"{path}.{member}"] = parameters(inner) if is_function else None
    return found


def flags():
    """Each flag of each command, with its choices and default; arguments go by position."""
    found = {}
    for name in COMMANDS:
        for position, option in enumerate(main.get_command(click.Context(main), name).params):
            info = option.to_info_dict()
            for flag in option.opts if isinstance(option, click.Option) else [position]:
                found[f"{name} {flag}"] = {
                    "choices": list(info["type"].get("choices", [])),
                    "default": info["default"],
                    "required": info["required"],
                    "takes_value": not info.get("is_flag"),
                }
    return found


def key_paths(value, path=""):
    """Each key with the JSON type of its value. Keys that are numbers are data."""
    if isinstance(value, dict):
        for key, inner in value.items():
            if not key.isdigit():
                yield f"{path}.{key}: {type(inner).__name__}"
                yield from key_paths(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from key_paths(inner, f"{path}[]")


def outputs(calls=CALLS):
    found = {}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(EXAMPLES, "examples")
        for name, text in FILES.items():
            Path(name).write_text(text)
        for call in calls:
            words = [w.replace("PYTHON", shlex.quote(sys.executable)) for w in shlex.split(call)]
            result = CliRunner().invoke(main, [*words, "--json"])
            keys = sorted(set(key_paths(json.loads(result.stdout))))
            found[call] = {"exit": result.exit_code, "keys": keys}
    return found


if __name__ == "__main__":
    from setcover_verify.smt.claims import CATALOGUE

    surface = {"names": names(), "flags": flags(), "outputs": outputs()}
    surface["claims"] = {name: claim.expected for name, claim in CATALOGUE.items()}
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n}"
        for part, entries in surface.items()
    )
    print("{" + ",\n".join(parts) + "}")
