"""Trusted: lower bounds from duals, exact pricing and proof trees. It uses `model`."""
