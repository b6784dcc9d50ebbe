"""Trusted: why a certificate's claim follows from its evidence.

It uses `model`, the standard library and numpy, has no floats, and rejects by raising.
"""
