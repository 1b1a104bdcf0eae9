r"""Graphs in the DIMACS format, with the lines that the ICGCA competition adds for paths.

`p edge n m` announces the vertices 1 to n and m lines, `e a b` for an edge or `a a b` for an arc.
`t a b` gives the ends of the paths, `l k` allows them at most k edges, and `c` opens a comment.

>>> text = b"p edge 3 2\ne 1 2\ne 2 3\nl 2\nt 1 3"
>>> graph = read_col(Source("g.col", ".col", text), Request())
>>> [edge.ends for edge in graph.edges], graph.ends, graph.max_length
([(1, 2), (2, 3)], (1, 3), 2)
"""

from collections.abc import Iterator
from functools import partial

from symcount.readers.graphs.content import (
    MAX_SIZE,
    Edge,
    GraphFile,
    Request,
    numbered,
    numbered_vertex,
)
from symcount.readers.numerals import parse_size
from symcount.readers.text import Source, quote

_FORMATS = ("edge", "edges", "col", "sp")
_FORMS = {"p": "p edge VERTICES EDGES", "e": "e A B", "a": "a A B", "t": "t A B", "l": "l LENGTH"}


def looks_like_col(source: Source) -> bool:
    _, words = next(_lines(source), (0, []))
    return len(words) == 4 and words[0] == "p" and words[1] in _FORMATS


def read_col(source: Source, _: Request) -> GraphFile:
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
    vertices, find = range(1, content.size + 1), partial(numbered, content.size)
    return GraphFile(vertices, content.edges, find, content.ends, content.max_length)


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
        if kind in self.seen and kind not in ("e", "a"):
            raise ValueError(f"this is a second `{kind}` line")
        if kind != "p" and "p" not in self.seen:
            raise ValueError(f"expected `{_FORMS['p']}`, found {quote(' '.join(words))}")
        match words:
            case ["p", name, size, announced] if name in _FORMATS:
                self.size = parse_size(size, "the number of vertices", MAX_SIZE)
                self.announced = parse_size(announced, "the number of edges", MAX_SIZE)
            case ["e" | "a", a, b, *rest] if len(rest) <= 1:
                ends = self._vertex(a), self._vertex(b)
                self.edges.append(Edge(number, ends, rest[0] if rest else None, kind == "a"))
            case ["t", a, b]:
                self.ends = self._vertex(a), self._vertex(b)
            case ["l", length]:
                self.max_length = parse_size(length, "a length", MAX_SIZE)
            case _:
                form = f"`{_FORMS[kind]}`" if kind in _FORMS else "a line of kind e, a, t, l or c"
                raise ValueError(f"expected {form}, found {quote(' '.join(words))}")
        self.seen.add(kind)

    def _vertex(self, word: str) -> int:
        return numbered_vertex(self.size, word)
