r"""Lists of edges or arcs: two names a line, or one for a vertex that may have no edge.

Idea: any word can be a name, so a line that is misread would still give a count. Hence one
delimiter holds for the whole file, a title is dropped only where it can be told from an edge,
and what looks like another notation is refused. The caller judges a third column.

>>> for line in read_edge_list(Source("g.csv", ".csv", b'wash up,dry,3\n"rest, or not"')):
...     print(*line)
1 ('wash up', 'dry') 3
2 ('rest, or not',) None
"""

import re
from collections.abc import Iterable
from typing import NamedTuple
from unicodedata import normalize

from symcount.readers.cells import DECLARED_DELIMITER, SPACES
from symcount.readers.numerals import INTEGER
from symcount.readers.text import Source, quote

EDGE_SUFFIXES = (".edges", ".edgelist")

_MOST_BRACES = 1000  # From each one that opens, the patterns search the rest of the line.
_QUOTED = r""""(?:[^"]|"")*"|'[^']*'"""
_TUPLE = r"\([^()]*\)"
_ENCLOSED = rf"{_QUOTED}|{_TUPLE}|\{{.*\}}"  # NetworkX writes tuples, and attributes in braces.
_WHOLE_ENCLOSED = rf"(?<![^\s,;])(?:{_ENCLOSED})(?![^\s,;])"
_COMMENT = re.compile(rf"({_WHOLE_ENCLOSED})|^\s*(?:#|%|//).*|\s(?:#+|//)(?:\s.*|$)")
_DELIMITER_SIGNS = {"\t": r"[^\s,;] *\t\s*[^\s,;]", ";": ";", ",": ","}
_ODD_NAME = re.compile(r"""["#`].*|\([^)]*|\[[^]]*|\{.*|.*:|.*->.*|[<>]""")
_ODD_LONE_NAME = re.compile(rf".*[<>|].*|{_TUPLE}")
_FORWARD_TITLES = re.compile(
    r"from to|(source|src) (target|destination|dest|dst)|before after|predecessor successor"
    r"|tail head|parent child|(node|vertex|task) ?[1a] (node|vertex|task) ?[2b]"
)
_OTHER_TITLE = re.compile(
    r"from|source|src|before|after|parent|depends on|dependency|prerequisite|(prede|suc)cessors?"
)


class Line(NamedTuple):
    number: int
    names: tuple[str, ...]
    """One or two."""
    extra: str | None
    """The third column."""


class Row(NamedTuple):
    number: int
    cells: list[str]
    """As written, with any quotes."""


def read_edge_list(source: Source) -> list[Line]:
    delimiter, rows = split_rows(source)
    rows = _without_titles(source, rows)
    if not rows:
        raise source.error("found no names")
    if delimiter != SPACES:
        rows = _settle_spaces(source, rows, delimiter)
    lines = [_line(source, row) for row in rows]
    _warn_of_similar_names(source, lines)
    return lines


def split_rows(source: Source) -> tuple[str, list[Row]]:
    """The delimiter, and the cells of the lines that have any, without comments and margins."""
    _check_braces(source)
    texts = {n: _COMMENT.sub(r"\1", text) for n, text in source.lines(strip=False)}
    first = next(iter(texts))
    if declared := DECLARED_DELIMITER.match(texts[first]):
        del texts[first]
    delimiter = declared[1] if declared else _delimiter(texts.values())
    cell = _cell_pattern(delimiter)
    rows = [Row(n, [found.strip() for found in cell.findall(text)]) for n, text in texts.items()]
    rows = [row for row in rows if any(map(unquoted, row.cells))]
    while rows and not any(row.cells[0] for row in rows):
        rows = [Row(number, cells[1:]) for number, cells in rows]
    for _, cells in rows:
        while not unquoted(cells[-1]):
            cells.pop()
    return delimiter, rows


def unquoted(cell: str) -> str:
    if cell.startswith(("'", '"')) and re.fullmatch(_QUOTED, cell):
        return cell[1:-1].replace('""', '"').strip()
    return cell


def _check_braces(source: Source) -> None:
    if source.text.count("{") > _MOST_BRACES:
        for number, text in source.lines():
            if text.count("{") > _MOST_BRACES:
                raise source.error(f"the line is over the limit of {_MOST_BRACES:,} braces", number)


def _delimiter(texts: Iterable[str]) -> str:
    """The one that most lines have, or spaces if there is none."""
    bare = [re.sub(_WHOLE_ENCLOSED, "x", text) for text in texts]
    uses = {
        delimiter: sum(map(bool, map(re.compile(sign).search, bare)))
        for delimiter, sign in _DELIMITER_SIGNS.items()
    }
    return max(uses, key=uses.__getitem__) if any(uses.values()) else SPACES


