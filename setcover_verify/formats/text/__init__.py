"""Bytes, lines, numbers, grids and workbooks. It uses `model`, and knows no format."""
