"""Certified rounding, exact optima and audits for packing and covering problems."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .evidence.result import Result
    from .evidence.solution import Solution
    from .formats import read_instance, read_solution
    from .kernel.certificate import check
    from .kernel.verdict import Verdict
    from .model.errors import CertificateError, InputError, LimitError, VerifyError
    from .model.instance import Instance
    from .optimum import audit, solve
    from .rounding import round_cover

__all__ = [
    "CertificateError",
    "InputError",
    "Instance",
    "LimitError",
    "Result",
    "Solution",
    "Verdict",
    "VerifyError",
    "audit",
    "check",
    "read_instance",
    "read_solution",
    "round_cover",
    "solve",
]

# Loaded on first use, so that checking a certificate loads no solver.
_HOMES = {
    "CertificateError": "model.errors",
    "InputError": "model.errors",
    "Instance": "model.instance",
    "LimitError": "model.errors",
    "Result": "evidence.result",
    "Solution": "evidence.solution",
    "Verdict": "kernel.verdict",
    "VerifyError": "model.errors",
    "audit": "optimum",
    "check": "kernel.certificate",
    "read_instance": "formats",
    "read_solution": "formats",
    "round_cover": "rounding",
    "solve": "optimum",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f".{_HOMES[name]}", __name__), name)
        return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
