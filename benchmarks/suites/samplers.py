"""1,000 samples of a CNF, from the file to the lists of literals.

Those of symcount are exactly uniform. UniGen's are uniform within a tolerance, here its default.
Both sample over the variables of the problem, without those of its encoding.
"""

from collections.abc import Iterator
from pathlib import Path

import symcount
from benchmarks import covers
from benchmarks.columns import ratio, seconds
from benchmarks.harness import Answer, Instance, Program, Timed
from benchmarks.suites.no_structure import write

TITLE = "Samples of a CNF beside UniGen"
TIMEOUT = 10
SAMPLES = 1000


def _ours(formula: tuple[Path, range]) -> Timed:
    path, shown = formula

    def timed() -> Answer:
        symcount.compile(path, over=shown).sample(SAMPLES, seed=1)
        return Answer()

    return timed


def _unigen(formula: tuple[Path, range]) -> Timed:
    import pyunigen

    path, shown = formula

    def timed() -> Answer:
        sampler = pyunigen.Sampler()
        for line in path.read_text().splitlines()[1:]:
            sampler.add_clause(list(map(int, line.split()[:-1])))
        sampler.sample(num=SAMPLES, sampling_set=list(shown))
        return Answer()

    return timed


PROGRAMS = [Program("symcount", _ours), Program("UniGen", _unigen, package="pyunigen")]
COLUMNS = [ratio("lead", seconds("UniGen"), seconds("symcount"))]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for n, clauses in [(20, 60)] if quick else [(60, 180), (100, 380), (200, 820)]:
        yield Instance("3-CNF", f"n = {n}", (write(folder, n, clauses), range(1, n + 1)))
    families = {"queens": (covers.queens, (8, 12)), "dominoes": (covers.dominoes, (6, 12))}
    for family, (generate, sizes) in {} if quick else families.items():
        for n in sizes:
            covers.write_ladders(path := folder / f"{family}-{n}.cnf", options := generate(n))
            yield Instance(family, f"n = {n}", (path, range(1, len(options) + 1)))
