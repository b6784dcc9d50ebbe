"""Files in and out."""

from .instances import FORMATS, read_instance

__all__ = ["FORMATS", "read_instance"]
