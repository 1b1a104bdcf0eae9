"""Graphs as node-link JSON, as NetworkX and D3 write them.

>>> text = b'{"nodes": [{"id": 0}, {"id": "a"}], "links": [{"source": 0, "target": "a"}]}'
>>> read_node_link(Source("g.json", ".json", text), Request()).edges[0].ends
('0', 'a')
"""

import json
from typing import Any

from symcount.readers.graphs.content import Edge, GraphFile, Request, labelled_graph
from symcount.readers.text import Source
from symcount.support.limits import metered, reserve

_BYTES_PER_CHARACTER = 10


def read_node_link(source: Source, request: Request) -> GraphFile:
    reserve(_BYTES_PER_CHARACTER * len(source.text))
    try:
        data = json.loads(source.text, parse_float=str)
    except (ValueError, RecursionError) as error:
        raise source.error(f"the JSON is malformed: {error}") from None
    try:
        ids = [_text(node["id"]) for node in metered(data["nodes"])]
        edges = [
            _edge(link, request.weight, data.get("directed"))
            for link in metered(data["links" if "links" in data else "edges"])
        ]
    except (KeyError, TypeError):
        form = "`nodes` with an `id`, and `edges` or `links` with a `source` and a `target`"
        raise source.error(f"only node-link JSON is supported: {form}") from None
    if len(set(ids)) < len(ids):
        raise source.error("two nodes have the same id")
    return labelled_graph(source, dict.fromkeys(ids), edges)


def _edge(link: Any, attribute: str, directed: object) -> Edge:
    ends = _text(link["source"]), _text(link["target"])
    weight = str(link[attribute]) if attribute in link else None
    return Edge(None, ends, weight, directed if isinstance(directed, bool) else None)


def _text(value: object) -> str:
    """JSON has turned NetworkX's tuples into lists."""
    return str(tuple(value) if isinstance(value, list) else value)
