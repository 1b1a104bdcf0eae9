"""Approximate counting with ApproxMC, for weights that are not negative.

Source: Chakraborty, Meel and Vardi, "Algorithmic Improvements in Approximate Counting for
Probabilistic Inference"; Yang and Meel, "Rounding Meets Approximate Model Counting".
"""

import pyapproxmc

from symcount.engines.cnf.cnf import Cnf
from symcount.engines.cnf.unweight import unweighted_terms


def cell(cnf: Cnf, memory: int, epsilon: float, delta: float, seed: int) -> tuple[int, int]:
    """The solutions in a cell, and how many parities cut it out. With none, it is the whole."""
    if cnf.weights:
        [(_, cnf)] = unweighted_terms(cnf)
    counter = pyapproxmc.Counter(seed=seed, epsilon=epsilon, delta=delta)
    counter.add_clauses(cnf.clauses)
    solutions, parities = counter.count(cnf.counted)
    return int(solutions), int(parities)
