r"""A matrix written out as a table: text, CSV or TSV, typed or saved from a spreadsheet.

Idea: split the lines into cells, then peel off what is plainly no part of the matrix: empty
margins, titles, a header and row labels. All that is left must be numbers. Where two readings
are plausible (labels that are numbers, 1,234), the table is refused with a way to settle it.

>>> read_table(Source("m.csv", ".csv", b"Plan\n;Ann;Bo\nwash;0,5;0\ndry;0;2"))
((2, 2), [(0, 0, Fraction(1, 2)), (1, 1, 2)])
"""

import re
from collections.abc import Iterator, Sequence

from symcount.readers.cells import Row, is_number, split_cells, with_decimal_points
from symcount.readers.numerals import parse_number
from symcount.readers.text import Source, quote
from symcount.structures.names import Names
from symcount.structures.permanent import Entry

_FAILED_VALUE = re.compile(r"nan?|n/a|inf(inity)?|null|none|true|false", re.IGNORECASE)
_TOTAL = re.compile(r"((grand|row|column) )?(totals?|sum)", re.IGNORECASE)


def read_table(source: Source) -> tuple[tuple[int, int], list[Entry]]:
    return read_headed_table(source)[:2]


def read_headed_table(source: Source) -> tuple[tuple[int, int], list[Entry], Names]:
    """Also the row labels and the header, with numbers for those that are missing."""
    delimiter, rows = split_cells(source)
    header, body = _take_header(source, _trim_margins([row for row in rows if any(row.cells)]))
    labelled = _has_row_labels(header, body)
    _check_widths(source, header, body, labelled)
    _check_totals(source, header, body, labelled)
    _check_numbering(source, header, body, labelled)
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
    return (len(body), width), list(_entries(source, body, labelled)), names


def _is_name(cell: str) -> bool:
    """Whether a cell is clearly a name, and not a number that went wrong, like 1O, $5 or NaN."""
    return cell[:1].isalpha() and not _FAILED_VALUE.fullmatch(cell)


def _are_labels(cells: Sequence[str]) -> bool:
    return any(map(_is_name, cells)) and not any(map(is_number, cells))


def _is_numbering(cells: Sequence[str]) -> bool:
    return bool(cells) and any(
        all(cell == str(n) for n, cell in enumerate(cells, first)) for first in (0, 1)
    )


def _trim_margins(rows: list[Row]) -> list[Row]:
    """Drops the columns at the left and the right that are empty throughout."""
    left = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    right = max((len(_filled(cells)) for _, cells in rows), default=0)
    return [Row(line, cells[left:right]) for line, cells in rows]


def _filled(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    return cells[: next(i for i in range(len(cells), 0, -1) if cells[i - 1])]


def _take_header(source: Source, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The header if there is one, and the rows below it. Titles above are dropped."""
    start = next((i for i, row in enumerate(rows) if not _is_heading(row, rows[-1])), len(rows))
    above, body = rows[:start], rows[start:]
    if not body:
        raise source.error("found no row of numbers", rows[-1].line if rows else None)
    if _is_numbered_header(body):
        return body[0], body[1:]
    if not above:
        return None, body
    if len(_filled(above[-1].cells)) > 1 or len(body[0].cells) == 1:
        return above[-1], body
    if len(above[-1].cells) > 1 and _has_row_labels(None, body):
        cause = f"{quote(above[-1].cells[0])} is either a title or the label of an empty row"
        raise source.error(f"{cause}; delete it, or write 0 for each zero", above[-1].line)
    return None, body


def _is_heading(row: Row, last: Row) -> bool:
    """A row of names, or a title like `Plan for 2024` above rows that begin with a number."""
    if _are_labels(row.cells):
        return not (row.cells[1:] and all(map(_FAILED_VALUE.fullmatch, row.cells[1:])))
    prose = sum(map(_is_name, row.cells)) > 1 and _is_name(row.cells[0])
    return prose and is_number(last.cells[0]) and len(row.cells) != len(last.cells)


def _is_numbered_header(rows: list[Row]) -> bool:
    """Whether the first row has an empty corner, and labels below it as well as beside it."""
    corner, *top = rows[0].cells
    left = [row.cells[0] for row in rows[1:]]
    return not corner and (_are_labels(left) or (_is_numbering(top) and _is_numbering(left)))


def _has_row_labels(header: Row | None, body: list[Row]) -> bool:
    if len(body[0].cells) < 2:
        return False
    if header and not header.cells[0] and len(header.cells) == len(body[0].cells):
        return True
    return _are_labels([row.cells[0] for row in body])


def _check_widths(source: Source, header: Row | None, body: list[Row], labelled: bool) -> None:
    first, width = body[0].line, len(body[0].cells)
    for line, cells in body:
        if len(cells) != width:
            cause = f"this row has {len(cells)} cells, but the row on line {first} has {width}"
            raise source.error(cause, line)
    # R leaves out the corner, so there a header one cell short stands above labels.
    short_header = header and not labelled and len(header.cells) == width - 1
    if header and short_header and _is_numbering([row.cells[0] for row in body]):
        cause = f"the header has {width - 1} cells, but the rows have {width}"
        raise source.error(f"{cause}; delete the header and any row labels", header.line)


def _check_totals(source: Source, header: Row | None, body: list[Row], labelled: bool) -> None:
    for row, index in [(header, -1), (body[-1] if labelled else None, 0)]:
        if row and _TOTAL.fullmatch(row.cells[index]):
            cause = f"{quote(row.cells[index])} seems to be no part of the matrix"
            raise source.error(f"{cause}; delete those cells, or rename them", row.line)


def _check_numbering(source: Source, header: Row | None, body: list[Row], labelled: bool) -> None:
    """Objects to a first row or column that counts up, if the matrix is square without it."""
    first = body[0]
    top, left = first.cells[labelled:], [row.cells[0] for row in body]
    if min(len(top), len(left)) < 2:
        return
    if not header and len(left) == len(top) + 1 and _is_numbering(top):
        if labelled:
            cause = "this row is either a header or part of the matrix"
            fix = "empty its first cell if it is a header, or else put a header above it"
            raise source.error(f"{cause}; {fix}", first.line)
        source.warn("this row is taken as entries; delete it if it numbers the columns", first.line)
    if not labelled and len(top) == len(left) + 1 and _is_numbering(left):
        if header:
            cause = "the first column is either row numbers or part of the matrix"
            fix = "empty the header's first cell if it is row numbers, or else delete the header"
            raise source.error(f"{cause}; {fix}", header.line)
        if len(left) > 2:
            source.warn("the first column is taken as entries; delete it if it numbers the rows")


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
        for column, cell in enumerate(cells):
            try:
                if not cell:
                    raise ValueError("it is empty; write 0 for a zero")
                if cell != "0":
                    yield row, column, parse_number(cell)
            except ValueError as error:
                raise source.error(f"cell {column + labelled + 1}: {error}", line) from None
