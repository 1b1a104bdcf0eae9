"""Random 3-CNFs and circuits, plain, projected and weighted, beside each general counter alone.

The counters run through symcount, as `engine=`, so each column includes reading the file and
starting a process. The gap to the faster of them is what looking for structure and racing cost.
"""

import random
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.harness import Instance
from benchmarks.programs import ours

TITLE = "CNF without structure"
PLOT = Plot(sizes="variables")
TIMEOUT = 10
PROGRAMS = [
    ours("symcount", fallback="exact"),
    replace(ours("D4", engine="d4"), package="d4solver"),
    replace(ours("Ganak", engine="ganak"), package="pyganak"),
]

Clauses = list[list[int]]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, (make, sizes) in FAMILIES.items():
        for n in (20,) if quick else sizes:
            path = _write(folder / "formula.cnf", n, *make(random.Random(n), n))
            yield Instance(family, f"n = {n}", path, n)


def write(folder: Path, variables: int, clauses: int) -> Path:
    """A random 3-CNF."""
    formula = _random(random.Random(variables), variables, clauses)
    return _write(folder / f"random-{variables}.cnf", variables, formula, [])


def _write(path: Path, variables: int, clauses: Clauses, comments: list[str]) -> Path:
    lines = [f"p cnf {variables} {len(clauses)}", *comments]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    path.write_text("\n".join(lines) + "\n")
    return path


def _literals(rng: random.Random, variables: int, count: int) -> list[int]:
    return [v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), count)]


def _random(rng: random.Random, variables: int, clauses: int) -> Clauses:
    return [_literals(rng, variables, 3) for _ in range(clauses)]


def _plain(rng: random.Random, n: int) -> tuple[Clauses, list[str]]:
    return _random(rng, n, int(3.5 * n)), []


def _circuit(rng: random.Random, n: int) -> tuple[Clauses, list[str]]:
    """A quarter of the variables are inputs, and the others are AND gates, under a few clauses."""
    clauses = _random(rng, n, n // 4)
    for gate in range(n // 4 + 1, n + 1):
        a, b = _literals(rng, gate - 1, 2)
        clauses += [[-gate, a], [-gate, b], [gate, -a, -b]]
    return clauses, []


def _projected(rng: random.Random, n: int) -> tuple[Clauses, list[str]]:
    shown = " ".join(map(str, range(1, n // 3)))
    return _random(rng, n, 3 * n), [f"c p show {shown} 0"]


def _weighted(rng: random.Random, n: int) -> tuple[Clauses, list[str]]:
    weights = [f"c p weight {x} 0.{rng.randint(1, 9)} 0" for v in range(1, n + 1) for x in (v, -v)]
    return _random(rng, n, int(3.5 * n)), weights


FAMILIES = {
    "3-CNF": (_plain, (60, 80, 100)),
    "circuit": (_circuit, (120, 160, 200)),
    "projected": (_projected, (50, 60, 70)),
    "weighted": (_weighted, (60, 80, 95)),
}
