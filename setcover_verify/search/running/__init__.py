"""Units of work, the workers that run them, and their journal. It uses `search.tree`."""
