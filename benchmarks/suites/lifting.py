"""The time to read a CNF of the n! permutations and recognise its permanent, without counting.

The two larger files of each encoding have about one and ten million literals.
"""

from collections.abc import Iterator
from pathlib import Path

import symcount
from benchmarks.columns import Plot
from benchmarks.encodings import pairwise, seqcounter, write_matchings
from benchmarks.harness import Instance, Program, Timed

TITLE = "Reading and recognising large CNFs"
PLOT = Plot(at_most=10)
TIMEOUT = 30
SIZES = {pairwise: (20, 80, 172), seqcounter: (20, 268, 846)}


def _explain(path: Path) -> Timed:
    def lift() -> None:
        plan = str(symcount.explain(path))
        if not plan.startswith("permanent"):
            raise AssertionError(f"no permanent was recognised: {plan}")

    return lift


PROGRAMS = [Program("symcount.explain", _explain)]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for encoding, sizes in SIZES.items():
        for n in sizes[:1] if quick else sizes:
            path = write_matchings(folder / "permutations.cnf", [[1] * n] * n, encoding)
            yield Instance(encoding.__name__, f"n = {n}, {path.stat().st_size / 1e6:.2f} MB", path)
