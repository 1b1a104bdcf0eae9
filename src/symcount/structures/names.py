"""The user's own words for the parts of a numbered structure."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Names:
    """Each list is by number, and empty where the input has no such names."""

    rows: Sequence[object] = ()
    """Of a matrix, or the options of a cover."""
    columns: Sequence[object] = ()
    """Of a matrix, or the items of a cover, or the labels of an order."""
    colours: Sequence[object] = ()
    """Of a cover, from colour 1."""
    nodes: Sequence[object] = ()
    """The elements of an order, or the vertices of a graph."""
