r"""A partial order, as a directed graph in any format.

>>> read_order(Source("o.txt", ".txt", b"0 1 1\n0 0 0\n0 0 0"))
Labelling(3 elements with 2 precedences)
>>> read_order(Source("o.txt", ".txt", b"wash dry\nrest"))
Labelling(3 elements with 1 precedence)
"""

from collections.abc import Hashable

from symcount.readers.graphs.content import GraphFile, Request
from symcount.readers.graphs.formats import read_graph
from symcount.readers.layout import UNSTATED, Layout
from symcount.readers.numerals import NUMBER
from symcount.readers.text import Source, quote
from symcount.structures.labelling import Labelling
from symcount.support.errors import InputError
from symcount.support.limits import metered


def read_order(source: Source, layout: Layout = UNSTATED) -> Labelling:
    graph = read_graph(source, Request(directed=True, layout=layout))
    for edge in graph.edges:
        if edge.directed is False:
            raise source.error("this edge is undirected, but an order needs arcs", edge.line)
    _check_weights(source, graph)
    names = _names(graph)
    arcs = [(names[edge.ends[0]], names[edge.ends[1]]) for edge in metered(graph.edges)]
    try:
        return Labelling(arcs, elements=names.values())
    except InputError as error:
        raise source.error(str(error)) from None


def _names(graph: GraphFile) -> dict[Hashable, str]:
    """The captions, unless two elements would share one."""
    names = {vertex: graph.captions.get(vertex, str(vertex)) for vertex in metered(graph.vertices)}
    return names if len(set(names.values())) == len(names) else {v: str(v) for v in names}


def _check_weights(source: Source, graph: GraphFile) -> None:
    """A third column could also be a third element, or the rest of a name."""
    if not graph.untitled_weights:
        return
    weighted = [(edge.line, edge.weight) for edge in graph.edges if edge.weight is not None]
    for line, text in metered(weighted):
        if len(weighted) < len(graph.edges) or not NUMBER.fullmatch(text):
            cause = f"expected `a b` for a before b, found a third column {quote(text)}"
            fix = "an order has no weights" if NUMBER.fullmatch(text) else "quote names with spaces"
            raise source.error(f"{cause}; {fix}", line)
    source.warn("the third column is taken as weights, which an order ignores", weighted[0][0])
