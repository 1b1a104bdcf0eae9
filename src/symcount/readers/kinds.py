"""The kinds of file, and how to tell which one a file is."""

from symcount.limits import Budget
from symcount.model.formula import Formula
from symcount.readers.dimacs import looks_like_dimacs, read_dimacs
from symcount.readers.matrix import read_matrix
from symcount.readers.text import Source
from symcount.structures.permanent import Permanent

_BY_SUFFIX = {
    "count": (".cnf", ".dimacs"),
    "permanent": (".mtx", ".csv", ".tsv"),
}


def kind_of(source: Source) -> str:
    """The command that reads this file: by its suffix, or else by its content."""
    for kind, suffixes in _BY_SUFFIX.items():
        if source.suffix in suffixes:
            return kind
    if looks_like_dimacs(source):
        return "count"
    if source.suffix == ".txt" or source.text.lstrip().startswith("%%MatrixMarket"):
        return "permanent"
    raise source.error(
        "cannot tell what the file holds: DIMACS opens with a `p cnf` line, "
        f"and other files need one of the commands {', '.join(list(_BY_SUFFIX)[1:])}"
    )


def read_any(source: Source, budget: Budget) -> Formula | Permanent:
    return read_dimacs(source, budget) if kind_of(source) == "count" else read_matrix(source)
