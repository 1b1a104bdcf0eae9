r"""Graphs in Pajek's format: `*Vertices n`, any labels, and sections of edges and arcs.

NetworkX's reader is of no use here. It merges vertices with the same label, needs a line for each
vertex, and takes the edges that follow a section of arcs for arcs.

>>> text = b'*Vertices 3\n1 "Rome"\n*Arcs\n1 2\n*Edges\n2 3 0.5'
>>> [edge[1:] for edge in read_pajek(Source("g.net", ".net", text), Request()).edges]
[(('1', '2'), '1', True), (('2', '3'), '0.5', False)]
"""

import re
from unicodedata import normalize

from symcount.readers.graphs.content import (
    MAX_SIZE,
    Edge,
    GraphFile,
    Request,
    labelled_graph,
    numbered,
    numbered_vertex,
)
from symcount.readers.numerals import NUMBER, parse_size
from symcount.readers.text import Source, quote

_WORD = re.compile(r'"[^"]*"|\S+')
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist")


def read_pajek(source: Source, request: Request) -> GraphFile:
    section, size = "", 0
    labels: dict[str, str | None] = {}
    edges: list[Edge] = []
    for number, line in source.lines():
        words = [word.strip('"') for word in _WORD.findall(line)]
        try:
            if line.startswith("%") or words[0].lower() == "*network":
                continue
            if words[0].lower() == "*vertices" and not section:
                size = parse_size("".join(words[1:2]), "the number of vertices", MAX_SIZE)
                section = "*vertices"
            elif not section:
                raise ValueError(f"expected Pajek's `*Vertices`, found {quote(line)}")
            elif line.startswith("*"):
                if (section := words[0].lower()) not in _SECTIONS:
                    raise ValueError(f"a Pajek section {quote(words[0])} is not supported here")
            elif section == "*vertices":
                label = normalize("NFC", "".join(words[1:2]))
                labels[str(numbered_vertex(size, words[0]))] = label
            else:
                edges += _edges(number, words, section, size, request)
        except ValueError as error:
            raise source.error(str(error), number) from None
    ends = {str(end): None for edge in edges for end in edge.ends}
    graph = labelled_graph(source, ends | labels, edges)
    return graph._replace(
        vertices=map(str, range(1, size + 1)),
        find=lambda name: graph.find(name) or (name if numbered(size, name) else None),
    )


def _edges(line: int, words: list[str], section: str, size: int, request: Request) -> list[Edge]:
    if section.endswith("list"):
        heads, rest = words[1:], []
    elif len(words) < 2:
        raise ValueError("expected two vertices")
    else:
        heads, rest = words[1:2], words[2:]
    value = rest.pop(0) if rest and NUMBER.fullmatch(rest[0]) else "1"
    attributes = {**dict(zip(rest[::2], rest[1::2], strict=False)), "weight": value}
    tail, *ends = (str(numbered_vertex(size, word)) for word in (words[0], *heads))
    weight, directed = attributes.get(request.weight), section.startswith("*arcs")
    return [Edge(line, (tail, head), weight, directed) for head in ends]
