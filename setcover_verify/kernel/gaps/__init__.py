"""Gap proofs: that no family on n items has a larger gap or ratio than a witness.

docs/reference/gap-proofs.md has the format, and the argument behind each rule.
"""
