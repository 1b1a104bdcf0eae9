"""Graphs in nauty's graph6 and sparse6, which NetworkX decodes. The vertices are 0 to n - 1.

>>> len(read_graph6(Source("g.g6", ".g6", b"DzK"), Request()).edges)
7
"""

import re

from symcount.readers.graphs.content import Edge, GraphFile, Request, labelled_graph
from symcount.readers.text import Source
from symcount.support.limits import metered, reserve

_BYTES_PER_ITEM = 500
"""What NetworkX takes for a vertex or an edge."""
_CODE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")


def looks_like_graph6(source: Source) -> bool:
    if source.text.startswith((">>graph6<<", ">>sparse6<<")):
        return True
    return all(_size(line) for _, line in source.lines())


def read_graph6(source: Source, request: Request) -> GraphFile:
    import networkx

    (number, line), *others = source.lines()
    if others:
        raise source.error(f"expected one graph6 or sparse6 graph, found {len(others) + 1} lines")
    if (size := _size(line)) is None:
        raise source.error("this is neither graph6 nor sparse6, or it is cut off", number)
    if request.directed:
        raise source.error("a graph in graph6 or sparse6 is undirected")
    reserve(_BYTES_PER_ITEM * (size + len(line) - line.count("?")))
    decode = networkx.from_sparse6_bytes if ":" in line else networkx.from_graph6_bytes
    graph = decode(line.encode())
    edges = [Edge(number, (str(a), str(b)), directed=False) for a, b in metered(graph.edges())]
    return labelled_graph(source, dict.fromkeys(map(str, graph)), edges)


def _size(line: str) -> int | None:
    """The number of vertices, if the line is a whole graph."""
    if not (code := _CODE.fullmatch(line)):
        return None
    sparse, digits, bits = code.groups()
    size = 0
    for digit in digits[{1: 0, 4: 1, 8: 2}[len(digits)] :]:
        size = 64 * size + ord(digit) - ord("?")
    return size if sparse or len(bits) == (size * (size - 1) // 2 + 5) // 6 else None
