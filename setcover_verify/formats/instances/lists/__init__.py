"""The parts of the cutting list reader, from headings to a job. It uses `formats.text`."""
