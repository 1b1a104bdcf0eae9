"""Counts of a relation for all arguments at once, as BDDs."""
