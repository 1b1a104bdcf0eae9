"""symcount for PySAT."""

from symcount_pysat.counter import Counter
from symcount_pysat.propagator import CountingPropagator
from symcount_pysat.sampler import Sampler

__all__ = ["Counter", "CountingPropagator", "Sampler"]
