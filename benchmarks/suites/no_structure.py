"""Random 3-CNFs, which symcount hands to a general counter: the gap to D4 is its overhead."""

import random
from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.harness import Instance
from benchmarks.programs import D4, GANAK, ours

TITLE = "CNF without structure"
PLOT = Plot(sizes="variables")
TIMEOUT = 10
PROGRAMS = [ours("symcount"), D4, GANAK]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for variables in (20,) if quick else (40, 60, 80, 100):
        path = write(folder, variables, int(3.5 * variables))
        yield Instance("3-CNF", f"n = {variables}", path, variables)


def write(folder: Path, variables: int, clauses: int) -> Path:
    rng = random.Random(variables)
    path = folder / f"random-{variables}.cnf"
    with path.open("w") as file:
        print("p cnf", variables, clauses, file=file)
        for _ in range(clauses):
            chosen = rng.sample(range(1, variables + 1), 3)
            print(*(variable * rng.choice((1, -1)) for variable in chosen), 0, file=file)
    return path
