r"""Exact covers as numbered rows: `columns rows`, then `k c1 ... ck` for each row, from 1.

Columns are primary items and rows are options. A line that opens with `#`, `%` or `|` is a comment.

>>> read_rows(Source("c.txt", ".txt", b"2 3\n1 1\n1 2\n2 1 2"))
ExactCover(3 options over 2 primary items)
"""

import re
from collections.abc import Iterator
from itertools import count, islice

from symcount.readers.cover_dlx import warn_of_ignored_options
from symcount.readers.numerals import parse_size
from symcount.readers.text import Source
from symcount.structures.exact_cover import ExactCover
from symcount.support.limits import metered

MAX_SIZE = 1_000_000_000

_HEADER = re.compile(r"[0-9]+ [0-9]+")


def read_rows(source: Source) -> ExactCover:
    """For a file that `has_header`."""
    columns, announced, rows = _parse(source)
    if len(rows) < announced:
        raise source.error(f"the file is cut off: it has {len(rows)} of {announced} rows")
    if len(rows) > announced:
        source.warn(f"the file has {len(rows)} rows, but announces {announced}")
    warn_of_ignored_options(source, [number for number, row in rows.items() if not row])
    return cover_of_rows(list(filter(None, rows.values())), columns)


def cover_of_rows(rows: list[list[int]], columns: int) -> ExactCover:
    """The items are 1 to `columns`."""
    held = {column for row in metered(rows) for column in row}
    # One column that no row holds makes the count 0, so a huge header need allocate nothing.
    missing = next(column for column in count(1) if column not in held)
    return ExactCover(rows, primary=range(1, min(missing, columns) + 1))


def has_header(source: Source) -> bool:
    return any(_HEADER.fullmatch(" ".join(words)) for _, words in islice(_lines(source), 1))


def looks_like_rows(source: Source) -> bool:
    """Whether the file is in this format, with at least one row, though maybe cut off."""
    try:
        return has_header(source) and bool(_parse(source)[2])
    except ValueError:
        return False


def _lines(source: Source) -> Iterator[tuple[int, list[str]]]:
    return ((number, line.split()) for number, line in source.lines() if line[0] not in "#%|")


def _parse(source: Source) -> tuple[int, int, dict[int, list[int]]]:
    """The two sizes of the header, and the rows by their lines."""
    lines = _lines(source)
    number, words = next(lines)
    rows = {}
    try:
        columns = parse_size(words[0], "the number of columns", MAX_SIZE)
        announced = parse_size(words[1], "the number of rows", MAX_SIZE)
        for number, words in lines:
            rows[number] = _row(words, columns)
    except ValueError as error:
        raise source.error(str(error), number) from None
    return columns, announced, rows


def _row(words: list[str], columns: int) -> list[int]:
    length = parse_size(words[0], "the length of a row", MAX_SIZE)
    if length != len(words) - 1:
        raise ValueError(f"the row announces {length} items, but has {len(words) - 1}")
    row: dict[int, None] = {}
    for word in metered(words[1:]):
        column = parse_size(word, "the number of an item", MAX_SIZE)
        if not 1 <= column <= columns:
            raise ValueError(f"unknown item {column}: the items are 1 to {columns}")
        if column in row:
            raise ValueError(f"item {column} is repeated")
        row[column] = None
    return list(row)
