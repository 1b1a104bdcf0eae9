"""Finds the interchangeable values, rows and items of a network, for a sweep to count once."""
