"""Estimates that guide a search. No count depends on them."""
