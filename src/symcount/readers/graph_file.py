"""What each reader of graphs returns: the file's content, before a question is put to it."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple


class Edge(NamedTuple):
    line: int
    ends: tuple[Hashable, Hashable]
    weight: str | None
    """As written."""


class GraphFile(NamedTuple):
    vertices: Iterable[Hashable]
    edges: Sequence[Edge]
    find: Callable[[str], Hashable | None]
    """The vertex that a user means by a name, if there is one."""
    directed: bool = False
    ends: tuple[Hashable, Hashable] | None = None
    max_length: int | None = None
    captions: Mapping[Hashable, str] = {}
    """What to show for the vertices that have a better name than their id."""
