r"""Which row of a matrix's table is its header, and whether its first column is an index.

Idea: names are no entries, but numbers can be either. They are headings where a tool's habit shows
it: an empty corner, a title such as `id`, R's quotes, or pandas's 0, 1, 2 around a square. Where
they only could be, a message says so, and the user's `Layout` settles it.

>>> from symcount.readers.cells import split_cells
>>> source = Source("m.csv", ".csv", b"id,a,b\n7,1,0\n9,0,1")
>>> delimiter, rows = split_cells(source)
>>> header, body, indexed = find_headings(source, rows, delimiter, Layout())
>>> header.cells, len(body), indexed
(['id', 'a', 'b'], 2, True)
"""

import re
from collections.abc import Sequence

from symcount.readers.cells import SPACES, Row, is_bit, is_entry, is_number, is_value
from symcount.readers.layout import (
    SETTLE_HEADER,
    SETTLE_INDEX,
    Layout,
    are_distinct,
    is_index_title,
    is_numbering,
    titled_ends,
)
from symcount.readers.text import Source, quote
from symcount.support.limits import metered

_FAILED_VALUE = re.compile(r"nan?|n/a|inf(inity)?|null|none", re.IGNORECASE)


def find_headings(
    source: Source, rows: list[Row], delimiter: str, layout: Layout
) -> tuple[Row | None, list[Row], bool]:
    """The header, the rows below it, and whether those open with a label."""
    rows = _trim_margins([row for row in rows if any(row.cells)])
    texts = dict(source.lines())
    header, body = _take_header(source, rows, layout.header)
    if layout.header is None and not header and _is_numeric_header(source, body, texts, delimiter):
        header, body = body[0], body[1:]
    if header and layout.header is None and _heads_edges(header, body):
        cause = "these titles are those of a list of edges, for the command paths or labellings"
        raise source.error(f"{cause}; --header takes the table as a matrix", header.line)
    _check_widths(source, body)
    indexed = layout.indexed
    if indexed is None:
        indexed = _has_index(header, body, texts) or _has_numeric_index(source, header, body)
    if indexed and len(body[0].cells) < 2:
        raise source.error("there is no column beside the index", body[0].line)
    if layout.header is None and not header:
        _doubt_first_row(source, body, indexed, delimiter)
    return header, body, indexed


def _is_name(cell: str) -> bool:
    """Whether a cell is clearly a name, and not a number that went wrong, like 1O, $5 or NaN."""
    return cell[:1].isalpha() and not is_entry(cell) and not _FAILED_VALUE.fullmatch(cell)


def _are_labels(cells: Sequence[str]) -> bool:
    return any(map(_is_name, cells)) and not any(map(is_entry, cells))


