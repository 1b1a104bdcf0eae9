"""Seeded problems for a search, each with a planted solution, and their models for OR-Tools."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, product
from random import Random
from typing import Any, NamedTuple

from benchmarks.quasigroups import Square


class Equation(NamedTuple):
    scope: Sequence[int]
    factors: Sequence[int]
    total: int


class Automaton(NamedTuple):
    """It starts in the state 0."""

    scope: Sequence[int]
    transitions: list[tuple[int, int, int]]
    accepting: list[int]


@dataclass(frozen=True)
class Puzzle:
    domains: Sequence[Sequence[int]]
    groups: Sequence[Sequence[int]] = ()
    equations: Sequence[Equation] = ()
    automata: Sequence[Automaton] = ()
    square: Square = field(default_factory=list)
    """For a quasigroup, which also has a form as clauses."""


def _lines(height: int, width: int) -> list[range]:
    rows = [range(i * width, (i + 1) * width) for i in range(height)]
    return rows + [range(j, height * width, width) for j in range(width)]


def quasigroup(square: Square) -> Puzzle:
    n = len(square)
    domains = [range(n) if cell is None else [cell] for row in square for cell in row]
    return Puzzle(domains, _lines(n, n), square=square)


def magic_square(n: int, given: int, seed: int) -> Puzzle:
    """Of odd order. The given cells come from a Siamese square whose symbols are shuffled."""
    rng, middle = Random(seed), n // 2
    others = [k for k in range(n) if k != middle]
    high, low = (
        [*p[:middle], middle, *p[middle:]] for p in (rng.sample(others, n - 1) for _ in "hl")
    )
    cells = [
        n * high[(i + j + middle + 1) % n] + low[(i + 2 * j + 1) % n] + 1
        for i, j in product(range(n), repeat=2)
    ]
    lines = [*_lines(n, n), range(0, n * n, n + 1), range(n - 1, n * n - 1, n - 1)]
    total = n * (n * n + 1) // 2
    if any(sum(cells[k] for k in line) != total for line in lines):
        return magic_square(n, given, rng.getrandbits(32))
    shown = rng.sample(range(n * n), given)
    domains = [[cell] if k in shown else range(1, n * n + 1) for k, cell in enumerate(cells)]
    return Puzzle(domains, [range(n * n)], [Equation(line, [1] * n, total) for line in lines])


def knapsacks(rows: int, items: int, seed: int) -> Puzzle:
    """Equations over the same Booleans, with factors below 100, as in market split."""
    rng = Random(seed)
    taken = rng.sample(range(items), items // 2)
    factors = [[rng.randrange(100) for _ in range(items)] for _ in range(rows)]
    equations = [Equation(range(items), row, sum(row[k] for k in taken)) for row in factors]
    return Puzzle([range(2)] * items, equations=equations)


def nonogram(n: int, seed: int) -> Puzzle:
    """The clues of a random picture, half of which is black."""
    rng = Random(seed)
    picture = [rng.randrange(2) for _ in range(n * n)]
    automata = []
    for line in _lines(n, n):
        runs = [list(run) for black, run in groupby(picture[k] for k in line) if black]
        pattern = [0, *(cell for run in runs for cell in [*run, 0])]
        arcs = [(k, 0, k) for k, cell in enumerate(pattern) if not cell]
        arcs += [(k, cell, k + 1) for k, cell in enumerate(pattern[1:])]
        automata.append(Automaton(line, arcs, list(range(len(pattern)))[-2:]))
    return Puzzle([range(2)] * (n * n), automata=automata)


def roster(staff: int, days: int, seed: int) -> Puzzle:
    """Each day, all have different tasks. A task lasts two or three days, and only some tasks may
    follow it. Each person has a fixed total of hours, and some tasks that they cannot do."""
    rng, tasks = Random(seed), range(staff)
    plan = [rng.sample(tasks, staff)]
    ages = [1] * staff
    while len(plan) < days:
        movers = [p for p in tasks if ages[p] == 3 or (ages[p] == 2 and rng.random() < 0.5)]
        if len(movers) == 1:
            return roster(staff, days, rng.getrandbits(32))
        rng.shuffle(movers)
        source = dict(zip(movers, movers[1:] + movers[:1], strict=True))
        plan.append([plan[-1][source.get(p, p)] for p in tasks])
        ages = [1 if p in source else ages[p] + 1 for p in tasks]
    changes = {(plan[d][p], plan[d + 1][p]) for d in range(days - 1) for p in tasks}
    arcs = [(0, task, 3 * task + 1) for task in tasks]
    arcs += [(3 * task + age, task, 3 * task + age + 1) for task in tasks for age in (1, 2)]
    arcs += [(3 * a + age, b, 3 * b + 1) for a, b in sorted(changes) if a != b for age in (2, 3)]
    lines = _lines(days, staff)
    domains = [[t for t in tasks if t == own or rng.random() < 0.8] for day in plan for own in day]
    people = list(enumerate(lines[days:]))
    hours = [Equation(line, [1] * days, sum(day[p] for day in plan)) for p, line in people]
    rules = [Automaton(line, arcs, list(range(3 * staff + 1))) for _, line in people]
    return Puzzle(domains, lines[:days], hours, rules)


def for_cp_sat(puzzle: Puzzle) -> Any:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    domains = (cp_model.Domain.from_values(list(values)) for values in puzzle.domains)
    xs = [model.new_int_var_from_domain(domain, "") for domain in domains]
    for group in puzzle.groups:
        model.add_all_different([xs[k] for k in group])
    for scope, factors, total in puzzle.equations:
        model.add(cp_model.LinearExpr.weighted_sum([xs[k] for k in scope], factors) == total)
    for scope, transitions, accepting in puzzle.automata:
        model.add_automaton([xs[k] for k in scope], 0, accepting, transitions)
    return model


def for_cp_solver(puzzle: Puzzle) -> tuple[Any, list[Any]]:
    """The solver and its variables."""
    from ortools.constraint_solver import pywrapcp

    solver = pywrapcp.Solver("puzzle")
    xs = [solver.IntVar(list(values)) for values in puzzle.domains]
    for group in puzzle.groups:
        solver.Add(solver.AllDifferent([xs[k] for k in group]))
    for scope, factors, total in puzzle.equations:
        solver.Add(solver.ScalProdEquality([xs[k] for k in scope], factors, total))
    for scope, transitions, accepting in puzzle.automata:
        solver.Add(solver.TransitionConstraint([xs[k] for k in scope], transitions, 0, accepting))
    return solver, xs


def counting_search(puzzle: Puzzle, xs: list[Any], method: str) -> Any:
    from symcount_ortools import CountingSearch

    search = CountingSearch([[xs[k] for k in group] for group in puzzle.groups], method=method)
    for scope, factors, total in puzzle.equations:
        search.add_sum([xs[k] for k in scope], total, total, factors=factors)
    for scope, transitions, accepting in puzzle.automata:
        search.add_automaton([xs[k] for k in scope], transitions, 0, accepting)
    return search
