"""Fast, inexact searches for patterns that are worth more than they cost."""
