"""symcount for PySAT."""

from symcount_pysat.counter import Counter
from symcount_pysat.propagator import CountingPropagator

__all__ = ["Counter", "CountingPropagator"]
