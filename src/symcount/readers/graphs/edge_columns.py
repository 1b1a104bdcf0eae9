r"""Which row of a list of edges is its header, and which columns hold the ends.

Idea: titles are words that occur nowhere else. That is also true of an edge that touches no other,
so a header needs a second sign: telling titles, an empty corner, or words above numbers. A first
line with only the one sign is an edge, with a warning. The user's `Layout` settles each doubt.

>>> rows = [Row(1, ["", "to", "from"]), Row(2, ["0", "a", "b"])]
>>> find_columns(Source("g.csv", ".csv", b""), rows, ",", Layout()).ends
(2, 1)
"""

import re
from typing import NamedTuple

from symcount.readers.cells import SPACES, Row, is_number
from symcount.readers.graphs.edge_rows import names_in, unquoted
from symcount.readers.layout import (
    SETTLE_HEADER,
    SETTLE_INDEX,
    Layout,
    is_index_title,
    is_numbering,
    title_words,
    titled_ends,
)
from symcount.readers.text import Source, quote
from symcount.support.limits import metered

_BACKWARD_WORDS = {"after", "depends", "dependency", "dependencies", "needs", "requires"}
_BACKWARD_WORDS |= {"parent", "predecessor", "predecessors", "prerequisite", "prerequisites"}
_PLAIN_STARTS = ("from", "source", "src", "origin")
_LETTER_PAIRS = (["u", "v"], ["i", "j"], ["row", "col"], ["row", "column"])
_TWINS = re.compile(r"(.*[^\W\d][ _.]?)(?:0\n\1[1]|1\n\1[2])|(.{3,})(?:a\n\2b|x\n\2y)")


class Columns(NamedTuple):
    titles: list[str]
    """One for each column, or none."""
    body: list[Row]
    ends: tuple[int, int]
    first: int
    """1 if there is an index, and otherwise 0."""


def find_columns(source: Source, rows: list[Row], delimiter: str, layout: Layout) -> Columns:
    place = _header_place(source, rows, delimiter, layout)
    body = rows if place is None else rows[place + 1 :]
    if not body:
        raise source.error("found no names")
    titles = [] if place is None else _titles(rows[place], body)
    if place is not None and len(titles) > len(rows[place].cells):
        if layout.indexed is False:
            titles = titles[1:]
        elif layout.indexed is None and len(titles) == 3 and all(map(is_number, body[0].cells)):
            source.warn(f"the first column has no title, and is taken as an index; {SETTLE_INDEX}")
    if layout.columns:
        tail, head = (_column(source, titles, name) for name in layout.columns)
        return Columns(titles, body, (tail, head), int(titles[:1] == [""] or bool(layout.indexed)))
    indexed = _has_index(source, titles, body) if layout.indexed is None else layout.indexed
    ends = titled_ends(titles)
    if place is not None and ends is None:
        _doubt_ends(source, titles[indexed:], rows[place].line)
    elif place is not None and ends and titles[ends[0]].lower() not in _PLAIN_STARTS:
        a, b = (quote(titles[column]) for column in ends)
        cause = f"this line is taken as a header, with edges from {a} to {b}"
        source.warn(f"{cause}; --columns or --no-header settles it", rows[place].line)
    return Columns(titles, body, ends or (int(indexed), indexed + 1), indexed)


def _titles(header: Row, body: list[Row]) -> list[str]:
    """R leaves out the title of the index."""
    titles = [unquoted(cell) for cell in header.cells]
    short = len(titles) > 1 and not all(map(str.isdecimal, header.cells))
    short = short and all(len(row.cells) == len(titles) + 1 for row in body)
    labels = [row.cells[0] for row in body]
    if short and len(set(labels)) == len(labels):
        quoted = all(re.fullmatch(r'"[0-9]+"', label) for label in metered(labels))
        if quoted or is_numbering(labels) or not is_number(body[0].cells[-1]):
            return ["", *titles]
    return titles


def _header_place(source: Source, rows: list[Row], delimiter: str, layout: Layout) -> int | None:
    """The header may be below a caption of one cell or many words."""
    if layout.header is False:
        return None
    if len(rows) == 1:
        titles = [unquoted(cell).lower() for cell in rows[0].cells]
        ends = titled_ends(titles)
        return 0 if layout.header or (ends and titles[ends[0]] in _PLAIN_STARTS) else None
    for place, row in enumerate(rows[: min(4, len(rows) - 1)]):
        if _has_telling_titles(row, rows[place + 1 :], layout):
            if names_in(rows[:place]) & names_in(rows[place + 1 :]):
                break
            if place:
                source.warn("this line and those above it are taken as titles", row.line)
            return place
    if layout.header:
        return 0
    return 0 if _is_likely_header(source, rows[0], rows[1:], delimiter) else None


