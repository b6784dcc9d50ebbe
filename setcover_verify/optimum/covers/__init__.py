"""Everything that finds covers. It uses `relaxation`, and never `proofs`."""
