"""symcount for PySAT."""

from symcount_pysat.counter import Counter

__all__ = ["Counter"]
