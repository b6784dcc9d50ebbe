"""Files in and out."""

from ..solution import LAYOUTS
from .instances import FORMATS, read_instance
from .solutions import read_solution

__all__ = ["FORMATS", "LAYOUTS", "read_instance", "read_solution"]
