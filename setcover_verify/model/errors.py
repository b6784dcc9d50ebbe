"""The package's errors."""


class VerifyError(Exception):
    """Base of every error that the package raises on purpose."""


class InputError(VerifyError):
    """An instance, a solution, a file or an option is unusable."""


class CertificateError(VerifyError):
    """A certificate is malformed or does not prove its claim. `step` names the failed check."""

    def __init__(self, step: str, detail: str = "") -> None:
        super().__init__(f"{step}: {detail}" if detail else step)
        self.step = step


class LimitError(VerifyError):
    """The answer needs more work or memory than the limits allow. Nothing was decided."""


class TooLargeError(InputError, LimitError):
    """Input lies beyond a stated limit on its size."""


class MisfitError(VerifyError):
    """A multiset is no pattern, or a solution is no cover; the message says by how much."""
