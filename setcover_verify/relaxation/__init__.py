"""The covering LP: column generation in floating point, and its solutions made exact.

It uses SCIP, Numba, `evidence`, `runtime` and the trusted packages.
"""
