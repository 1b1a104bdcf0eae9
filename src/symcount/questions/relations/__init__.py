"""Counts for all arguments at once: `count_by`, its result, and the way from models to BDDs."""
