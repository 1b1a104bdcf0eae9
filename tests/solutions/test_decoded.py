"""Solutions that are decoded from a structure's also get the values of an encoding's variables."""

from collections import Counter
from itertools import permutations

from encodings_of_orders import tour_by_positions
from pysat.solvers import Solver
from scipy.stats import chisquare

import symcount
from symcount.plan.spaces.networks import NetworkSpace


def test_auxiliaries_are_completed(monkeypatch):
    monkeypatch.setattr(NetworkSpace, "_compile", None)
    arcs = [(a, b) for a, b in permutations(range(5), 2) if (a + 2 * b) % 4]
    clauses, _ = tour_by_positions(5, arcs, False, "seqcounter")
    with Solver(bootstrap_with=clauses) as solver:
        models = list(map(frozenset, solver.enum_models()))
    solutions = symcount.compile(clauses)
    assert Counter(map(frozenset, solutions)) == Counter(models)
    drawn = Counter(map(frozenset, solutions.sample(10 * len(models), seed=1)))
    assert drawn.keys() <= set(models)
    assert chisquare([drawn[model] for model in models]).pvalue > 1e-5
