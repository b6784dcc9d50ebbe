"""The covering LP: column generation in floating point, and its solutions made exact."""
