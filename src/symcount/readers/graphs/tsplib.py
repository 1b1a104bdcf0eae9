r"""TSPLIB's Hamiltonian cycle problems: keywords, and then edges or adjacency lists that end in -1.

>>> text = b"TYPE : HCP\nDIMENSION : 3\nEDGE_DATA_FORMAT : ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1 -1"
>>> [edge.ends for edge in read_tsplib(Source("g.hcp", ".hcp", text), Request()).edges]
[(1, 2), (1, 3)]
"""

import re
from collections.abc import Iterator
from functools import partial

from symcount.readers.graphs.content import (
    MAX_SIZE,
    Edge,
    GraphFile,
    Request,
    numbered,
    numbered_vertex,
)
from symcount.readers.numerals import parse_size
from symcount.readers.text import Source, quote

_Lines = Iterator[tuple[int, str]]


def looks_like_tsplib(source: Source) -> bool:
    return re.match(r"\s*(NAME|TYPE|COMMENT|DIMENSION)\s*:", source.text) is not None


def read_tsplib(source: Source, _: Request) -> GraphFile:
    lines = source.lines()
    keywords = _keywords(lines)
    if (kind := keywords.get("TYPE", "HCP")) != "HCP":
        raise source.error(f"only TSPLIB files of type HCP are supported, not {quote(kind)}")
    if "EDGE_DATA_SECTION" not in keywords:
        raise source.error("the TSPLIB file has no EDGE_DATA_SECTION")
    try:
        size = parse_size(keywords.get("DIMENSION", ""), "a DIMENSION", MAX_SIZE)
    except ValueError as error:
        raise source.error(str(error)) from None
    lists = keywords.get("EDGE_DATA_FORMAT") == "ADJ_LIST"
    edges = list(_edges(source, lines, size, lists))
    if lists:  # An edge may be in the lists of both of its ends.
        edges = list({frozenset(edge.ends): edge for edge in edges}.values())
    for number, line in lines:
        if line not in ("EOF", "-1"):
            raise source.error(f"{quote(line)} after TSPLIB's edges is not supported", number)
    return GraphFile(range(1, size + 1), edges, partial(numbered, size))


def _keywords(lines: _Lines) -> dict[str, str]:
    keywords = {}
    for _, line in lines:
        key, _, value = map(str.strip, line.partition(":"))
        keywords[key] = value
        if key.endswith("_SECTION"):
            break
    return keywords


def _edges(source: Source, lines: _Lines, size: int, lists: bool) -> Iterator[Edge]:
    tail = None
    for number, line in lines:
        for word in line.split():
            if word in ("-1", "EOF") and tail is None:
                return
            try:
                vertex = None if lists and word == "-1" else numbered_vertex(size, word)
            except ValueError as error:
                raise source.error(str(error), number) from None
            if tail and vertex:
                yield Edge(number, (tail, vertex), directed=False)
                tail = tail if lists else None
            else:
                tail = vertex
    raise source.error("the file is cut off: its edges do not end in -1")
