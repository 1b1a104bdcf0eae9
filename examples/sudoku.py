"""Counts the solutions of a sudoku written in PySAT, with all of its clues and with fewer."""

from itertools import product

from pysat.card import CardEnc, EncType
from pysat.formula import CNF, IDPool

import symcount

PUZZLE = """
    53..7....
    6..195...
    .98....6.
    8...6...3
    4..8.3..1
    7...2...6
    .6....28.
    ...419..5
    ....8..79
"""

pool, cnf = IDPool(), CNF()
groups = {}
for row, column, digit in product(range(9), range(9), "123456789"):
    box = row // 3, column // 3
    for rule in [(row, column), ("row", row, digit), ("column", column, digit), (box, digit)]:
        groups.setdefault(rule, []).append(pool.id((row, column, digit)))
for group in groups.values():
    cnf.extend(CardEnc.equals(group, 1, vpool=pool, encoding=EncType.pairwise).clauses)

clues = [
    pool.id((row, column, digit))
    for row, line in enumerate(PUZZLE.split())
    for column, digit in enumerate(line)
    if digit != "."
]
print("solutions:", symcount.count(cnf, assumptions=clues))
print("without the clues of the top two rows:", symcount.count(cnf, assumptions=clues[7:]))
