r"""A matrix written out as a table: text, CSV or TSV, typed or saved from a spreadsheet.

Idea: split the lines into cells, then peel off what is plainly no part of the matrix: empty
margins, titles, a header and row labels. All that is left must be numbers. Where two readings
are plausible (labels that are numbers, 1,234), the table is refused with a way to settle it.

>>> read_table(Source("m.csv", ".csv", b"Plan\n;Ann;Bo\nwash;0,5;0\ndry;0;2"))
((2, 2), [(0, 0, Fraction(1, 2)), (1, 1, 2)])
"""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symcount.readers.numerals import NUMBER, parse_number
from symcount.readers.text import Source, quote
from symcount.structures.permanent import Entry

_COMMENT = re.compile(r"\s*(%|//|#(?!\d|N/A|[A-Z/0]+[!?]))")  # Not #1, #N/A or #REF!.
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_FAILED_VALUE = re.compile(r"nan?|n/a|inf(inity)?|null|none|true|false", re.IGNORECASE)
_TOTAL = re.compile(r"((grand|row|column) )?(totals?|sum)", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_SPACES = " "
_SUFFIX_DELIMITERS = {".csv": ",", ".tsv": "\t"}


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_table(source: Source) -> tuple[tuple[int, int], list[Entry]]:
    delimiter, rows = _split(source)
    header, body = _take_header(source, _trim_margins([row for row in rows if any(row.cells)]))
    labelled = _has_row_labels(header, body)
    _check_widths(source, header, body, labelled)
    _check_totals(source, header, body, labelled)
    _check_numbering(source, header, body, labelled)
    _check_dropped(source, rows, header, body, labelled)
    if labelled:
        body = [_Row(line, cells[1:]) for line, cells in body]
    for line, cells in body:
        if len(cells) == 1 and re.fullmatch("[01]{2,}", cells[0]) and len(cells[0]) == len(body):
            raise source.error("if these digits are a row's entries, put spaces between them", line)
    body = _with_decimal_points(source, body, delimiter)
    return (len(body), len(body[0].cells)), list(_entries(source, body, labelled))


def _split(source: Source) -> tuple[str, list[_Row]]:
    """The delimiter, and the cells of each line that is no comment."""
    lines = [(n, line) for n, line in source.lines(strip=False) if not _COMMENT.match(line)]
    if lines and (declared := _DECLARED_DELIMITER.match(lines[0][1])):
        delimiter, lines = declared[1], lines[1:]
    else:
        delimiter = _delimiter([line for _, line in lines], source.suffix)
    rows = []
    for number, line in lines:
        try:
            rows.append(_Row(number, _cells(line, delimiter)))
        except csv.Error as error:
            raise source.error(f"cannot split the line into cells: {error}", number) from None
    return delimiter, rows


def _delimiter(lines: list[str], suffix: str) -> str:
    """Judged by the last line with a digit and several cells, since the first may be a title."""
    telling = (line for line in reversed(lines) if re.search(r"[;|,\s]", line.strip()))
    last = next((line for line in telling if re.search("[0-9]", line)), "")
    line = _QUOTED.sub("x", last).strip()
    padded_commas = re.search(r",\s|\s,", line)
    for delimiter in ";|," if padded_commas else ";|\t,":
        # Typed text may mix tabs with spaces, or have commas as its decimal marks.
        cells = (cell for other in lines if " " in other for cell in other.split(delimiter))
        expected = delimiter == _SUFFIX_DELIMITERS.get(suffix)
        if delimiter in line and (expected or not any(map(_holds_several_numbers, cells))):
            return delimiter
    return _SPACES


def _holds_several_numbers(cell: str) -> bool:
    words = cell.split()
    return len(words) > 1 and all(map(_is_number, words))


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        cells = line.split() if delimiter == _SPACES else line.split(delimiter)
    else:
        line = " ".join(line.split()) if delimiter == _SPACES else line.rstrip(" ")
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", ".")))


def _is_name(cell: str) -> bool:
    """Whether a cell is clearly a name, and not a number that went wrong, like 1O, $5 or NaN."""
    return cell[:1].isalpha() and not _FAILED_VALUE.fullmatch(cell)


def _are_labels(cells: Sequence[str]) -> bool:
    return any(map(_is_name, cells)) and not any(map(_is_number, cells))


def _is_numbering(cells: Sequence[str]) -> bool:
    return bool(cells) and any(
        all(cell == str(n) for n, cell in enumerate(cells, first)) for first in (0, 1)
    )


def _trim_margins(rows: list[_Row]) -> list[_Row]:
    """Drops the columns at the left and the right that are empty throughout."""
    left = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    right = max((len(_filled(cells)) for _, cells in rows), default=0)
    return [_Row(line, cells[left:right]) for line, cells in rows]


def _filled(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    return cells[: next(i for i in range(len(cells), 0, -1) if cells[i - 1])]


def _take_header(source: Source, rows: list[_Row]) -> tuple[_Row | None, list[_Row]]:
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


def _is_heading(row: _Row, last: _Row) -> bool:
    """A row of names, or a title like `Plan for 2024` above rows that begin with a number."""
    if _are_labels(row.cells):
        return not (row.cells[1:] and all(map(_FAILED_VALUE.fullmatch, row.cells[1:])))
    prose = sum(map(_is_name, row.cells)) > 1 and _is_name(row.cells[0])
    return prose and _is_number(last.cells[0]) and len(row.cells) != len(last.cells)


def _is_numbered_header(rows: list[_Row]) -> bool:
    """Whether the first row has an empty corner, and labels below it as well as beside it."""
    corner, *top = rows[0].cells
    left = [row.cells[0] for row in rows[1:]]
    return not corner and (_are_labels(left) or (_is_numbering(top) and _is_numbering(left)))


def _has_row_labels(header: _Row | None, body: list[_Row]) -> bool:
    if len(body[0].cells) < 2:
        return False
    if header and not header.cells[0] and len(header.cells) == len(body[0].cells):
        return True
    return _are_labels([row.cells[0] for row in body])


def _check_widths(source: Source, header: _Row | None, body: list[_Row], labelled: bool) -> None:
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


def _check_totals(source: Source, header: _Row | None, body: list[_Row], labelled: bool) -> None:
    for row, index in [(header, -1), (body[-1] if labelled else None, 0)]:
        if row and _TOTAL.fullmatch(row.cells[index]):
            cause = f"{quote(row.cells[index])} seems to be no part of the matrix"
            raise source.error(f"{cause}; delete those cells, or rename them", row.line)


def _check_numbering(source: Source, header: _Row | None, body: list[_Row], labelled: bool) -> None:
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
    source: Source, rows: list[_Row], header: _Row | None, body: list[_Row], labelled: bool
) -> None:
    """Warns if the matrix is not square, and what was dropped could be the lines that it lacks."""
    height, width = len(body), len(body[0].cells) - labelled
    full_width = max(len(row.cells) for row in rows)
    full_rows = sum(len(row.cells) == full_width for row in rows) - bool(header)
    if height < width and full_rows > height:
        source.warn(f"the matrix is {height} x {width}, as rows without numbers are left out")
    if width < height and full_width > width + labelled:
        source.warn(f"the matrix is {height} x {width}, as columns without numbers are left out")


def _with_decimal_points(source: Source, body: list[_Row], delimiter: str) -> list[_Row]:
    """Turns decimal commas into points, unless a mark could be one that groups thousands."""
    commas, points = (
        [(line, cell) for line, cells in body for cell in cells if mark in cell] for mark in ",."
    )
    if commas and points:
        (line, cell), (other_line, other) = commas[0], points[0]
        cause = f"{quote(cell)} has a comma, and {quote(other)} on line {other_line} a point"
        raise source.error(f"{cause}; use one decimal mark, and none for thousands", line)
    # Semicolons go with decimal commas, and other delimiters with decimal points.
    unexpected = points if delimiter == ";" else commas
    if unexpected and all(_GROUPED.fullmatch(cell) for _, cell in unexpected):
        line, cell = unexpected[0]
        cause = f"the mark in {quote(cell)} is either decimal or groups thousands"
        raise source.error(f"{cause}; write {cell}0 or {re.sub('[.,]', '', cell)}", line)
    if not commas:
        return body
    return [
        _Row(line, [cell.replace(",", ".") if _is_number(cell) else cell for cell in cells])
        for line, cells in body
    ]


def _entries(source: Source, body: list[_Row], labelled: bool) -> Iterator[Entry]:
    for row, (line, cells) in enumerate(body):
        for column, cell in enumerate(cells):
            try:
                if not cell:
                    raise ValueError("it is empty; write 0 for a zero")
                if cell != "0":
                    yield row, column, parse_number(cell)
            except ValueError as error:
                raise source.error(f"cell {column + labelled + 1}: {error}", line) from None
