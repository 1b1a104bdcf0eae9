"""Counters for structures, one folder a family and one file an algorithm."""
