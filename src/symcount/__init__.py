"""Exact solution counting that finds the structure behind a model."""

from symcount.errors import InputError, LimitError

__all__ = ["InputError", "LimitError"]
