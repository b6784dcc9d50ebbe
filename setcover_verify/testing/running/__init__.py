"""Ways to ask a solver for an answer, such that its crash or its hang is only a finding."""
