"""One file an instance format, its reader beside its writer. It uses `formats.text`."""
