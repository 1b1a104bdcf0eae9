r"""The lines of a list of edges as cells, where a cell may be quoted, a tuple, or in braces.

Idea: any word can be a name, so a line that is misread would still give a count. Hence one
delimiter holds for the whole file, and what looks like another notation is refused.

>>> split_rows(Source("g.csv", ".csv", b'wash up,dry,3\n"rest, or not"'))[1]
[Row(line=1, cells=['wash up', 'dry', '3']), Row(line=2, cells=['"rest, or not"'])]
"""

import re
from collections.abc import Iterable
from unicodedata import normalize

from symcount.readers.cells import DECLARED_DELIMITER, SPACES, Row
from symcount.readers.text import Source, quote
from symcount.support.limits import metered

_MOST_BRACES = 1000  # From each one that opens, the patterns search the rest of the line.
_QUOTED = r""""(?:[^"]|"")*"|'[^']*'"""
_TUPLE = r"\([^()]*\)"
_ENCLOSED = rf"{_QUOTED}|{_TUPLE}|\{{.*\}}"  # NetworkX writes tuples, and attributes in braces.
_WHOLE_ENCLOSED = rf"(?<![^\s,;])(?:{_ENCLOSED})(?![^\s,;])"
_COMMENT = re.compile(rf"({_WHOLE_ENCLOSED})|^\s*(?:#|%|//).*|\s(?:#+|//)(?:\s.*|$)")
_DELIMITER_SIGNS = {"\t": r"[^\s,;] *\t\s*[^\s,;]", ";": ";", ",": ","}
_ODD_NAME = re.compile(r"""["#`].*|\([^)]*|\[[^]]*|\{.*|.*:|.*->.*|[<>]""")
_ODD_LONE_NAME = re.compile(rf".*[<>|].*|{_TUPLE}")
_SAVETXT_NUMBER = re.compile(r"[0-9]\.[0-9]{18}e\+0[0-9]")


def split_rows(source: Source) -> tuple[str, list[Row]]:
    """The delimiter, and the cells of the lines that have any, without comments and margins.

    The cells are as written, with any quotes.
    """
    _check_braces(source)
    texts = {n: _COMMENT.sub(r"\1", text) for n, text in source.lines(strip=False)}
    first = next(iter(texts))
    if declared := DECLARED_DELIMITER.match(texts[first]):
        del texts[first]
    delimiter = declared[1] if declared else _delimiter(texts.values())
    cell = _cell_pattern(delimiter)
    rows = [
        Row(n, [found.strip() for found in cell.findall(text)])
        for n, text in metered(texts.items())
    ]
    rows = [row for row in metered(rows) if any(map(unquoted, row.cells))]
    while rows and not any(row.cells[0] for row in rows):
        rows = [Row(number, cells[1:]) for number, cells in rows]
    for _, cells in metered(rows):
        while not unquoted(cells[-1]):
            cells.pop()
    return delimiter, rows


def unquoted(cell: str) -> str:
    if cell.startswith(("'", '"')) and re.fullmatch(_QUOTED, cell):
        return cell[1:-1].replace('""', '"').strip()
    return cell


def name_in(source: Source, row: Row, column: int) -> str:
    cell = row.cells[column] if column < len(row.cells) else ""
    if not (name := unquoted(cell)):
        raise source.error("a name is missing", row.line)
    odd = _ODD_NAME.fullmatch(cell) or (len(row.cells) == 1 and _ODD_LONE_NAME.fullmatch(cell))
    if odd and name == cell:
        raise source.error(f"expected names as in `a b`, found {quote(cell)}", row.line)
    if _SAVETXT_NUMBER.fullmatch(name) and float(name).is_integer():
        return str(int(float(name)))
    return normalize("NFC", name)


def names_in(rows: Iterable[Row], columns: Iterable[int] = (0, 1)) -> set[str]:
    places = tuple(columns)
    return {unquoted(cells[k]) for _, cells in metered(rows) for k in places if k < len(cells)}


def _check_braces(source: Source) -> None:
    if source.text.count("{") > _MOST_BRACES:
        for number, text in source.lines():
            if text.count("{") > _MOST_BRACES:
                raise source.error(f"the line is over the limit of {_MOST_BRACES:,} braces", number)


def _delimiter(texts: Iterable[str]) -> str:
    """The one that most lines have, or spaces if there is none."""
    bare = [re.sub(_WHOLE_ENCLOSED, "x", text) for text in metered(texts)]
    uses = {
        delimiter: sum(map(bool, map(re.compile(sign).search, metered(bare))))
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


def settle_spaces(source: Source, rows: list[Row], delimiter: str) -> list[Row]:
    """Decides whether words on a line without the delimiter are one name or several."""
    paired = names_in(row for row in rows if len(row.cells) > 1)
    typed = delimiter == "\t" and not any(" " in name for name in paired)
    closed = {n for n, text in source.lines(strip=False) if text.rstrip(" ").endswith(delimiter)}
    closed.discard(rows[0].line)  # There, it may as well be a title.
    settled = []
    for number, cells in metered(rows):
        words = _cell_pattern(SPACES).findall(cells[0]) if len(cells) == 1 else []
        if len(words) > 1 and cells[0] not in paired and number not in closed:
            if not (typed and paired.intersection(words)):
                cause = f"other lines have {quote(delimiter)} between names, but this one has none"
                fix = "add it, or quote a single name, or put # before a title"
                raise source.error(f"{cause}; {fix}", number)
            cells = words
        settled.append(Row(number, cells))
    return settled
