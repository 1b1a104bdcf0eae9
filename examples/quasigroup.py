"""Completes a Latin square with OR-Tools' CP solver, branching on estimated marginals."""

from ortools.constraint_solver import pywrapcp

from symcount_ortools import CountingSearch

SQUARE = """
    0..3..6.
    .2..5..0
    2..5.7..
    ..5..0.2
    .5..0.2.
    5.7..2..
    .7.1..4.
    ..1.3..6
"""

solver = pywrapcp.Solver("quasigroup")
rows = [
    [solver.IntVar(0, 7) if clue == "." else solver.IntConst(int(clue)) for clue in line]
    for line in SQUARE.split()
]
groups = [*rows, *zip(*rows, strict=True)]
for group in groups:
    solver.Add(solver.AllDifferent(group))

search = CountingSearch(groups)
solver.NewSearch(search)
if solver.NextSolution():
    for row in rows:
        print(*(cell.Value() for cell in row))
    print(f"completed with {solver.Failures()} failures")
solver.EndSearch()
