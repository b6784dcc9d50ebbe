"""Summaries, tables and certified witnesses. It uses `search.driver` and `optimum`."""
