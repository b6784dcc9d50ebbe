"""Solutions as a table: a row says which bin an item is in. It uses `formats.text`."""
