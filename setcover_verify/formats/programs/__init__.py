"""Integer programs as LP, MPS and VIPR files. It uses `formats.text` and the kernel's pricing."""
