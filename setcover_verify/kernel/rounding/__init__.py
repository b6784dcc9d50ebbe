"""Trusted: Theorem 1's cells and rounds, and the other methods' factors. It uses `model`."""
