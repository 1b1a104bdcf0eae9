r"""Lists of edges or arcs: two names a line, or one for a vertex that may have no edge.

Further columns hold weights, or Gephi's `Type`. The comments of SNAP and KONECT say whether the
edges are directed, and how many vertices there are.

>>> source = Source("g.csv", ".csv", b"cost,from,to\n3,wash up,dry")
>>> read_edge_list(source, Request("cost")).edges
[Edge(line=2, ends=('wash up', 'dry'), weight='3', directed=None)]
"""

import re
from collections.abc import Sequence
from itertools import chain
from unicodedata import normalize

from symcount.readers.cells import SPACES, Row, is_bit, is_number
from symcount.readers.graphs.content import Edge, GraphFile, Request
from symcount.readers.graphs.edge_columns import Columns, find_columns
from symcount.readers.graphs.edge_rows import name_in, settle_spaces, split_rows, unquoted
from symcount.readers.layout import SETTLE_HEADER, are_distinct, is_numbering, titled_ends
from symcount.readers.text import Source, quote
from symcount.support.limits import metered

EDGE_SUFFIXES = (".edges", ".edgelist", ".ncol")

_COMMENTS = re.compile(r"(?:\s|[#%].*)*+")
_KONECT = re.compile(r"\s*% *(sym|asym|bip) +\w+ *(?:\n+% *\d+ +(\d{1,9}) +(\d{1,9}))?")
_SNAP_KIND = re.compile(r"^# *(Directed|Undirected) (?:\w+ )?graph\b", re.MULTILINE)
_SNAP_SIZE = re.compile(r"^# *Nodes: *(\d{1,9})\s+Edges:", re.MULTILINE)
_DIRECTED = {"directed": True, "asym": True, "undirected": False, "sym": False, "bip": False}


def read_edge_list(source: Source, request: Request) -> GraphFile:
    delimiter, rows = split_rows(source)
    if not rows:
        raise source.error("found no names")
    kind, size = _declared(source)
    layout = request.layout
    if kind and layout.header is None and all(map(is_number, rows[0].cells)):
        layout = layout._replace(header=False, indexed=bool(layout.indexed))
    sizes = [cell for row in rows[:2] for cell in row.cells]
    if layout.header and sizes[1:] == [str(len(rows) - 2)] and len(rows[0].cells) == 1:
        rows[:2] = [Row(rows[0].line, sizes)]  # The two sizes have a line each.
    columns = find_columns(source, rows, delimiter, layout)
    if delimiter != SPACES:
        columns = columns._replace(body=settle_spaces(source, columns.body, delimiter))
    known_columns = bool(layout.columns or _KONECT.match(source.text))
    if not known_columns:
        _check_widths(source, columns)
    names, edges, untitled = _content(source, columns, request, kind)
    if not edges and len(columns.body) > 1:
        source.warn("no line has two names, so the graph has no edges")
    _warn_of_similar_names(source, names)
    if layout.header:
        size = _announced_size(rows[0], edges) or size
    elif layout.header is None and not columns.titles:
        _warn_of_sizes(source, rows, edges)
    unnamed = (f"(unnamed {number})" for number in range(1, size - len(names) + 1))
    find = {name: name for name in names}.get
    return GraphFile(
        chain(names, unnamed), edges, find, untitled_weights=untitled and not known_columns
    )


def looks_like_edge_list(source: Source) -> bool:
    """Whether a table has telling titles, or pairs of vertices in too few columns for a square."""
    first = next((line for _, line in source.lines() if line[0] not in "#%"), "")
    if len(re.findall(r"[^\s,;]+", first)) > 20:
        return False
    rows = [[unquoted(cell) for cell in row.cells] for row in split_rows(source)[1]]
    if not rows or _declared(source)[0]:
        return bool(rows)
    if titled_ends(rows[0]) and not {row[0] for row in rows[1:]}.intersection(rows[0]):
        return True
    rows = rows[not all(map(is_number, rows[0])) :]
    left, width = [row[0] for row in rows], len(rows[-1]) if rows else 0
    if len(rows) > width > 2 and (is_numbering(left) or (width == 4 and are_distinct(left))):
        rows = [row[1:] for row in rows]
    if len(rows) < 3 or any(len(row) not in (2, 3) for row in rows):
        return False
    ends = [cell for row in metered(rows) for cell in row[:2]]
    whole = all(re.fullmatch(r"[0-9]+(\.[0-9]{18}e\+[0-9]+)?", cell) for cell in metered(ends))
    triangle = len(set(ends)) == len({frozenset(row[:2]) for row in rows if row[0] != row[1]}) == 3
    return whole and not all(map(is_bit, ends)) and (len(rows) > len(rows[0]) or triangle)


