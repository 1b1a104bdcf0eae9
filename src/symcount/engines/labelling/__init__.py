"""Labellings of partial orders."""
