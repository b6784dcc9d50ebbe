"""Deadlines, progress, taking turns, and compilation. It uses only the errors of `model`."""