def weight_in_braces(text: str, attribute: str) -> str | None:
    """From the attributes as NetworkX writes them, where NumPy 2 wraps its numbers in a type."""
    found = re.search(rf"""[{{,]\s*(['"]){re.escape(attribute)}\1:\s*([^,}}]*)""", text)
    return re.sub(r"^np\.\w+\((.*)\)$", r"\1", found[2].strip()) if found else None


def _declared(source: Source) -> tuple[str, int]:
    """The kind of graph and the number of its vertices, as far as the first comments give them."""
    comments = "".join(_COMMENTS.findall(source.text, 0, 10_000)[:1])
    if konect := _KONECT.match(comments):
        return konect[1], int(konect[2] or 0) + int(konect[3] or 0) * (konect[1] == "bip")
    kind, size = _SNAP_KIND.search(comments), _SNAP_SIZE.search(comments)
    return kind[1].lower() if kind else "", int(size[1]) if size else 0


def _check_widths(source: Source, columns: Columns) -> None:
    most = max(len(columns.titles), columns.first + 3)
    for line, cells in columns.body:
        if len(cells) > most:
            cause = f"expected two names, found {len(cells)} columns"
            kinds = "give a table of edges a header, quote names with spaces"
            raise source.error(f"{cause}; {kinds}, or name an adjacency list .adjlist", line)


def _content(
    source: Source, columns: Columns, request: Request, kind: str
) -> tuple[dict[str, int], list[Edge], bool]:
    """The first line of each name, the edges, and whether any weight is an untitled cell."""
    tail, head = columns.ends
    weight_column = _weight_column(columns, request)
    lower = [title.lower() for title in columns.titles]
    type_column = lower.index("type") if "type" in lower else None
    names: dict[str, int] = {}
    edges, untitled = [], False
    for row in metered(columns.body):
        names.setdefault(start := name_in(source, row, tail), row.line)
        if not _cell(row, head):
            continue
        # KONECT numbers each side of a bipartite graph from 1.
        names.setdefault(end := name_in(source, row, head) + "'" * (kind == "bip"), row.line)
        weight = _cell(row, weight_column)
        if weight and weight[0] == "{" and weight[-1] == "}":
            weight = weight_in_braces(weight, request.weight)
        elif weight and len(columns.titles) <= (weight_column or 0):
            untitled = True
        directed = _DIRECTED.get((_cell(row, type_column) or kind).lower())
        edges.append(Edge(row.line, (start, end), weight, directed))
    return names, edges, untitled


def _cell(row: Row, column: int | None) -> str | None:
    if column is None or column >= len(row.cells):
        return None
    cell = unquoted(row.cells[column])
    return (
        cell.replace(",", ".")
        if re.fullmatch(r"-?[0-9]+,([0-9]{1,2}|[0-9]{4,})", cell)
        else cell or None
    )


def _weight_column(columns: Columns, request: Request) -> int | None:
    """By its title, or else the only column that is left."""
    for titles in columns.titles, [title.lower() for title in columns.titles]:
        if request.weight in titles:
            return titles.index(request.weight)
    width = max(len(columns.titles), columns.first + 3)
    left = [column for column in range(columns.first, width) if column not in columns.ends]
    if left[0] >= len(columns.titles) and not request.layout.columns:
        return left[0]
    numeric = is_number(_cell(columns.body[0], left[0]) or "")
    return left[0] if len(left) == 1 and numeric and not request.attribute else None


def _announced_size(row: Row, edges: Sequence[Edge]) -> int:
    """The number of vertices if the row gives that, alone or with the number of edges; else 0."""
    fits = row.cells[1:] in ([], [str(len(edges))], [row.cells[0], str(len(edges))])
    return int(row.cells[0]) if fits and re.fullmatch("[0-9]{1,9}", row.cells[0]) else 0


def _warn_of_sizes(source: Source, rows: Sequence[Row], edges: Sequence[Edge]) -> None:
    """Many lists open with their numbers of vertices and edges, which look like one more edge."""
    first = rows[0]
    rest = [edge for edge in edges if edge.line != first.line]
    size = _announced_size(first, rest)
    if len(rest) > 1 and size and size >= len({end for edge in rest for end in edge.ends}):
        role = "a vertex" if len(first.cells) == 1 else "an edge"
        cause = f"this line is taken as {role}, though it may be a header with the graph's size"
        source.warn(f"{cause}; {SETTLE_HEADER}", first.line)


def _warn_of_similar_names(source: Source, names: dict[str, int]) -> None:
    """Names that differ only in case, width, a full stop or leading zeros may be meant as one."""
    spellings: dict[str, str] = {}
    for name, line in metered(names.items()):
        plain = normalize("NFKC", name).casefold().removesuffix(".0").rstrip(".").lstrip("0")
        if (first := spellings.setdefault(plain, name)) != name:
            source.warn(f"{quote(name)} and {quote(first)} are taken as two names", line)
            return
        if name in ("NA", "NaN", "nan"):
            source.warn(f"{quote(name)} is taken as a name, not as a missing value", line)
