r"""A partial order, as a list of arcs or as a 0/1 adjacency matrix.

Idea: the content tells the two apart. The matrix of an order has a row of zeros, for an element
that precedes none. A list has no line that ends in `0 0`, which would be a loop.

>>> read_order(Source("o.txt", ".txt", b"0 1 1\n0 0 0\n0 0 0"))
Labelling(3 elements with 2 precedences)
>>> read_order(Source("o.txt", ".txt", b"wash dry\nrest"))
Labelling(3 elements with 1 precedence)
"""

import re
from collections.abc import Sequence

from symcount.errors import InputError
from symcount.readers.edge_list import EDGE_SUFFIXES, read_edge_list, split_rows, unquoted
from symcount.readers.matrix_market import has_banner, read_matrix_market
from symcount.readers.matrix_table import read_table
from symcount.readers.numerals import NUMBER
from symcount.readers.text import Source, quote
from symcount.structures.labelling import Labelling

_Arcs = list[tuple[str, str]]

_ZERO = re.compile(r"0([.,]0+([eE][-+]0+)?)?")


def read_order(source: Source) -> Labelling:
    elements, arcs = _read_adjacency(source) if _is_matrix(source) else _read_arcs(source)
    try:
        return Labelling(arcs, elements=elements)
    except InputError as error:
        raise source.error(str(error)) from None


def _is_matrix_market(source: Source) -> bool:
    return has_banner(source) or source.suffix in (".mtx", ".mm")


def _is_matrix(source: Source) -> bool:
    if _is_matrix_market(source):
        return True
    if source.suffix in EDGE_SUFFIXES:
        return False
    _, rows = split_rows(source)
    return any(_is_matrix_row(row.cells, len(rows)) for row in rows)


def _is_matrix_row(cells: list[str], height: int) -> bool:
    """Whether it ends in two zeros or three bits, or is a row of zeros that was not split."""
    match [unquoted(cell) for cell in cells[-3:]]:
        case [digits]:
            return digits == "0" * height or digits == "|".join("0" * height)
        case last:
            bits = len(last) == 3 and all(_ZERO.fullmatch(cell) or cell == "1" for cell in last)
            return bits or all(map(_ZERO.fullmatch, last[-2:]))


def _read_arcs(source: Source) -> tuple[list[str], _Arcs]:
    lines = read_edge_list(source)
    for number, _, extra in lines:
        if extra is not None and not re.fullmatch(r"\{.*\}", extra):
            cause = f"expected `a b` for a before b, found a third column {quote(extra)}"
            fix = (
                "an order has no weights" if NUMBER.fullmatch(extra) else "quote names with spaces"
            )
            raise source.error(f"{cause}; {fix}", number)
    arcs = [(line.names[0], line.names[1]) for line in lines if len(line.names) == 2]
    if not arcs and len(lines) > 1:
        source.warn("no line has two names, so no element precedes another")
    return [name for line in lines for name in line.names], arcs


def _read_adjacency(source: Source) -> tuple[Sequence[str], _Arcs]:
    market = _is_matrix_market(source)
    (height, width), entries = read_matrix_market(source) if market else read_table(source)
    if height != width:
        raise source.error(f"an adjacency matrix is square, but this one is {height} x {width}")
    numbers = [str(number) for number in range(1, height + 1)]
    rows, columns = (None if market else _labels(source, height)) or (numbers, numbers)
    for row, column, value in entries:
        if value and (value != 1 or rows[row] == columns[column]):
            place = f"row {rows[row]}, column {columns[column]}"
            loop = "the diagonal must be 0, as an element before itself is a cycle"
            cause = loop if value == 1 else "an adjacency matrix holds only 0 and 1"
            raise source.error(f"{place}: {cause}")
    return rows, [(rows[row], columns[column]) for row, column, value in entries if value]


def _labels(source: Source, size: int) -> tuple[list[str], list[str]] | None:
    """The names of the rows and the columns, if they are the same ones in any order."""
    _, table = split_rows(source)
    if len(table) <= size or len(table[-1].cells) <= size:
        return None
    rows = [unquoted(row.cells[-size - 1 :][0]) for row in table[-size:]]
    columns = [unquoted(cell) for cell in table[-size - 1].cells[-size:]]
    if len(set(rows)) == size and set(rows) == set(columns):
        return rows, columns
    for row, column in zip(rows, columns, strict=False):
        if row != column and row in columns:
            raise source.error("the rows and the columns must have the same names, each once")
    return None
