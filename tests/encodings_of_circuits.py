"""Writes formulas and bit-vector constraints as CNF, and preprocesses CNF, with the real tools."""

from pysat.process import Processor
from pysat.solvers import Solver


def asserted(clauses, top):
    """Each clause as an or-gate, under one and-gate that must be true. Gives the top variable."""
    gates, root = range(top + 1, top + len(clauses) + 1), top + len(clauses) + 1
    written = [[root], [root, *(-gate for gate in gates)]]
    for gate, clause in zip(gates, clauses, strict=True):
        written += [[-root, gate], [-gate, *clause], *([gate, -literal] for literal in clause)]
    return written, root


def preprocessed(clauses, frozen):
    """By CaDiCaL, with the same solutions over the frozen variables."""
    with Processor(bootstrap_with=clauses) as processor:
        result = processor.process(freeze=list(frozen))
    if not result.status:
        return [[]]
    with Solver(bootstrap_with=clauses) as solver:
        left = {abs(literal) for clause in result.clauses for literal in clause}
        gone = [sign * v for v in frozen if v not in left for sign in (1, -1)]
        return result.clauses + [[x] for x in gone if not solver.solve([-x])]
