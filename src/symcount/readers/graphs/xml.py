"""Graphs in GraphML and GEXF, which NetworkX parses.

Idea: NetworkX merges edges that share an id, and skips nested and further graphs, all in silence.
So the file's nodes and edges are counted as well, and a difference is an error.
"""

import io
import re
import warnings
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

from symcount.readers.graphs.content import Edge, GraphFile, Request, labelled_graph
from symcount.readers.text import Source
from symcount.support.errors import LimitError
from symcount.support.limits import metered, reserve

_BYTES_PER_CHARACTER = 20
_ELEMENT = re.compile(r"<!--(?s:.*?)(?:-->|\Z)|<(graph|node|edge|!ENTITY)[\s/>]")


def read_graphml(source: Source, request: Request) -> GraphFile:
    import networkx

    graph = _parse(source, "GraphML", networkx.read_graphml)
    return _content(source, request, graph, graph.graph.get("edge_default", {}))


def read_gexf(source: Source, request: Request) -> GraphFile:
    import networkx

    graph = _parse(source, "GEXF", networkx.read_gexf)
    return _content(source, request, graph, {"weight": 1, **graph.graph.get("edge_default", {})})


def _parse(source: Source, name: str, read: Callable[..., Any]) -> Any:
    elements = Counter(match[1] for match in metered(_ELEMENT.finditer(source.text)))
    if elements["!ENTITY"] or elements["graph"] > 1:
        raise source.error(f"{name} with entities or with several graphs is not supported")
    reserve(_BYTES_PER_CHARACTER * len(source.text))
    meter = metered(count())

    def metered_id(text: str | None) -> str:
        next(meter)
        if text is None:
            raise ValueError("a node or an end of an edge has no id")
        return text

    text = re.sub(r"\A\s*<\?xml[^>]*>", "", source.text)  # Its encoding is no longer true.
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = read(io.BytesIO(text.encode()), node_type=metered_id)
    except LimitError:
        raise
    except Exception as error:  # NetworkX lets errors of many types through.
        raise source.error(f"cannot read the {name}: {error}") from None
    for element, found in ("node", len(graph)), ("edge", graph.number_of_edges()):
        if found != elements[element]:
            cause = f"the {name} has {elements[element]} {element} elements but {found} {element}s"
            raise source.error(f"{cause}; ids must be declared and distinct, and no edge mutual")
    return graph


def _content(
    source: Source, request: Request, graph: Any, defaults: Mapping[str, Any]
) -> GraphFile:
    directed = graph.is_directed()
    if request.directed and not directed:
        raise source.error("the file says that the graph is undirected")
    labels = {node: _value(data, "label", "name") for node, data in graph.nodes(data=True)}
    edges = [
        Edge(None, (a, b), _value({**defaults, **data}, request.weight), directed)
        for a, b, data in metered(graph.edges(data=True))
    ]
    return labelled_graph(source, labels, edges)


def _value(attributes: Mapping[str, Any], *names: str) -> str | None:
    keys = (key for name in names for key in (name, name.capitalize()))
    return next((str(attributes[key]) for key in keys if key in attributes), None)
