"""A loop over 1,000 random 3-CNFs, each given as a list of clauses. The count is their total."""

import random
from collections.abc import Iterator
from pathlib import Path

import symcount
from benchmarks.harness import Instance, Program, Timed

TITLE = "Small formulas in a loop"
TIMEOUT = 15

Formulas = tuple[int, list[list[list[int]]]]
"""The number of variables, and the clauses of each formula."""


def _symcount(data: Formulas) -> Timed:
    variables, formulas = data
    return lambda: sum(symcount.count(clauses, nvars=variables) for clauses in formulas)


def _ganak(data: Formulas) -> Timed:
    import pyganak

    variables, formulas = data

    def count(clauses: list[list[int]]) -> int:
        counter = pyganak.Counter()
        counter.new_vars(variables)
        counter.add_clauses(clauses)
        return int(counter.count())

    return lambda: sum(map(count, formulas))


def _listing(data: Formulas) -> Timed:
    from pysat.solvers import Solver

    variables, formulas = data

    def count(clauses: list[list[int]]) -> int:
        with Solver(bootstrap_with=clauses) as solver:
            return sum(1 << variables - len(model) for model in solver.enum_models())

    return lambda: sum(map(count, formulas))


PROGRAMS = [
    Program("symcount", _symcount),
    Program("Ganak", _ganak, package="pyganak"),
    Program("PySAT listing", _listing, package="python-sat"),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for variables in (10,) if quick else (10, 15, 20, 30):
        rng = random.Random(variables)
        formulas = [_formula(variables, rng) for _ in range(10 if quick else 1000)]
        size = f"{variables} variables in {len(formulas[0])} clauses"
        yield Instance("3-CNF", size, (variables, formulas), variables)


def _formula(variables: int, rng: random.Random) -> list[list[int]]:
    scopes = [rng.sample(range(1, variables + 1), 3) for _ in range(8 * variables // 3)]
    return [[variable * rng.choice((1, -1)) for variable in scope] for scope in scopes]
