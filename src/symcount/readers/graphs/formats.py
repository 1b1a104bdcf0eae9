r"""The formats of graphs, and how to tell which one a file has: by its opening, then its suffix.

Idea: nearly any text passes for a list of edges. So that reading comes last, after every format
that has a mark of its own, including those that are only known in order to be refused.

>>> format_of(Source("g", "", b"*Vertices 2\n*Edges\n1 2")).name
'Pajek'
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from symcount.readers.graphs import adjacency_list, col, gml, graph6, node_link, pajek, tsplib, xml
from symcount.readers.graphs.adjacency_matrix import matrix_layout, read_adjacency_matrix
from symcount.readers.graphs.content import GraphFile, Request
from symcount.readers.graphs.edge_list import EDGE_SUFFIXES, read_edge_list
from symcount.readers.matrix_market import is_matrix_market
from symcount.readers.text import Source
from symcount.support.errors import InputError


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    matches: Callable[[Source], bool]
    read: Callable[[Source, Request], GraphFile] | None = None


def _opens(pattern: str) -> Callable[[Source], bool]:
    """A test of what follows any comments."""
    opening = rf"(?:\s|[#%].*|//.*|/\*(?s:.*?)\*/|<[?!][^>]*>)*+(?:{pattern})"
    return lambda source: re.match(opening, source.text, re.IGNORECASE) is not None


FORMATS = (
    Format("a DIMACS graph", (".col",), col.looks_like_col, col.read_col),
    Format("GML", (".gml",), gml.looks_like_gml, gml.read_gml),
    Format("GraphML", (".graphml",), _opens("<graphml"), xml.read_graphml),
    Format("GEXF", (".gexf",), _opens("<gexf"), xml.read_gexf),
    Format("Pajek", (".paj", ".pajek"), _opens(r"\*(vertices|network)\b"), pajek.read_pajek),
    Format("TSPLIB", (".hcp", ".tsp", ".atsp"), tsplib.looks_like_tsplib, tsplib.read_tsplib),
    Format("JSON", (".json",), _opens(r'\{\s*"|\[\s*[{\[]'), node_link.read_node_link),
    Format("graph6", (".g6", ".s6", ".graph6"), graph6.looks_like_graph6, graph6.read_graph6),
    Format(
        "an adjacency list",
        (".adjlist", ".multiline_adjlist"),
        adjacency_list.looks_like_adjacency_list,
        adjacency_list.read_adjacency_list,
    ),
    Format("Graphviz DOT", (".dot", ".gv"), _opens(r'(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{')),
    Format("LEDA", (".leda", ".gw", ".lgr"), _opens(r"LEDA\.GRAPH")),
    Format("LGL", (".lgl",), adjacency_list.looks_like_lgl),
    Format("METIS", (".metis",), adjacency_list.looks_like_metis),
    Format("digraph6", (".d6",), _opens(r">>digraph6<<|&[?-~]+\s*\Z")),
    Format("UCINET DL", (".dl",), _opens(r"dl[\s,]+n[rcm]?\s*=")),
    Format("GUESS GDF", (".gdf",), _opens("nodedef>")),
    Format("Netdraw VNA", (".vna",), _opens(r"\*(node|tie) data")),
    Format("Tulip", (".tlp",), _opens(r"\(tlp\s")),
    Format("Trivial Graph Format", (".tgf",), _opens(r"(\d+( .*)?\n)++#\n\d+ \d+")),
    Format("SteinLib STP", (".stp",), _opens("33D32945")),
    Format(
        "a DIMACS or PACE problem", (), _opens(r"(c\b.*\s+)*+p (max|min|asn|tw|td|ds) +\d+ +\d")
    ),
    Format("XML or HTML", (".xml", ".html"), _opens(r"<\w+(\s+[\w:]+=|>\s*<)")),
)


def format_of(source: Source) -> Format | None:
    """None for tables, be they lists of edges or matrices."""
    by_content = (known for known in FORMATS if known.matches(source))
    by_suffix = (known for known in FORMATS if source.suffix in known.suffixes)
    return next(by_content, None) or next(by_suffix, None)


def read_graph(source: Source, request: Request) -> GraphFile:
    if is_matrix_market(source):
        return read_adjacency_matrix(source, request)
    if known := format_of(source):
        if not known.read:
            raise _unread(source, known)
        return known.read(source, request)
    listed = source.suffix in EDGE_SUFFIXES or request.layout.columns
    if not listed and (layout := matrix_layout(source, request.layout)):
        return read_adjacency_matrix(source, request._replace(layout=layout))
    return read_edge_list(source, request)


def refuse_graph(source: Source, expected: str) -> None:
    """For the readers of other things, to which a graph could look like their own."""
    if known := format_of(source):
        raise source.error(f"the file is {known.name}, not {expected}")


def _unread(source: Source, known: Format) -> InputError:
    return source.error(f"the file is {known.name}, which is not supported; save it as GraphML")
