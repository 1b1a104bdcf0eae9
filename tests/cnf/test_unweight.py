"""The encoding of weights, for every small pair, by a SAT solver's enumeration."""

from itertools import product

from pysat.solvers import Solver

from symcount.engines.cnf.cnf import Cnf
from symcount.engines.cnf.unweight import unweighted_terms


def solutions(cnf):
    with Solver(bootstrap_with=cnf.clauses) as solver:
        return sum(1 for _ in solver.enum_models())


def test_every_small_pair_of_weights():
    weights = [weight for weight in range(-9, 18) if weight]
    for true, false in product(weights, repeat=2):
        cnf = Cnf([[1, 2]], 2, [1, 2], {1: true, -1: false, 2: 1, -2: -2})
        total = sum(sign * solutions(term) for sign, term in unweighted_terms(cnf))
        assert total == true * (1 - 2) + false
