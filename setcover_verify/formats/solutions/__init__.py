"""One file a solution layout, and the choice between readings. It uses `formats.text`."""