def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    if delimiter == SPACES:
        return re.compile(rf"(?:{_ENCLOSED})(?!\S)|\S+")
    if delimiter == "\t":  # Several in a row align the columns.
        return re.compile(rf"(?:{_ENCLOSED})(?= *(?:\t|$))|\S[^\t]*")
    mark = re.escape(delimiter)
    return re.compile(rf"\s*((?:{_ENCLOSED})\s*|[^{mark}]*)(?:{mark}|$)")


def _names(rows: Iterable[Row]) -> set[str]:
    return {unquoted(cell) for row in rows for cell in row.cells[:2]}


def _without_titles(source: Source, rows: list[Row]) -> list[Row]:
    """Drops the titles of the columns, with a caption of one cell or many words above them."""
    start = next((i for i, row in enumerate(rows) if len(row.cells) in (2, 3)), len(rows))
    for place in range(start, min(start + 2, len(rows) - 1)):
        if _titles_columns(source, rows[place], rows[place + 1 :], first=place == start):
            if _names(rows[:place]) & _names(rows[place + 1 :]):
                break
            what = "this line and those above it are" if place else "this line is"
            source.warn(f"{what} taken as titles, not as names", rows[place].number)
            return rows[place + 1 :]
    return rows


def _titles_columns(source: Source, row: Row, below: list[Row], first: bool) -> bool:
    titles, names = [unquoted(cell) for cell in row.cells[:2]], _names(below)
    if len(titles) < 2 or names.intersection(titles):
        return False
    words = [title.lower().replace("_", " ") for title in titles]
    if _FORWARD_TITLES.fullmatch(" ".join(words)):
        return True
    above_numbers = len(below) > 1 and all(map(INTEGER.fullmatch, names))
    unlike = above_numbers and not any(map(INTEGER.fullmatch, titles))
    if first and (unlike or any(map(_OTHER_TITLE.fullmatch, words))):
        cause = "this line holds either titles or names"
        fix = "put # before it for titles (the columns are from, to), or move it down for names"
        raise source.error(f"{cause}; {fix}", row.number)
    return False


def _settle_spaces(source: Source, rows: list[Row], delimiter: str) -> list[Row]:
    """Decides whether words on a line without the delimiter are one name or several."""
    paired = _names(row for row in rows if len(row.cells) > 1)
    typed = delimiter == "\t" and not any(" " in name for name in paired)
    closed = {n for n, text in source.lines(strip=False) if text.rstrip(" ").endswith(delimiter)}
    closed.discard(rows[0].number)  # There, it may as well be a title.
    settled = []
    for number, cells in rows:
        words = _cell_pattern(SPACES).findall(cells[0]) if len(cells) == 1 else []
        if len(words) > 1 and cells[0] not in paired and number not in closed:
            if not (typed and paired.intersection(words)):
                cause = f"other lines have {quote(delimiter)} between names, but this one has none"
                fix = "add it, or quote a single name, or put # before a title"
                raise source.error(f"{cause}; {fix}", number)
            cells = words
        settled.append(Row(number, cells))
    return settled


def _line(source: Source, row: Row) -> Line:
    number, cells = row
    if len(cells) > 3:
        cause = f"expected two names, found {len(cells)} columns"
        raise source.error(f"{cause}; quote names with spaces, or put # before a title", number)
    for cell in cells[:2]:
        if not unquoted(cell):
            raise source.error("a name is missing", number)
        odd = _ODD_NAME.fullmatch(cell) or (len(cells) == 1 and _ODD_LONE_NAME.fullmatch(cell))
        if odd and unquoted(cell) == cell:
            cause = f"expected names as in `a b`, found {quote(cell)}"
            raise source.error(f"{cause}; quote it if it is a name", number)
    names = tuple(normalize("NFC", unquoted(cell)) for cell in cells[:2])
    return Line(number, names, unquoted(cells[2]) if cells[2:] else None)


def _warn_of_similar_names(source: Source, lines: list[Line]) -> None:
    """Names that differ only in case, width, a full stop or leading zeros may be meant as one."""
    spellings: dict[str, str] = {}
    for line in lines:
        for name in line.names:
            plain = normalize("NFKC", name).casefold().removesuffix(".0").rstrip(".").lstrip("0")
            if (first := spellings.setdefault(plain, name)) != name:
                source.warn(f"{quote(name)} and {quote(first)} are taken as two names", line.number)
                return
