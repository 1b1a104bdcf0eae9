r"""Adjacency lists: NetworkX's two kinds are read, and those of METIS and LGL are recognised.

Idea: NetworkX splits a name with spaces into several. But it also gives each vertex one list,
which no longer holds of a file that is misread so.

>>> graph = read_adjacency_list(Source("g.adjlist", ".adjlist", b"a b c\nb c\nc"), Request())
>>> [edge.ends for edge in graph.edges]
[('a', 'b'), ('a', 'c'), ('b', 'c')]
"""

import re
from collections import Counter
from itertools import islice
from typing import Any

from symcount.readers.graphs.content import Edge, GraphFile, Request, labelled_graph
from symcount.readers.graphs.edge_list import weight_in_braces
from symcount.readers.text import Source, quote
from symcount.support.limits import metered

_LAST_CHARACTERS = 10_000
_NETWORKX_HEADER = re.compile(r"#.*\n+# GMT .*\n+#")
_WITH_ATTRIBUTES = re.compile(r"([^\s{]+)\s+(\{.*\})")
_METIS_HEADER = re.compile(r"(?:%.*\n)*+ *(\d{1,9}) +(\d{1,9})(?: +([01]{1,3})(?: +(\d))?)? *\n")
_LGL_LINE = re.compile(r"# \S+|[^#\s]\S*( [-+.\de]+)?")


def looks_like_adjacency_list(source: Source) -> bool:
    """Without NetworkX's header: whether each name opens one line, and lines are of all lengths."""
    if _has_networkx_header(source):
        return True
    if not re.search(r"^\S+ *$", source.text[-_LAST_CHARACTERS:].partition("\n")[2], re.MULTILINE):
        return False
    lists = [line.split() for _, line in source.lines() if line[0] != "#"]
    heads = {names[0] for names in lists}
    ragged = {min(len(names), 3) for names in lists} == {1, 2, 3} and len(heads) == len(lists)
    return ragged and all(heads.issuperset(n) and n[0] not in n[1:] for n in metered(lists))


def _has_networkx_header(source: Source) -> bool:
    return _NETWORKX_HEADER.match(source.text) is not None


def read_adjacency_list(source: Source, request: Request) -> GraphFile:
    lines = [(number, line) for number, line in source.lines() if line[0] != "#"]
    multiline = source.suffix == ".multiline_adjlist" or any(s.endswith("}") for _, s in lines)
    heads, edges = _multiline(source, lines, request) if multiline else _one_line(source, lines)
    names = dict.fromkeys([*heads, *(str(end) for edge in edges for end in edge.ends)])
    if len(set(heads)) < len(heads) or (_has_networkx_header(source) and len(names) > len(heads)):
        cause = "each vertex must open one adjacency list"
        raise source.error(f"{cause}, and names cannot hold spaces or commas")
    return labelled_graph(source, names, edges)


def _one_line(source: Source, lines: list[tuple[int, str]]) -> tuple[list[str], list[Edge]]:
    import networkx

    for number, line in lines:
        if mark := re.search("[,;:]", line):
            cause = f"expected an adjacency list of names and spaces, found {quote(mark[0])}"
            raise source.error(cause, number)
    texts = (re.sub(r"\s#.*", "", line) for _, line in metered(lines))
    # Only a directed multigraph keeps each edge as it is written.
    graph: Any = networkx.parse_adjlist(texts, comments="\n", create_using=networkx.MultiDiGraph)
    heads = [line.split(maxsplit=1)[0] for _, line in lines]
    return heads, [Edge(None, ends) for ends in metered(graph.edges())]


def _multiline(
    source: Source, lines: list[tuple[int, str]], request: Request
) -> tuple[list[str], list[Edge]]:
    """NetworkX's reader of these drops the weights of parallel edges, and fails on NumPy's."""
    heads, edges = [], []
    rest = metered(lines)
    for number, line in rest:
        if not (opening := re.fullmatch(r"(\S+)\s+([0-9]{1,9})", line)):
            cause = f"expected a name and a degree in this adjacency list, found {quote(line)}"
            raise source.error(cause, number)
        heads.append(opening[1])
        neighbours = list(islice(rest, int(opening[2])))
        if len(neighbours) < int(opening[2]):
            raise source.error("the file is cut off in this adjacency list", number)
        for place, text in neighbours:
            found = _WITH_ATTRIBUTES.fullmatch(text)
            weight = weight_in_braces(found[2], request.weight) if found else None
            edges.append(Edge(place, (opening[1], found[1] if found else text), weight))
    return heads, edges


def looks_like_metis(source: Source) -> bool:
    """Whether sizes are followed by the neighbours of each vertex, with all edges both ways."""
    if not (header := _METIS_HEADER.match(source.text)):
        return False
    size, edges, flags = int(header[1]), int(header[2]), (header[3] or "").zfill(3)
    skipped = int(flags[0]) + int(flags[1]) * int(header[4] or 1)
    lines = [line for line in source.text[header.end() :].split("\n") if line[:1] != "%"]
    if len(lines) < size or any(map(str.strip, lines[size:])):
        return False
    arcs = Counter(
        (str(vertex), word)
        for vertex, line in enumerate(metered(lines), 1)
        for word in line.split()[skipped :: 1 + int(flags[2])]
    )
    return arcs.total() == 2 * edges > 2 and all(a != b and (b, a) in arcs for a, b in arcs)


def looks_like_lgl(source: Source) -> bool:
    """Whether lines `# vertex` head lists of neighbours, and are no mere comments."""
    if not source.text.startswith("# "):
        return False
    hubs, neighbours = set(), set()
    for _, line in source.lines():
        if not _LGL_LINE.fullmatch(line):
            return False
        hubs.add(line[2:]) if line[0] == "#" else neighbours.add(line.split()[0])
    return len(hubs) > 1 and not hubs.isdisjoint(neighbours)
