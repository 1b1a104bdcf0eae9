"""Latin squares with holes, and their CNF."""

import random
from itertools import product

from pysat.card import CardEnc, EncType


def with_holes(order, share, seed):
    rng = random.Random(seed)
    rows, columns = (rng.sample(range(order), order) for _ in range(2))
    return [[None if rng.random() < share else (i + j) % order for j in columns] for i in rows]


def clauses(square, encoding=EncType.pairwise):
    """A variable for each cell and value, and a unit clause for each clue."""
    order, groups, formula = len(square), {}, []
    for variable, (i, j, value) in enumerate(product(range(order), repeat=3), 1):
        for key in [("cell", i, j), ("row", i, value), ("column", j, value)]:
            groups.setdefault(key, []).append(variable)
        if square[i][j] == value:
            formula.append([variable])
    top = order**3
    for group in groups.values():
        encoded = CardEnc.equals(group, 1, top_id=top, encoding=encoding)
        formula += encoded.clauses
        top = max(top, encoded.nv)
    return formula