def _could_be_labels(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and are_distinct(cells) and all(map(str.isdecimal, cells))


def _trim_margins(rows: list[Row]) -> list[Row]:
    """Drops the columns at the left and the right that are empty throughout."""
    left = min(
        (next(i for i, cell in enumerate(cells) if cell) for _, cells in metered(rows)), default=0
    )
    right = max((len(_filled(cells)) for _, cells in metered(rows)), default=0)
    return [Row(line, cells[left:right]) for line, cells in rows]


def _filled(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    return cells[: next(i for i in range(len(cells), 0, -1) if cells[i - 1])]


def _take_header(
    source: Source, rows: list[Row], stated: bool | None
) -> tuple[Row | None, list[Row]]:
    """The header if it is stated or has names, and the rows below it. Titles above are dropped."""
    start = next((i for i, row in enumerate(rows) if not _is_heading(row, rows[-1])), len(rows))
    above, body = rows[:start], rows[start:]
    named = bool(above and body) and (len(_filled(above[-1].cells)) > 1 or len(body[0].cells) == 1)
    if stated and not named:
        above, body, named = body[:1], body[1:], True
    if not body:
        raise source.error("found no row of numbers", rows[-1].line if rows else None)
    if named and stated is False and len(above[-1].cells) == len(body[0].cells):
        return None, [above[-1], *body]
    below_names = named and not _are_labels([row.cells[0] for row in body[1:]])
    if stated is None and not below_names and _has_empty_corner(body):
        return body[0], body[1:]
    if named:
        return above[-1], body
    if above and len(above[-1].cells) > 1 and _are_labels([row.cells[0] for row in body]):
        cause = f"{quote(above[-1].cells[0])} is either a title or the label of an empty row"
        raise source.error(f"{cause}; delete it, or write 0 for each zero", above[-1].line)
    return None, body


def _is_heading(row: Row, last: Row) -> bool:
    """A row of names, or a title like `Plan for 2024` above rows that begin with a number."""
    if _are_labels(row.cells):
        return not (row.cells[1:] and all(map(_FAILED_VALUE.fullmatch, row.cells[1:])))
    prose = sum(map(_is_name, row.cells)) > 1 and _is_name(row.cells[0])
    return prose and is_value(last.cells[0]) and len(row.cells) != len(last.cells)


def _has_empty_corner(rows: list[Row]) -> bool:
    """Whether the first cell is empty, and has labels below it as well as beside it."""
    corner, *top = rows[0].cells
    left = [row.cells[0] for row in rows[1:]]
    distinct = bool(left) and all([*top, *left]) and are_distinct(top) and are_distinct(left)
    return not corner and (_are_labels(left) or distinct)


def _is_numeric_header(
    source: Source, rows: list[Row], texts: dict[int, str], delimiter: str
) -> bool:
    (line, top), below = rows[0], rows[1:]
    if not below or not are_distinct(top):
        return False
    quoted = texts[line].endswith('"') and not any(texts[n].endswith('"') for n, _ in below)
    if quoted and not any("," in cell for cell in top):
        return True
    left = [row.cells[0] for row in below]
    if (
        1 < len(top) == len(below[0].cells) - 1
        and is_number(top[0])
        and are_distinct(left)
        and _are_labels(left)
    ):
        return True
    margin = top[-1] == left[-1] and _is_name(top[-1])
    sides = top[1 : len(top) - margin], left[: len(left) - margin]
    crossed = _is_name(top[0]) and all(map(_could_be_labels, sides))
    counted = len(top) > 2 and delimiter != SPACES and is_numbering(top, [0])
    if crossed or (counted and (len(below) == len(top) or _are_of_another_kind(below))):
        source.warn(f"this row is taken as a header; {SETTLE_HEADER}", line)
        return True
    return False


def _are_of_another_kind(rows: list[Row]) -> bool:
    """Whether the last column has only bits or no plain integers, unlike numbers of columns."""
    last = [row.cells[-1] for row in metered(rows)]
    return all(map(is_bit, last)) or not any(map(str.isdecimal, last))


def _heads_edges(header: Row, body: list[Row]) -> bool:
    same_names = set(header.cells) & {row.cells[0] for row in body}
    return titled_ends(header.cells) is not None and not same_names


def _check_widths(source: Source, body: list[Row]) -> None:
    first, width = body[0].line, len(body[0].cells)
    for line, cells in body:
        if len(cells) != width:
            cause = f"this row has {len(cells)} cells, but the row on line {first} has {width}"
            raise source.error(cause, line)


def _has_index(header: Row | None, body: list[Row], texts: dict[int, str]) -> bool:
    left, width = [row.cells[0] for row in body], len(body[0].cells)
    if width < 2:
        return False
    if _are_labels(left):
        return True
    if header and len(header.cells) == width:
        corner, *top = header.cells
        if not corner or (_is_name(corner) and all(map(is_number, top[:-1] or top))):
            return True
        if top[-1] == left[-1] and _is_name(top[-1]):  # The margins of totals.
            return True
        if is_index_title(corner) and not is_index_title(top[0]):
            return True
    quoted = all(texts[n].startswith('"') and not texts[n].endswith('"') for n, _ in body)
    return quoted and not any("," in cell for cell in left)


def _has_numeric_index(source: Source, header: Row | None, body: list[Row]) -> bool:
    """Warns wherever the first column could be either."""
    left, width = [row.cells[0] for row in body], len(body[0].cells)
    if width < 2 or not _could_be_labels(left):
        return False
    square = width == len(left) + 1
    # R leaves out the corner, so there a header one cell short stands above labels.
    short_header = header is not None and len(header.cells) == width - 1
    counted = is_numbering(left) and (len(left) > 2 or header is not None)
    taken = counted and (short_header or (square and not header and left[0] == "0"))
    rising = len(left) > 2 and sorted(left, key=lambda cell: (len(cell), cell)) == left
    from_zero = is_numbering(left, [0]) and (len(left) > 2 or square)
    if taken or from_zero or (counted and square) or (header and (square or rising)):
        role = "an index" if taken else "entries"
        source.warn(f"the first column is taken as {role}; {SETTLE_INDEX}")
    return taken


def _doubt_first_row(source: Source, body: list[Row], indexed: bool, delimiter: str) -> None:
    line, top = body[0].line, body[0].cells[indexed:]
    if len(body) < 2 or not _could_be_labels(top):
        return
    square, counted = len(body) == len(top) + 1, is_numbering(top)
    if square and counted and indexed:
        cause = "this row is either a header or part of the matrix"
        raise source.error(f"{cause}; {SETTLE_HEADER}", line)
    from_zero = counted and top[0] == "0" and (len(top) > 2 or len(body) > 2 or delimiter == ",")
    unlike = len(top) > 2 and _are_of_another_kind(body[1:])
    titled = indexed and len(body) != len(top) and sorted(top, key=lambda c: (len(c), c)) == top
    if from_zero or titled or (square and (counted or indexed or unlike)):
        cause = "this row is taken as entries, though it may be a header that numbers the columns"
        source.warn(f"{cause}; {SETTLE_HEADER}", line)
