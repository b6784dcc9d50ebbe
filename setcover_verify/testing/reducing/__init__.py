"""Make a counterexample small by moves that change several numbers at once.

Hypothesis lowers one number at a time, and a packing fault seldom survives that.
"""
