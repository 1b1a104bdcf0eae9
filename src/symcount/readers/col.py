r"""Graphs in the DIMACS format, with the lines that the ICGCA competition adds for paths.

`p edge n m` announces the vertices 1 to n and m lines `e a b`. `t a b` gives the ends of the paths,
`l k` allows them at most k edges, and `c` opens a comment.

>>> graph = read_col(Source("g.col", ".col", b"p edge 3 2\ne 1 2\ne 2 3\nl 2\nt 1 3"))
>>> [edge.ends for edge in graph.edges], graph.ends, graph.max_length
([(1, 2), (2, 3)], (1, 3), 2)
"""

import re
from collections.abc import Iterator

from symcount.readers.graph_file import Edge, GraphFile
from symcount.readers.numerals import parse_size
from symcount.readers.text import Source, quote

MAX_SIZE = 1_000_000_000

_FORMATS = ("edge", "edges", "col")
_FORMS = {"p": "p edge VERTICES EDGES", "e": "e A B", "t": "t A B", "l": "l LENGTH"}


def looks_like_col(source: Source) -> bool:
    _, words = next(_lines(source), (0, []))
    return len(words) == 4 and words[0] == "p" and words[1] in _FORMATS


def read_col(source: Source) -> GraphFile:
    content = _Content()
    for number, words in _lines(source):
        try:
            content.add(number, words)
        except ValueError as error:
            raise source.error(str(error), number) from None
    if "p" not in content.seen:
        raise source.error(f"the line `{_FORMS['p']}` is missing")
    found, announced = len(content.edges), content.announced
    if found < announced:
        raise source.error(f"the file is cut off: it has {found} of {announced} edges")
    if found > announced:
        source.warn(f"the file has {found} edges, but announces {announced}")
    # So many include one that is in no edge and is no end. More of those change no count.
    vertices = range(1, min(content.size, 2 * found + 3) + 1)
    return GraphFile(vertices, content.edges, content.find, False, content.ends, content.max_length)


def _lines(source: Source) -> Iterator[tuple[int, list[str]]]:
    return ((n, line.lower().split()) for n, line in source.lines() if line[0] not in "cC#%")


class _Content:
    def __init__(self) -> None:
        self.seen: set[str] = set()
        self.size = self.announced = 0
        self.edges: list[Edge] = []
        self.ends: tuple[int, int] | None = None
        self.max_length: int | None = None

    def add(self, number: int, words: list[str]) -> None:
        kind = words[0]
        if kind in self.seen and kind != "e":
            raise ValueError(f"this is a second `{kind}` line")
        if kind != "p" and "p" not in self.seen:
            raise ValueError(f"expected `{_FORMS['p']}`, found {quote(' '.join(words))}")
        match words:
            case ["p", name, size, announced] if name in _FORMATS:
                self.size = parse_size(size, "the number of vertices", MAX_SIZE)
                self.announced = parse_size(announced, "the number of edges", MAX_SIZE)
            case ["e", a, b, *rest] if len(rest) <= 1:
                ends = self._vertex(a), self._vertex(b)
                self.edges.append(Edge(number, ends, rest[0] if rest else None))
            case ["t", a, b]:
                self.ends = self._vertex(a), self._vertex(b)
            case ["l", length]:
                self.max_length = parse_size(length, "a length", MAX_SIZE)
            case _:
                form = f"`{_FORMS[kind]}`" if kind in _FORMS else "a line of kind e, t, l or c"
                raise ValueError(f"expected {form}, found {quote(' '.join(words))}")
        self.seen.add(kind)

    def find(self, name: str) -> int | None:
        known = re.fullmatch(r"[0-9]{1,20}", name) and 1 <= int(name) <= self.size
        return int(name) if known else None

    def _vertex(self, word: str) -> int:
        if (vertex := self.find(word)) is None:
            raise ValueError(f"unknown vertex {quote(word)}: the vertices are 1 to {self.size}")
        return vertex
