"""Summaries and tables. It uses `search.driver`."""
