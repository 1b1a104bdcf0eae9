"""Graphs in GML: nested lists of keys and values, as NetworkX and the Topology Zoo write them.

Idea: edges refer to vertices by id, so labels may repeat. They matter only where a user names or
sees a vertex. Keys that say nothing of the graph's shape are skipped, whatever they hold.

>>> text = b'graph [ node [ id 0 label "Rome" ] node [ id 1 ] edge [ source 0 target 1 ] ]'
>>> graph = read_gml(Source("g.gml", ".gml", text), Request())
>>> graph.edges[0].ends, graph.find("Rome"), graph.find("1")
(('0', '1'), '0', '1')
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from symcount.readers.graphs.content import Edge, GraphFile, Request, labelled_graph
from symcount.readers.text import Source, quote
from symcount.support.limits import metered

_TOKEN = r'#.*|"[^"]*"?|[][\n]|[^][\s"]+'
_OPENING = r'(?i)(?:\s|#.*|(?:creator|version)\s+(?:"[^"]*"|\S+))*+graph\s*\['


class _Entry(NamedTuple):
    line: int
    key: str
    value: "str | list[_Entry]"


def looks_like_gml(source: Source) -> bool:
    return re.match(_OPENING, source.text) is not None


def read_gml(source: Source, request: Request) -> GraphFile:
    graphs = _lists(source, _parse(source), "graph")
    if len(graphs) != 1:
        raise source.error(f"expected one `graph [ ... ]`, found {len(graphs)}")
    graph = graphs[0]
    directed = _is_directed(source, graph, False)
    labels: dict[str, str | None] = {}
    for node in metered(_lists(source, graph, "node")):
        if (vertex := _id(source, node, "id")) in labels:
            raise source.error(f"a second node has the id {quote(vertex)}", node.line)
        labels[vertex] = _value(source, node, "label") or _value(source, node, "name")
    edges = [_edge(source, e, directed, request) for e in metered(_lists(source, graph, "edge"))]
    return labelled_graph(source, labels, edges)


def _edge(source: Source, edge: _Entry, directed: bool, request: Request) -> Edge:
    """Gephi says of each edge whether it is directed, and calls its weight `value`."""
    ends = _id(source, edge, "source"), _id(source, edge, "target")
    weight = _value(source, edge, request.weight)
    if weight is None and not request.attribute:
        weight = _value(source, edge, "value")
    return Edge(edge.line, ends, weight, _is_directed(source, edge, directed))


def _is_directed(source: Source, entry: _Entry, default: bool) -> bool:
    if (directed := _value(source, entry, "directed")) not in (None, "0", "1"):
        raise source.error(f"`directed` must be 0 or 1, not {quote(directed or '')}", entry.line)
    return default if directed is None else directed == "1"


def _entries(parent: _Entry, key: str) -> list[_Entry]:
    entries = () if isinstance(parent.value, str) else parent.value
    return [entry for entry in entries if entry.key.lower() == key.lower()]


def _lists(source: Source, parent: _Entry, key: str) -> list[_Entry]:
    entries = _entries(parent, key)
    for entry in entries:
        if isinstance(entry.value, str):
            raise source.error(f"expected [ after `{key}`, found {quote(entry.value)}", entry.line)
    return entries


def _value(source: Source, parent: _Entry, key: str) -> str | None:
    match _entries(parent, key):
        case []:
            return None
        case [_Entry(value=str(text))]:
            return _unquoted(text)
    raise source.error(f"this {parent.key} must have a single value for `{key}`", parent.line)


def _id(source: Source, parent: _Entry, key: str) -> str:
    if (value := _value(source, parent, key)) is None:
        raise source.error(f"this {parent.key} has no `{key}`", parent.line)
    return value


def _unquoted(text: str) -> str:
    if "&" in text:
        from html import unescape

        text = re.sub(r"&#?\w{1,10};", lambda entity: unescape(entity[0]), text)
    return normalize("NFC", text[1:-1] if text.startswith('"') else text)


def _parse(source: Source) -> _Entry:
    """The whole file as one list."""
    root: list[_Entry] = []
    open_lists = [(1, root)]
    tokens = _tokens(source)
    for line, key in tokens:
        if key == "]" and len(open_lists) > 1:
            open_lists.pop()
            continue
        if not (key[0].isalpha() or key[0] == "_"):
            raise source.error(f"expected a key, found {quote(key)}", line)
        _, value = next(tokens, (line, None))
        if value is None or value == "]":
            cause = f"the key {quote(key)} has no value"
            raise source.error(cause if value else f"the file is cut off: {cause}", line)
        children: list[_Entry] = []
        open_lists[-1][1].append(_Entry(line, key, children if value == "[" else value))
        if value == "[":
            open_lists.append((line, children))
    if len(open_lists) > 1:
        raise source.error("the file is cut off: this list is never closed", open_lists[-1][0])
    return _Entry(1, "file", root)


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    line = 1
    for match in metered(re.finditer(_TOKEN, source.text)):
        token = match[0]
        if token.count('"') == 1 and token[0] == '"':
            raise source.error("the file is cut off: this string is never closed", line)
        if token[0] not in "#\n":
            yield line, token
        line += token.count("\n")
