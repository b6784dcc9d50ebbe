"""Chains, linear extensions, and users' own labels for items. It uses `evidence` and `model`."""
