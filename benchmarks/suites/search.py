"""Counting-based search on five kinds of problem with planted solutions, beside other searches.

`dive` is symcount's own search, as `add_hints` runs it on the CP-SAT model. `belief`, `maxSD` and
first-fail branch in the CP solver of OR-Tools. CaDiCaL gets only the quasigroups, as clauses.
A cell gives the total time for a batch, model building included, and the median of its failures
(for CP-SAT and CaDiCaL, conflicts). A search gives up on a problem after about 3 s, so where some
are unsolved, both figures are lower bounds.
"""

import math
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path

from benchmarks import search_problems as problems
from benchmarks.harness import Answer, Instance, Program, Timed
from benchmarks.quasigroups import clauses, with_holes
from benchmarks.search_problems import Puzzle

TITLE = "Search guided by counting"
TIMEOUT = 60
PATIENCE = 3
BATCH = 3
HOLES = 0.42
Search = Callable[[Puzzle], tuple[bool, int]]
"""Whether it found a solution, and the failures."""


def _dive(puzzle: Puzzle) -> tuple[bool, int]:
    from symcount.toolkit import Beliefs

    _, solved, failures = Beliefs.from_model(problems.for_cp_sat(puzzle)).dive(effort=PATIENCE)
    return solved, failures


def _cp_solver(method: str | None, puzzle: Puzzle) -> tuple[bool, int]:
    solver, xs = problems.for_cp_solver(puzzle)
    if method:
        search = problems.counting_search(puzzle, xs, method)
    else:
        search = solver.Phase(xs, solver.CHOOSE_MIN_SIZE_LOWEST_MIN, solver.ASSIGN_MIN_VALUE)
    return solver.Solve(search, [solver.TimeLimit(1000 * PATIENCE)]), solver.Failures()


def _cp_sat(puzzle: Puzzle) -> tuple[bool, int]:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = PATIENCE
    return solver.solve(problems.for_cp_sat(puzzle)) == cp_model.OPTIMAL, solver.num_conflicts


def _cadical(steered: bool, puzzle: Puzzle) -> tuple[bool, int]:
    from pysat.solvers import Solver

    from symcount_pysat import CountingPropagator

    deadline, formula = time.monotonic() + PATIENCE, clauses(puzzle.square)
    with Solver("cadical195", bootstrap_with=formula) as solver:
        if steered:
            CountingPropagator(formula).attach(solver)
        solved = None
        while solved is None and time.monotonic() < deadline:  # It cannot be interrupted.
            solver.conf_budget(100 if steered else 20_000)
            solved = solver.solve_limited()
        return bool(solved), solver.accum_stats()["conflicts"]


def _set_up(module: str, search: Search, puzzles: list[Puzzle]) -> Timed:
    import_module(module)
    return partial(_batch, search, puzzles)


def _batch(search: Search, puzzles: list[Puzzle]) -> Answer:
    solved, failures = zip(*map(search, puzzles), strict=True)
    remark = f"{sum(solved)} solved, {statistics.median(failures):,.0f} failures"
    return Answer(remark=remark, gave_up=not all(solved))


def _program(name: str, library: tuple[str, str], search: Search) -> Program:
    package, module = library
    return Program(name, partial(_set_up, module, search), package)


CP = "ortools", "ortools.constraint_solver.pywrapcp"
CP_SAT = "ortools", "ortools.sat.python.cp_model"
PYSAT = "python-sat", "pysat.solvers"
PROGRAMS = [
    _program("symcount, dive", CP_SAT, _dive),
    _program("symcount, belief", CP, partial(_cp_solver, "belief")),
    _program("symcount, maxSD", CP, partial(_cp_solver, "maxsd")),
    _program("symcount, in CaDiCaL", PYSAT, partial(_cadical, True)),
    _program("first-fail", CP, partial(_cp_solver, None)),
    _program("CP-SAT, 1 worker", CP_SAT, _cp_sat),
    _program("CaDiCaL", PYSAT, partial(_cadical, False)),
]
NO_CLAUSES = dict.fromkeys(["symcount, in CaDiCaL", "CaDiCaL"], math.inf)


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    order, side, items, picture, staff = (8, 3, 10, 5, 4) if quick else (30, 9, 28, 35, 8)
    for holes in ("balanced", "random"):
        squares = [with_holes(order, HOLES, seed, holes == "balanced") for seed in range(BATCH)]
        puzzles = list(map(problems.quasigroup, squares))
        yield Instance(f"quasigroups, {holes} holes", f"{BATCH} of order {order}", puzzles)
    given, days = side + 1, staff + 4
    families = [
        ("magic squares", f"order {side}", partial(problems.magic_square, side, given)),
        ("equality knapsacks", f"4 x {items}", partial(problems.knapsacks, 4, items)),
        ("nonograms", f"{picture} x {picture}", partial(problems.nonogram, picture)),
        ("rosters", f"{staff} x {days}", partial(problems.roster, staff, days)),
    ]
    for family, size, make in families:
        puzzles = list(map(make, range(BATCH)))
        yield Instance(family, f"{BATCH} of {size}", puzzles, needs=NO_CLAUSES)
