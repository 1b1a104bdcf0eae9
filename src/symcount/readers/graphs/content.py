"""What each reader of graphs is asked, and what it returns: the file's content."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from symcount.readers.layout import UNSTATED, Layout
from symcount.readers.text import Source, quote

MAX_SIZE = 1_000_000_000

_MOST_IDS_SHOWN = 5


class Request(NamedTuple):
    attribute: str | None = None
    """The name of the weights, if the user gives one."""
    directed: bool = False
    """Whether the user takes the edges for arcs."""
    layout: Layout = UNSTATED

    @property
    def weight(self) -> str:
        return self.attribute or "weight"


class Edge(NamedTuple):
    line: int | None
    ends: tuple[Hashable, Hashable]
    weight: str | None = None
    """As written."""
    directed: bool | None = None
    """None if the file does not say."""


class GraphFile(NamedTuple):
    vertices: Iterable[Hashable]
    """Lazy where a header announces them."""
    edges: Sequence[Edge]
    find: Callable[[str], Hashable | None]
    """The vertex that a user means by a name, if there is one."""
    ends: tuple[Hashable, Hashable] | None = None
    max_length: int | None = None
    captions: Mapping[Hashable, str] = {}
    """What to show for the vertices that have a better name than their id."""
    untitled_weights: bool = False
    """Whether the weights are just a third column, which could also be a part of a name."""


def numbered(size: int, name: str) -> int | None:
    """The vertex of this name among 1 to `size`."""
    known = name.isascii() and name.isdigit() and len(name) <= 20 and 1 <= int(name) <= size
    return int(name) if known else None


def numbered_vertex(size: int, word: str) -> int:
    if (vertex := numbered(size, word)) is None:
        raise ValueError(f"unknown vertex {quote(word)}: the vertices are 1 to {size}")
    return vertex


def labelled_graph(
    source: Source, labels: Mapping[str, str | None], edges: Sequence[Edge]
) -> GraphFile:
    """For formats whose edges refer to vertices by id, so that labels may repeat."""
    for edge in edges:
        for end in edge.ends:
            if end not in labels:
                raise source.error(f"no node has the id {quote(str(end))}", edge.line)
    uses = Counter(labels.values())
    captions: dict[Hashable, str] = {
        vertex: label if uses[label] == 1 else f"{label} ({vertex})"
        for vertex, label in labels.items()
        if label
    }
    return GraphFile(labels, edges, partial(find_by_label, source, labels), captions=captions)


def find_by_label(source: Source, labels: Mapping[str, str | None], name: str) -> str | None:
    """By label, or else by id."""
    ids = [vertex for vertex, label in labels.items() if label == name]
    if len(ids) > 1:
        shown = ", ".join(ids[:_MOST_IDS_SHOWN]) + ", ..." * (len(ids) > _MOST_IDS_SHOWN)
        cause = f"{len(ids)} vertices have the label {quote(name)}"
        raise source.error(f"{cause}; name one by its id: {shown}")
    if ids and ids[0] != name and name in labels:
        source.warn(f"{quote(name)} is taken as a label, though another vertex has it as its id")
    return ids[0] if ids else name if name in labels else None
