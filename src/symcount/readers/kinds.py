"""The kinds of file, and how to tell which one a file is."""

from collections.abc import Callable

from symcount.readers.cover import DLX_SUFFIXES, looks_like_cover, read_cover
from symcount.readers.dimacs import looks_like_dimacs, read_dimacs
from symcount.readers.foreign import read_foreign
from symcount.readers.graphs.edge_list import EDGE_SUFFIXES, looks_like_edge_list
from symcount.readers.graphs.formats import format_of
from symcount.readers.layout import UNSTATED, Layout
from symcount.readers.matrix import read_matrix
from symcount.readers.matrix_market import is_matrix_market
from symcount.readers.minizinc.compiler import read_minizinc
from symcount.readers.numerals import NUMBER
from symcount.readers.opb import is_opb, read_opb
from symcount.readers.order import read_order
from symcount.readers.paths import Question, read_paths
from symcount.readers.plugins import Built
from symcount.readers.text import Source
from symcount.structures.public import PublicStructure
from symcount.support.limits import Budget

_BY_SUFFIX = {
    "count": (".cnf", ".dimacs", ".pcnf"),
    "permanent": (".mtx", ".csv", ".tsv"),
    "covers": DLX_SUFFIXES,
    "paths": (".col", ".gml"),
}
_STRUCTURE_READERS: dict[str, Callable[[Source, Layout], PublicStructure]] = {
    "permanent": lambda source, layout: read_matrix(source, layout=layout),
    "covers": read_cover,
    "labellings": read_order,
    "paths": lambda source, layout: read_paths(source, Question(), layout),
}


def kind_of(source: Source) -> str:
    """The command that reads this file: by its suffix, or else by its content."""
    for kind, suffixes in _BY_SUFFIX.items():
        if source.suffix in suffixes:
            return kind
    if format_of(source) and not looks_like_cover(source):
        return "paths"
    if source.suffix in EDGE_SUFFIXES:
        raise source.error(
            "this is either an order or a graph; use the command labellings or paths"
        )
    if looks_like_cover(source):
        _check_only_a_cover(source)
        return "covers"
    if looks_like_dimacs(source):
        return "count"
    if source.suffix == ".txt" or is_matrix_market(source):
        return "permanent"
    raise source.error(
        "cannot tell what the file holds: DIMACS opens with a `p cnf` line, "
        "OPB is named .opb, CP-SAT models are named .pb or .pbtxt, MiniZinc is named .mzn or .fzn, "
        f"and other files need one of the commands {', '.join(_STRUCTURE_READERS)}"
    )


def read_any(source: Source, budget: Budget, layout: Layout = UNSTATED) -> PublicStructure | Built:
    if source.suffix == ".mzn":
        return read_minizinc([source], [], budget)
    if is_opb(source):
        return read_opb(source)
    ours = any(source.suffix in suffixes for suffixes in _BY_SUFFIX.values())
    if not ours and (model := read_foreign(source)):
        return model
    kind = kind_of(source)
    if kind == "count":
        return read_dimacs(source, budget)
    if kind == "permanent" and not is_matrix_market(source) and looks_like_edge_list(source):
        raise source.error(
            "this is either a list of edges or a matrix; "
            "use the command paths, labellings or permanent"
        )
    return _STRUCTURE_READERS[kind](source, layout)


def _check_only_a_cover(source: Source) -> None:
    if looks_like_dimacs(source):
        raise source.error(
            "this is either DIMACS or an exact cover; "
            "add a `p cnf` line for the first, or use the command covers for the second"
        )
    if _is_grid_of_numbers(source):
        raise source.error(
            "this is either a matrix or an exact cover; use the command permanent or covers"
        )


def _is_grid_of_numbers(source: Source) -> bool:
    """Whether the lines that hold only numbers are several, and all of one length."""
    rows = (line.split() for _, line in source.lines())
    widths = [len(row) for row in rows if all(map(NUMBER.fullmatch, row))]
    return len(widths) > 1 and len(set(widths)) == 1
