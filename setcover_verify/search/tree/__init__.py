"""The compiled branch and bound over partly decided families. It uses `search.family`."""
