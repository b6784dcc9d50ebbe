"""Gap proofs: that no family on n items has a larger gap or ratio than a witness."""
