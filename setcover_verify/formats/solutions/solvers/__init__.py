"""The output files of particular solvers, one module each."""
