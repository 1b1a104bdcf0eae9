r"""A graph in any format, and the question about its paths that the file and the user put.

>>> read_graph(Source("g.edges", ".edges", b"a b\nb c\nc a"), Question(cycles=True))
Paths(cycles, in 3 vertices and 3 edges)
"""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple
from unicodedata import normalize

from symcount.errors import InputError
from symcount.numbers import Number
from symcount.readers.col import looks_like_col, read_col
from symcount.readers.edge_list import EDGE_SUFFIXES, Line, read_edge_list
from symcount.readers.gml import looks_like_gml, read_gml
from symcount.readers.graph_file import Edge, GraphFile
from symcount.readers.matrix_market import has_banner
from symcount.readers.numerals import NUMBER, parse_number
from symcount.readers.text import Source, quote
from symcount.structures.paths import Paths

GRAPH_SUFFIXES = (".col", ".gml")


class Question(NamedTuple):
    """What the user asks for. It overrides what the file does."""

    source: str | None = None
    target: str | None = None
    directed: bool = False
    cycles: bool = False
    hamiltonian: bool = False
    max_length: int | None = None
    weights: bool = False
    attribute: str = "weight"
    """The name of the weights, in formats that name them."""


_AS_WRITTEN = Question()


def looks_like_graph(source: Source) -> bool:
    """A list of edges is not told by its content, as it may as well be an order."""
    return looks_like_col(source) or looks_like_gml(source)


def read_graph(source: Source, question: Question = _AS_WRITTEN) -> Paths:
    graph = _read(source, question)
    directed = question.directed or graph.directed
    if not directed:
        _warn_of_both_directions(source, graph.edges)
    ends = _ends(source, graph, question)
    paths = Paths(
        [edge.ends for edge in graph.edges],
        *ends,
        vertices=(*graph.vertices, *ends),
        directed=directed,
        cycles=question.cycles,
        hamiltonian=question.hamiltonian,
        max_length=graph.max_length if question.max_length is None else question.max_length,
        weights=_weights(source, graph.edges, question),
    )
    paths._caption(graph.captions)
    return paths


def _read(source: Source, question: Question) -> GraphFile:
    if looks_like_col(source):
        return read_col(source)
    if looks_like_gml(source) or source.suffix == ".gml":
        return read_gml(source, question.attribute)
    if source.suffix == ".col":
        return read_col(source)
    return _read_edges(source, question)


def _read_edges(source: Source, question: Question) -> GraphFile:
    _check_not_a_matrix(source)
    lines = read_edge_list(source)
    _warn_of_sizes(source, lines)
    vertices = {name: name for line in lines for name in line.names}
    edges = [
        Edge(number, (names[0], names[1]), _third_column(extra, question.attribute))
        for number, names, extra in lines
        if len(names) == 2
    ]
    if not edges and len(lines) > 1:
        source.warn("no line has two names, so the graph has no edges")
    return GraphFile(vertices, edges, vertices.get)


def _check_not_a_matrix(source: Source) -> None:
    """Its rows would pass for edges if they are short."""
    rows = [re.split(r"[\s,;]+", line) for _, line in source.lines() if line[0] not in "#%"]
    square = len(rows) > 2 and all(len(row) == len(rows) and {*row} <= {"0", "1"} for row in rows)
    if has_banner(source) or (square and source.suffix not in EDGE_SUFFIXES):
        raise source.error("this is a matrix, but a graph is a list of edges, a .col file or GML")


def _warn_of_sizes(source: Source, lines: Sequence[Line]) -> None:
    """Many lists open with their numbers of vertices and edges, which look like one more edge."""
    first, *rest = lines
    names = {name for line in rest for name in line.names}
    if len(rest) > 2 and first.names == (str(len(names)), str(len(rest))):
        cause = "this line is taken as an edge; put # before it if it gives the graph's size"
        source.warn(cause, first.number)


def _third_column(text: str | None, attribute: str) -> str | None:
    """The weight, which NetworkX writes among the attributes in braces."""
    if text is None or not re.fullmatch(r"\{.*\}", text):
        return text
    found = re.search(rf"""[{{,]\s*(['"]){re.escape(attribute)}\1:\s*([^,}}]*)""", text)
    return found[2].strip() if found else None


def _ends(source: Source, graph: GraphFile, question: Question) -> tuple[Hashable, ...]:
    """Two vertices, or none."""
    names = [name for name in (question.source, question.target) if name is not None]
    if names and question.cycles:
        raise InputError("cycles have no ends, so --cycles takes neither --from nor --to")
    if len(names) == 1:
        missing = "--from" if question.source is None else "--to"
        raise InputError(f"{missing} is missing: give both ends, or neither")
    if graph.ends and question.cycles:
        source.warn("the `t` line is ignored, as cycles have no ends")
        return ()
    return tuple(_vertex(source, graph, name) for name in names) or graph.ends or ()


def _vertex(source: Source, graph: GraphFile, name: str) -> Hashable:
    if (vertex := graph.find(normalize("NFC", name))) is None:
        raise source.error(f"the graph has no vertex {quote(name)}")
    return vertex


def _weights(source: Source, edges: Sequence[Edge], question: Question) -> list[Number] | None:
    if question.weights:
        return [_weight(source, edge, question.attribute) for edge in edges]
    ignored = [(edge.line, edge.weight) for edge in edges if edge.weight is not None]
    if words := [(line, text) for line, text in ignored if not NUMBER.fullmatch(text)]:
        line, text = words[0]
        source.warn(f"the third column {quote(text)} is ignored; quote names with spaces", line)
    elif ignored:
        line, text = ignored[0]
        source.warn(f"the weight {quote(text)} is ignored, like all, without --weights", line)
    return None


def _weight(source: Source, edge: Edge, attribute: str) -> Number:
    if edge.weight is None:
        raise source.error(f"this edge has no {quote(attribute)} to weigh it by", edge.line)
    try:
        return parse_number(edge.weight)
    except ValueError as error:
        raise source.error(f"the weight {error}", edge.line) from None


def _warn_of_both_directions(source: Source, edges: Sequence[Edge]) -> None:
    arcs = Counter(edge.ends for edge in edges if edge.ends[0] != edge.ends[1])
    if arcs and all(arcs[b, a] == times for (a, b), times in arcs.items()):
        cause = "every edge is listed in both directions, and so counts as two parallel edges"
        source.warn(f"{cause}; list each once, or use --directed")
