"""Counting-based search on quasigroups of order 30 with 42% holes, beside other searches.

`belief`, `maxSD` and first-fail branch in the CP solver of OR-Tools.
A cell gives the total time for a batch of squares, model building included, and the median of
their failures (for CP-SAT and CaDiCaL, conflicts). A search gives up on a square after about 4 s,
so where some are unsolved, both figures are lower bounds.
"""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Answer, Instance, Program, Timed
from benchmarks.quasigroups import Square, clauses, with_holes

TITLE = "Search guided by counting"
TIMEOUT = 60
PATIENCE = 4
HOLES = 0.42
Search = Callable[[Square], tuple[bool, int]]
"""Whether the square was completed, and the failures."""


def _cp_solver(method: str | None, square: Square) -> tuple[bool, int]:
    from ortools.constraint_solver import pywrapcp

    from symcount_ortools import CountingSearch

    solver, top = pywrapcp.Solver("quasigroup"), len(square) - 1
    rows = [[solver.IntVar(*((0, top) if v is None else (v, v))) for v in row] for row in square]
    groups = [*rows, *map(list, zip(*rows, strict=True))]
    for group in groups:
        solver.Add(solver.AllDifferent(group))
    if method:
        search = CountingSearch(groups, method=method)
    else:
        cells = [cell for row in rows for cell in row]
        search = solver.Phase(cells, solver.CHOOSE_MIN_SIZE_LOWEST_MIN, solver.ASSIGN_MIN_VALUE)
    return solver.Solve(search, [solver.TimeLimit(1000 * PATIENCE)]), solver.Failures()


def _cp_sat(square: Square) -> tuple[bool, int]:
    from ortools.sat.python import cp_model

    model, top = cp_model.CpModel(), len(square) - 1
    rows = [
        [model.new_int_var(*((0, top) if v is None else (v, v)), "") for v in row] for row in square
    ]
    for group in [*rows, *zip(*rows, strict=True)]:
        model.add_all_different(group)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = PATIENCE
    return solver.solve(model) == cp_model.OPTIMAL, solver.num_conflicts


def _cadical(steered: bool, square: Square) -> tuple[bool, int]:
    from pysat.solvers import Solver

    from symcount_pysat import CountingPropagator

    deadline, formula = time.monotonic() + PATIENCE, clauses(square)
    with Solver("cadical195", bootstrap_with=formula) as solver:
        if steered:
            CountingPropagator(formula).attach(solver)
        solved = None
        while solved is None and time.monotonic() < deadline:  # It cannot be interrupted.
            solver.conf_budget(100 if steered else 20_000)
            solved = solver.solve_limited()
        return bool(solved), solver.accum_stats()["conflicts"]


def _set_up(module: str, search: Search, squares: list[Square]) -> Timed:
    import_module(module)
    return partial(_batch, search, squares)


def _batch(search: Search, squares: list[Square]) -> Answer:
    solved, failures = zip(*map(search, squares), strict=True)
    remark = f"{sum(solved)} solved, {statistics.median(failures):,.0f} failures"
    return Answer(remark=remark, gave_up=not all(solved))


def _program(name: str, library: tuple[str, str], search: Search) -> Program:
    package, module = library
    return Program(name, partial(_set_up, module, search), package)


CP = "ortools", "ortools.constraint_solver.pywrapcp"
CP_SAT = "ortools", "ortools.sat.python.cp_model"
PYSAT = "python-sat", "pysat.solvers"
PROGRAMS = [
    _program("symcount, belief", CP, partial(_cp_solver, "belief")),
    _program("symcount, maxSD", CP, partial(_cp_solver, "maxsd")),
    _program("symcount, in CaDiCaL", PYSAT, partial(_cadical, True)),
    _program("first-fail", CP, partial(_cp_solver, None)),
    _program("CP-SAT, 1 worker", CP_SAT, _cp_sat),
    _program("CaDiCaL", PYSAT, partial(_cadical, False)),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    order = 8 if quick else 30
    for family, balanced, batch in [("balanced holes", True, 5), ("random holes", False, 2)]:
        squares = [with_holes(order, HOLES, seed, balanced) for seed in range(batch)]
        yield Instance(family, f"{batch} of order {order}", squares)
