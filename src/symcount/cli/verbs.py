"""The commands that read a file: what each takes, and how it reads it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass

from symcount.limits import Budget
from symcount.readers.cover import read_cover
from symcount.readers.kinds import read_any
from symcount.readers.matrix import read_matrix
from symcount.readers.order import read_order
from symcount.readers.text import Source


@dataclass(frozen=True)
class Verb:
    help: str
    read: Callable[[Source, Namespace, Budget], object]
    add_flags: Callable[[ArgumentParser], object] = lambda parser: None


VERBS = {
    "count": Verb(
        "count the solutions of a model in DIMACS (the default command)",
        lambda source, _, budget: read_any(source, budget),
    ),
    "permanent": Verb(
        "the permanent of a matrix in MatrixMarket, text, CSV or TSV",
        lambda source, flags, _: read_matrix(source, flags.pattern),
        lambda parser: parser.add_argument(
            "--pattern", action="store_true", help="take each non-zero entry as 1"
        ),
    ),
    "covers": Verb(
        "count exact covers, in Knuth's format (.dlx, .xcc) or as numbered rows (.txt)",
        lambda source, *_: read_cover(source),
    ),
    "labellings": Verb(
        "count the linear extensions of an order, as arcs (.edges) or a 0/1 adjacency matrix",
        lambda source, *_: read_order(source),
    ),
}
