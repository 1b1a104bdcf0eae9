r"""A graph in any format, and the question about its paths that the file and the user put.

>>> read_paths(Source("g.edges", ".edges", b"a b\nb c\nc a"), Question(cycles=True))
Paths(cycles, in 3 vertices and 3 edges)
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import islice
from typing import NamedTuple
from unicodedata import normalize

from symcount.readers.cells import is_bit, is_zero
from symcount.readers.graphs.content import Edge, GraphFile, Request
from symcount.readers.graphs.formats import read_graph
from symcount.readers.layout import UNSTATED, Layout
from symcount.readers.numerals import NUMBER, parse_number
from symcount.readers.text import Source, quote
from symcount.structures.paths import Paths
from symcount.support.errors import InputError
from symcount.support.limits import metered
from symcount.support.numbers import Number

_MOST_ISOLATED_VERTICES = 10_000
"""More than one change no count, so a header that announces many need allocate nothing."""


class Question(NamedTuple):
    """What the user asks for. It overrides what the file does."""

    source: str | None = None
    target: str | None = None
    directed: bool = False
    cycles: bool = False
    hamiltonian: bool = False
    max_length: int | None = None
    weights: bool = False
    attribute: str | None = None
    """The name of the weights, in formats that name them."""
    min_length: int | None = None
    max_cost: Number | None = None
    cost_attribute: str | None = None


_AS_WRITTEN = Question()


def read_paths(
    source: Source, question: Question = _AS_WRITTEN, layout: Layout = UNSTATED
) -> Paths:
    costed = question.max_cost is not None
    if costed and question.weights:
        raise InputError("with --max-cost the edges' numbers are costs, so they are no weights")
    if question.cost_attribute is not None and not costed:
        raise InputError("--cost-attribute needs --max-cost")
    request = Request(
        question.cost_attribute if costed else question.attribute, question.directed, layout
    )
    graph = read_graph(source, request)
    edges = graph.edges
    if mixed_or_directed := any(edge.directed for edge in edges):
        edges = _as_arcs(source, edges, question)
    elif not question.directed:
        _warn_of_both_directions(source, edges)
    ends = _ends(source, graph, question)
    if not (question.weights or costed):
        _warn_of_ignored_weights(source, graph)
    paths = Paths(
        [edge.ends for edge in edges],
        *ends,
        vertices=(*islice(graph.vertices, 2 * len(edges) + _MOST_ISOLATED_VERTICES), *ends),
        directed=question.directed or mixed_or_directed,
        cycles=question.cycles,
        hamiltonian=question.hamiltonian,
        max_length=graph.max_length if question.max_length is None else question.max_length,
        weights=_weights(source, edges, request.weight) if question.weights else None,
        min_length=question.min_length,
        costs=[_cost(source, edge, request.weight) for edge in metered(edges)] if costed else None,
        max_cost=question.max_cost,
    )
    paths._caption(graph.captions)
    return paths


def _as_arcs(source: Source, edges: Sequence[Edge], question: Question) -> list[Edge]:
    """An undirected edge among arcs becomes two arcs, of which a path can use only one."""
    two_way = [edge for edge in edges if not edge.directed and edge.ends[0] != edge.ends[1]]
    if two_way and question.cycles:
        cause = "this edge is undirected and others are directed"
        raise source.error(f"{cause}; cycles of mixed graphs are not supported", two_way[0].line)
    return [*edges, *(edge._replace(ends=(edge.ends[1], edge.ends[0])) for edge in two_way)]


def _ends(source: Source, graph: GraphFile, question: Question) -> tuple[Hashable, ...]:
    """Two vertices, the start of paths with a free end, or none."""
    names = [name for name in (question.source, question.target) if name is not None]
    if names and question.cycles:
        raise InputError("cycles have no ends, so --cycles takes neither --from nor --to")
    if names and question.source is None:
        raise InputError("--from is missing: give it too, or no end for all pairs")
    if graph.ends and len(names) == 1:
        source.warn("the `t` line is ignored, as --from without --to leaves the end free")
    if graph.ends and question.cycles:
        source.warn("the `t` line is ignored, as cycles have no ends")
        return ()
    return tuple(_vertex(source, graph, name) for name in names) or graph.ends or ()


def _vertex(source: Source, graph: GraphFile, name: str) -> Hashable:
    if (vertex := graph.find(normalize("NFC", name))) is None:
        raise source.error(f"the graph has no vertex {quote(name)}")
    return vertex


def _warn_of_ignored_weights(source: Source, graph: GraphFile) -> None:
    ignored = [(edge.line, edge.weight) for edge in graph.edges if edge.weight is not None]
    words = [(line, text) for line, text in metered(ignored) if not NUMBER.fullmatch(text)]
    if graph.untitled_weights and words:
        line, text = words[0]
        source.warn(f"the third column {quote(text)} is ignored; quote names with spaces", line)
        return
    for line, text in metered(ignored):
        if graph.untitled_weights or is_zero(text) or not is_bit(text):
            source.warn(f"the weight {quote(text)} is ignored, like all, without --weights", line)
            return


def _weights(source: Source, edges: Sequence[Edge], attribute: str) -> list[Number]:
    return [_weight(source, edge, attribute) for edge in metered(edges)]


def _weight(source: Source, edge: Edge, attribute: str) -> Number:
    if edge.weight is None:
        raise source.error(f"this edge has no {quote(attribute)} to weigh it by", edge.line)
    try:
        return parse_number(edge.weight)
    except ValueError as error:
        raise source.error(f"the weight {error}", edge.line) from None


def _cost(source: Source, edge: Edge, attribute: str) -> Number:
    if edge.weight is None:
        raise source.error(f"this edge has no {quote(attribute)} to take for its cost", edge.line)
    try:
        cost = parse_number(edge.weight)
    except ValueError as error:
        raise source.error(f"the cost {error}", edge.line) from None
    if cost < 0:
        raise source.error(f"the cost {quote(edge.weight)} is negative", edge.line)
    return cost


def _warn_of_both_directions(source: Source, edges: Sequence[Edge]) -> None:
    arcs = Counter(edge.ends for edge in metered(edges) if edge.ends[0] != edge.ends[1])
    if arcs and all(arcs[b, a] == times for (a, b), times in arcs.items()):
        cause = "every edge is listed in both directions, and so counts as two parallel edges"
        source.warn(f"{cause}; list each once, or use --directed if they are arcs")