def _has_telling_titles(row: Row, below: list[Row], layout: Layout) -> bool:
    titles = _titles(row, below)
    if layout.columns and not all(map(str.isdecimal, layout.columns)):
        return {name.lower() for name in layout.columns} <= {title.lower() for title in titles}
    ends = titled_ends(titles)
    return ends is not None and names_in(below, ends).isdisjoint(titles[k] for k in ends)


def _is_likely_header(source: Source, row: Row, below: list[Row], delimiter: str) -> bool:
    titles = _titles(row, below)
    if len(titles) > 2 and not unquoted(row.cells[0]):
        return True
    pair = titles[1:3] if not titles[0] else titles[:2]
    if len(pair) < 2:
        return False
    names = names_in(below, (0, 1) if titles[0] else (1, 2))
    fresh = names.isdisjoint(pair)
    if is_numbering(titles, [0]) and row.line == 1:  # As pandas titles columns that have no names.
        likely = not any(map(is_number, names)) or any(r.cells[:2] == pair for r in below)
        doubtful = delimiter != SPACES or fresh
        likely = likely and doubtful
    else:
        likely = _has_words_above_numbers(titles, below) or (fresh and _are_twins(pair, names))
        likely = likely or (fresh and len(row.cells) < len(titles))
        doubtful = (
            fresh and sum(len(r.cells) > 1 for r in below) > 1 and not any(map(is_number, pair))
        )
        if fresh and not likely and _BACKWARD_WORDS.intersection(title_words(pair[1])):
            return True
    if likely or doubtful:
        role = "a header" if likely else "an edge, though it may be a header"
        source.warn(f"the first line is taken as {role}; {SETTLE_HEADER}", row.line)
    return likely


def _has_words_above_numbers(titles: list[str], below: list[Row]) -> bool:
    """In both of the first columns, or in a later one."""
    if any(map(is_number, titles)) or len(titles) != len(below[0].cells):
        return False
    numeric = [all(map(is_number, names_in(below, [k]))) for k in range(len(titles))]
    return any(numeric[2:]) or (all(numeric[:2]) and len(below) > 1)


def _are_twins(pair: list[str], names: set[str]) -> bool:
    """Whether these are titles like V1 and V2, or u and v, which no name resembles."""
    lower = [title.lower() for title in pair]
    if lower in _LETTER_PAIRS:
        return all(len(name) > 1 or name.isdigit() for name in names)
    twins = _TWINS.fullmatch("\n".join(lower))
    return bool(twins) and not any(name.lower().startswith(lower[0][:-1]) for name in names)


def _column(source: Source, titles: list[str], name: str) -> int:
    lower = [title.lower() for title in titles]
    if name in titles or name.lower() in lower:
        return titles.index(name) if name in titles else lower.index(name.lower())
    if re.fullmatch("[1-9][0-9]{0,5}", name):
        return int(name) - 1
    raise source.error(f"no column has the title {quote(name)}")


def _has_index(source: Source, titles: list[str], body: list[Row]) -> bool:
    if titles:
        named = len(titles) > 2 and is_index_title(titles[0]) and not is_index_title(titles[1])
        return not titles[0] or (named and len(names_in(body, [0])) == len(body))
    if len({len(row.cells) for row in body}) > 1:
        return False
    if not all(len(row.cells) > 2 and row.cells[2][:1] != "{" for row in body):
        return False
    if len(body) < 2 or not is_numbering([unquoted(row.cells[0]) for row in body]):
        return False
    quoted = body[0].cells[0].startswith('"') and is_number(body[0].cells[1])
    taken = quoted or len(body[0].cells) > 3 or not any(map(is_number, names_in(body, (1, 2))))
    role = "an index" if taken else "vertices, though it may be an index"
    source.warn(f"the first column is taken as {role}; {SETTLE_INDEX}")
    return taken


def _doubt_ends(source: Source, titles: list[str], line: int) -> None:
    if len(titles) < 2:
        return
    a, b = map(quote, titles[:2])
    if _BACKWARD_WORDS.intersection(title_words(titles[1])):
        cause = f"if {a} and {b} are titles, arcs may lead from either to the other"
        fix = "name the columns with --columns START,END, or use --no-header if they are names"
        raise source.error(f"{cause}; {fix}", line)
    if len(titles) > 2:
        source.warn(f"edges are taken to lead from {a} to {b}; --columns chooses others", line)
