"""Files in and out."""

from .instances import FORMATS, read_instance
from .solutions import LAYOUTS, read_solution

__all__ = ["FORMATS", "LAYOUTS", "read_instance", "read_solution"]
