r"""Matrices as graphs: an entry that is not 0 is an edge, and its weight.

Idea: a table of numbers with few rows could also be a list of edges. It is a matrix if it is
square and has a mark of one: the same names on both sides, a diagonal of zeros, only 0 and 1, or
more columns than lists of edges have.

>>> source = Source("g.csv", ".csv", b",a,b\na,0,2\nb,2,0")
>>> read_adjacency_matrix(source, Request(layout=matrix_layout(source, Layout()))).edges
[Edge(line=None, ends=('a', 'b'), weight='2', directed=False)]
"""

import re
from collections.abc import Hashable, Sequence
from functools import partial

from symcount.readers.cells import is_bit, is_entry, is_zero, split_cells
from symcount.readers.graphs.content import Edge, GraphFile, Request, numbered
from symcount.readers.layout import Layout, are_distinct, is_numbering, titled_ends
from symcount.readers.matrix_market import is_matrix_market, read_matrix_market
from symcount.readers.matrix_table import read_table
from symcount.readers.text import Source, quote
from symcount.structures.names import Names
from symcount.structures.permanent import summed
from symcount.support.complex_numbers import Value
from symcount.support.limits import metered
from symcount.support.numbers import Number, digits

_MOST_TITLE_LINES = 5
_WIDEST_EDGE_LIST = 4

_Grid = Sequence[Sequence[str]]


def matrix_layout(source: Source, stated: Layout) -> Layout | None:
    """None if the table is no adjacency matrix."""
    lengths = [len(line) for _, line in source.lines() if line[0] not in "#%/"]
    if not lengths or len(lengths) > max(lengths) + _MOST_TITLE_LINES:
        return None
    rows = [row.cells for row in split_cells(source)[1] if any(row.cells)]
    while rows and not any(row[-1] for row in rows):
        rows = [row[:-1] for row in rows if row[:-1]]
    if not rows:
        return None
    for index in (False, True) if stated.indexed is None else (stated.indexed,):
        if (header := _header_above_square(rows, index)) is not None:
            return Layout(header if stated.header is None else stated.header, index)
    return stated if _is_misshapen_matrix(rows) else None


def _header_above_square(rows: _Grid, index: bool) -> bool | None:
    """Whether a header is above the adjacency matrix that ends the table; None without one."""
    size = len(rows[-1]) - index
    above, body = rows[: max(len(rows) - size, 0)], rows[-size:]
    if not size or len(body) != size or any(len(row) != size + index for row in body):
        return None
    square = [row[index:] for row in body]
    labels = [row[0] for row in body] if index else []
    if not are_distinct(labels) or not all(all(map(is_entry, row)) for row in metered(square)):
        return None
    titles = above[-1] if above and len(above[-1]) >= size else []
    if any(any(map(is_entry, row)) for row in above[:-1] if len(row) >= size):
        return None
    if any(map(is_entry, titles[:-size])):
        return None
    if index and size > 1 and set(labels) == set(titles[-size:]):
        numbers = size < _WIDEST_EDGE_LIST and is_numbering(labels)
        return True if not numbers or _has_empty_diagonal(square) or _has_bits(square) else None
    if titled_ends(titles) or not are_distinct(titles[-size:]):
        return None
    if size < 3:
        alone = not titles and not index and any(all(map(is_zero, row)) for row in square)
        return False if alone and _has_empty_diagonal(square) else None
    if size > _WIDEST_EDGE_LIST or _has_empty_diagonal(square) or _has_bits(square):
        return bool(titles)
    return None


def _has_empty_diagonal(square: _Grid) -> bool:
    return all(is_zero(row[place]) for place, row in enumerate(square))


def _has_bits(rows: _Grid) -> bool:
    return all(all(map(is_bit, row)) for row in metered(rows))


def _is_misshapen_matrix(rows: _Grid) -> bool:
    """Whether the table is meant as a matrix, so that their reader can best name its fault."""
    if ["0" * len(rows)] in rows:
        return True
    shared = set(rows[0][1:]).intersection(row[0] for row in rows[1:])
    if not all(map(is_entry, shared)) and all(row[1:] and is_entry(row[1]) for row in rows[1:]):
        return len(rows[0]) > 2 and not is_entry(rows[0][-1])
    body = [row[len(row) > 3 or not is_entry(row[0]) :] for row in rows[1:]]
    wide = bool(body) and all(len(row) > 2 for row in body)
    return wide and _has_bits(body) and any(is_zero(cell) for row in body for cell in row[2:])


def _weight(source: Source, row: int, column: int, value: Value) -> Number:
    if value.imag:
        raise source.error(f"row {row + 1}, column {column + 1}: an edge's weight must be real")
    return value.real


def read_adjacency_matrix(source: Source, request: Request) -> GraphFile:
    if is_matrix_market(source):
        (height, width), entries = read_matrix_market(source)
        names = None
    else:
        (height, width), entries, names = read_table(source, request.layout)
    if height != width:
        raise source.error(f"an adjacency matrix is square, but this one is {height} x {width}")
    shared = _shared_names(source, names) if names else None
    rows, columns = shared or (range(1, height + 1), range(1, height + 1))
    arcs = {
        (rows[row], columns[column]): _weight(source, row, column, value)
        for row, line in summed(entries).items()
        for column, value in metered(line.items())
    }
    symmetric = all(arcs.get((b, a)) == value for (a, b), value in metered(arcs.items()))
    if not symmetric and not request.directed:
        source.warn("the matrix is not symmetric, so the graph is taken as directed")
    directed = request.directed or not symmetric
    edges = [
        Edge(None, ends, None if request.weight != "weight" else digits(value), directed)
        for ends, value in metered(arcs.items())
        if directed or str(ends[0]) <= str(ends[1])
    ]
    find = {str(name): name for name in rows}.get if shared else partial(numbered, height)
    return GraphFile(rows, edges, find)


def _shared_names(
    source: Source, names: Names
) -> tuple[Sequence[Hashable], Sequence[Hashable]] | None:
    """The names of the rows and of the columns, if the table has any."""
    sides = [
        list(map(str, side)) for side in (names.rows, names.columns) if not isinstance(side, range)
    ]
    if not sides:
        return None
    rows, columns = sides[0], sides[-1]
    if are_distinct(rows) and set(rows) == set(columns):
        return rows, columns
    for row, column in zip(rows, columns, strict=True):
        if row != column and row in columns and not is_numbering(rows):
            raise source.error("the rows and the columns must have the same names, each once")
    if is_numbering(rows) and are_distinct(columns):
        return columns, columns
    if [re.sub(r"\W|^X", "", name) for name in rows] != [
        re.sub(r"\W|^X", "", name) for name in columns
    ]:  # R respells the names of columns.
        cause = (
            f"rows and columns have different names, as {quote(rows[0])} and {quote(columns[0])}"
        )
        source.warn(f"{cause}; they are taken as the same vertices, in order")
    return (rows, rows) if are_distinct(rows) else None
