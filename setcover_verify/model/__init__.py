"""Trusted: what an instance, an order and a solution are; strict JSON reading; the errors.

It uses only the standard library, and no floats.
"""

from . import kinds as kinds  # registers the kinds with Instance.from_dict
