"""Writes a 70 x 70 assignment problem as DIMACS: python examples/assignment.py | symcount -

Each worker takes exactly one job and each job exactly one worker. A few pairs are ruled out.
"""

import random

from pysat.card import CardEnc, EncType
from pysat.formula import CNF, IDPool

SIZE = 70


def assignment() -> CNF:
    rng, pool, cnf = random.Random(1), IDPool(), CNF()
    allowed = [(w, j) for w in range(SIZE) for j in range(SIZE) if rng.random() > 0.02]
    takes = {pair: pool.id(pair) for pair in allowed}
    for side in (0, 1):
        for k in range(SIZE):
            group = [variable for pair, variable in takes.items() if pair[side] == k]
            cnf.extend(CardEnc.equals(group, 1, vpool=pool, encoding=EncType.seqcounter).clauses)
    return cnf


if __name__ == "__main__":
    print(assignment().to_dimacs())
