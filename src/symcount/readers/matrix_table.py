r"""A matrix written out as a table: text, CSV or TSV, typed or saved by a program.

Idea: split the lines into cells, then peel off what is no part of the matrix: empty margins,
titles, a header, an index and totals. All that is left must be numbers or truth values.

>>> read_table(Source("m.csv", ".csv", b"Plan\n;Ann;Bo\nwash;0,5;0\ndry;0;2"))[:2]
((2, 2), [(0, 0, Fraction(1, 2)), (1, 1, 2)])
"""

import re
from collections.abc import Iterator, Sequence

from symcount.readers.cells import TRUTH_VALUES, Row, split_cells, with_decimal_points
from symcount.readers.headings import find_headings
from symcount.readers.layout import UNSTATED, Layout
from symcount.readers.numerals import parse_value
from symcount.readers.text import Source, quote
from symcount.structures.names import Names
from symcount.structures.permanent import Entry
from symcount.support.complex_numbers import Value
from symcount.support.limits import metered

_TOTAL = re.compile(r"((grand|row|column|col)[ _]?)?(totals?|sums?)|all", re.IGNORECASE)

Table = tuple[tuple[int, int], list[Entry], Names]
"""The shape, the entries, and the names of the lines, which are a range where there are none."""


def read_table(source: Source, layout: Layout = UNSTATED) -> Table:
    delimiter, rows = split_cells(source)
    header, body, labelled = find_headings(source, rows, delimiter, layout)
    _check_dropped(source, rows, header, body, labelled)
    labels = [cells[0] for _, cells in body] if labelled else range(1, len(body) + 1)
    if labelled:
        body = [Row(line, cells[1:]) for line, cells in body]
    for line, cells in body:
        if len(cells) == 1 and re.fullmatch("[01]{2,}", cells[0]) and len(cells[0]) == len(body):
            raise source.error("if these digits are a row's entries, put spaces between them", line)
    body = with_decimal_points(source, body, delimiter)
    width = len(body[0].cells)
    headings = header.cells[-width:] if header else []
    names = Names(labels, headings if len(headings) == width else range(1, width + 1))
    entries = list(_entries(source, body, labelled))
    return _without_totals(source, ((len(body), width), entries, names))


def _without_totals(source: Source, table: Table) -> Table:
    """Drops a last row or column that holds the sums of the others, and is named like that."""
    (height, width), entries, names = table
    last_names = str(names.rows[-1]), str(names.columns[-1])
    sums = [size > 1 and _holds_sums(entries, side, size) for side, size in enumerate(table[0])]
    named = [bool(_TOTAL.fullmatch(name)) for name in last_names]
    both = all(sums) and min(height, width) > 2 and bool(entries)
    if both and any(named):
        named = [True, True]
    elif both:
        cause = "the last row and column hold the sums of the others, but are taken as entries"
        source.warn(f"{cause}; delete them if they are totals")
    for name, is_total, adds_up in zip(last_names, named, sums, strict=True):
        if is_total and not adds_up and (all(named) or name.lower() != "all"):
            cause = f"{quote(name)} seems to be a margin of totals, but does not hold the sums"
            raise source.error(f"{cause}; delete it if it is no part of the matrix")
    height, width = height - (named[0] and sums[0]), width - (named[1] and sums[1])
    if (height, width) == table[0]:
        return table
    source.warn("the totals in the margin are left out")
    kept = [entry for entry in metered(entries) if entry[0] < height and entry[1] < width]
    return (height, width), kept, Names(names.rows[:height], names.columns[:width])


def _holds_sums(entries: Sequence[Entry], side: int, size: int) -> bool:
    """Of the last row if `side` is 0, or else of the last column."""
    balances: dict[int, Value] = {}
    for row, column, value in metered(entries):
        line, across = (column, row) if side else (row, column)
        balances[across] = balances.get(across, 0) + (-value if line == size - 1 else value)
    return not any(balances.values())


def _check_dropped(
    source: Source, rows: list[Row], header: Row | None, body: list[Row], labelled: bool
) -> None:
    """Warns if the matrix is not square, and what was dropped could be the lines that it lacks."""
    height, width = len(body), len(body[0].cells) - labelled
    full_width = max(len(row.cells) for row in rows)
    full_rows = sum(len(row.cells) == full_width for row in rows) - bool(header)
    if height < width and full_rows > height:
        source.warn(f"the matrix is {height} x {width}, as rows without numbers are left out")
    if width < height and full_width > width + labelled:
        source.warn(f"the matrix is {height} x {width}, as columns without numbers are left out")


def _entries(source: Source, body: list[Row], labelled: bool) -> Iterator[Entry]:
    for row, (line, cells) in enumerate(body):
        for column, cell in enumerate(metered(cells)):
            try:
                if not cell:
                    raise ValueError("it is empty; write 0 for a zero")
                truth = TRUTH_VALUES.get(cell.lower())
                if value := parse_value(cell) if truth is None else truth:
                    yield row, column, value
            except ValueError as error:
                raise source.error(f"cell {column + labelled + 1}: {error}", line) from None
