"""Everyday integer models, as CPMpy and PySAT write them in clauses.

A model is a function of the integers that returns comparisons, and lists that all differ.
"""

from itertools import combinations
from unittest.mock import patch

import cpmpy
from cpmpy.solvers.pysat import CPM_pysat
from pysat.formula import IDPool
from pysat.integer import Integer, IntegerEngine
from pysat.solvers import Solver


def by_pysat(model, size, values, encoding):
    """The clauses, and each integer's literals."""
    pool = IDPool()
    xs = [Integer(f"x{k}", 0, values - 1, encoding=encoding, vpool=pool) for k in range(size)]
    engine = IntegerEngine(xs, vpool=pool)
    for each in model(xs):
        if not isinstance(each, list):
            engine.add_linear(each)
        elif encoding == "order":
            for a, b in combinations(each, 2):
                engine.add_linear(a - b != 0)
        else:
            engine.add_alldifferent(each)
    if encoding == "order":
        return engine.clausify().clauses, [[x.ge(v) for v in range(1, values)] for x in xs]
    return engine.clausify().clauses, [[x.equals(v) for v in range(values)] for x in xs]


def by_cpmpy(model, size, values, encoding):
    xs, solver, clauses = list(cpmpy.intvar(0, values - 1, shape=size)), CPM_pysat(), []
    solver.encoding = encoding
    with (
        patch.object(Solver, "add_clause", lambda _, clause: clauses.append(list(clause))),
        patch.object(Solver, "append_formula", lambda _, more: clauses.extend(map(list, more))),
    ):
        solver += [cpmpy.AllDifferent(c) if isinstance(c, list) else c for c in model(xs)]
    return clauses, [solver.solver_vars(list(solver.ivarmap[x.name].vars())) for x in xs]


WRITERS = [
    (by_pysat, "direct"),
    (by_pysat, "order"),
    (by_pysat, "coupled"),
    (by_cpmpy, "direct"),
    (by_cpmpy, "order"),
]


def derangements(xs):
    return [xs, *(x != k for k, x in enumerate(xs))]


def queens(xs):
    pairs = list(combinations(range(len(xs)), 2))
    return [xs, *(xs[i] - xs[j] != sign * (j - i) for i, j in pairs for sign in (1, -1))]


def heap(xs):
    return [xs, *(xs[(k - 1) // 2] + 1 <= xs[k] for k in range(1, len(xs)))]


def pairs(xs):
    return [xs, *(a + 1 <= b for a, b in zip(xs[::2], xs[1::2], strict=True))]


def ring(xs):
    return [[xs[k - 1], xs[k]] for k in range(len(xs))]


def budget(xs):
    return [sum((1 + k % 3) * x for k, x in enumerate(xs)) <= 3 * len(xs), xs[0] + 1 <= xs[1]]


def latin(xs):
    side = round(len(xs) ** 0.5)
    return [xs[k * side : (k + 1) * side] for k in range(side)] + [xs[k::side] for k in range(side)]
