r"""Lines of numbers as cells: which character parts them, and which mark is the decimal one.

>>> source = Source("m.csv", ".csv", b"a;0,5\nb;2")
>>> delimiter, rows = split_cells(source)
>>> [row.cells for row in with_decimal_points(source, rows, delimiter)]
[['a', '0.5'], ['b', '2']]
"""

import csv
import re
from typing import NamedTuple

from symcount.readers.numerals import COMPLEX, NUMBER
from symcount.readers.text import Source, quote
from symcount.support.limits import metered, reserve

DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
"""Excel's first line."""
SPACES = " "
"""As a delimiter, any run of white space."""

TRUTH_VALUES = {"false": 0, "true": 1}

_BYTES_PER_CHARACTER = 30
_COMMENT = re.compile(r"\s*(%|//|#(?!\d|N/A|[A-Z/0]+[!?]))")  # Not #1, #N/A or #REF!.
_QUOTED = re.compile(r'"[^"]*"')
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_ZERO = re.compile(r"-?0([.,]0*)?(e[-+]0+)?|false", re.IGNORECASE)
_ONE = re.compile(r"1([.,]0*)?(e[-+]0+)?|true", re.IGNORECASE)
_SUFFIX_DELIMITERS = {".csv": ",", ".tsv": "\t"}


class Row(NamedTuple):
    line: int
    cells: list[str]


def split_cells(source: Source) -> tuple[str, list[Row]]:
    """The delimiter, and the cells of each line that is no comment."""
    lines = [(n, line) for n, line in source.lines(strip=False) if not _COMMENT.match(line)]
    if lines and (declared := DECLARED_DELIMITER.match(lines[0][1])):
        delimiter, lines = declared[1], lines[1:]
    else:
        delimiter = _delimiter([line for _, line in lines], source.suffix)
    rows = []
    for number, line in lines:
        reserve(_BYTES_PER_CHARACTER * len(line))
        try:
            rows.append(Row(number, _cells(line, delimiter)))
        except csv.Error as error:
            raise source.error(f"cannot split the line into cells: {error}", number) from None
    return delimiter, rows


def _delimiter(lines: list[str], suffix: str) -> str:
    """Judged by the last line with an entry and several cells, since the first may be a title."""
    telling = (line for line in reversed(lines) if re.search(r"[;|,\s]", line.strip()))
    last = next((line for line in telling if re.search("(?i)[0-9]|true|false", line)), "")
    line = _QUOTED.sub("x", last).strip()
    padded_commas = re.search(r",\s|\s,", line)
    for delimiter in ";|," if padded_commas else ";|\t,":
        # Typed text may mix tabs with spaces, or have commas as its decimal marks.
        cells = (
            cell for other in metered(lines) if " " in other for cell in other.split(delimiter)
        )
        expected = delimiter == _SUFFIX_DELIMITERS.get(suffix)
        if delimiter in line and (expected or not any(map(_holds_several_numbers, cells))):
            return delimiter
    return SPACES


def _holds_several_numbers(cell: str) -> bool:
    words = cell.split()
    return len(words) > 1 and all(map(is_value, words))


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        cells = line.split() if delimiter == SPACES else line.split(delimiter)
    else:
        line = " ".join(line.split()) if delimiter == SPACES else line.rstrip(" ")
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", ".")))


def is_value(cell: str) -> bool:
    """Whether it is a number, real or complex."""
    return is_number(cell) or bool(COMPLEX.fullmatch(cell.replace(",", ".")))


def is_entry(cell: str) -> bool:
    return cell.isdecimal() or is_value(cell) or cell.lower() in TRUTH_VALUES


def is_zero(cell: str) -> bool:
    return bool(_ZERO.fullmatch(cell))


def is_bit(cell: str) -> bool:
    return is_zero(cell) or bool(_ONE.fullmatch(cell))


def with_decimal_points(source: Source, body: list[Row], delimiter: str) -> list[Row]:
    """Turns decimal commas into points, unless a mark could be one that groups thousands."""
    commas, points = (
        [(line, cell) for line, cells in body for cell in metered(cells) if mark in cell]
        for mark in ",."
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
        Row(line, [cell.replace(",", ".") if is_value(cell) else cell for cell in metered(cells)])
        for line, cells in body
    ]
