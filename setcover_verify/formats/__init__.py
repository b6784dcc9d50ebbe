"""Files in and out. It uses `model` and `evidence`, and `optimum` for VIPR's proofs."""

from setcover_verify.evidence.solution import LAYOUTS

from .instances.detection import FORMATS, read_instance
from .solutions.detection import read_solution

__all__ = ["FORMATS", "LAYOUTS", "read_instance", "read_solution"]
