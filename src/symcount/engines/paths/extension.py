"""Adds edges to a graph so that its paths are the same, but of a kind that engines know.

Idea: a path with a free end goes on to an apex that every vertex leads to. A path between any two
vertices is a cycle through an apex. Each path gains the same number of edges, so the limits move
by that number. The old edges keep their numbers.

>>> two_ended(NumberedPaths(2, [(0, 1)], [1], start=0)).edges
[(0, 1), (0, 2), (1, 2)]
"""

from collections.abc import Sequence
from dataclasses import replace

from symcount.structures.numbered_paths import NumberedPaths


def two_ended(paths: NumberedPaths) -> NumberedPaths:
    """Without a free end, which adds an edge to each path, and without an idle least length."""
    if paths.start is not None:
        apex, start = paths.vertices, paths.start
        spokes = [(v, apex) for v in range(apex) if v != start or not paths.min_length]
        longer = extended(paths, 1, spokes, 1)
        if len(paths.required) < paths.vertices:  # As an end, the apex is visited anyway.
            longer = replace(longer, required=paths.required)
        least = longer.min_length if paths.min_length > 1 else 0
        return replace(longer, start=None, ends=(start, apex), min_length=least)
    return replace(paths, min_length=0) if paths.min_length == 1 and not paths.stays else paths


def closed(paths: NumberedPaths) -> NumberedPaths:
    """Paths between all pairs as cycles."""
    apex = paths.vertices
    spokes = [(apex, v) for v in range(apex)] + [(v, apex) for v in range(apex) if paths.directed]
    return replace(extended(paths, 1, spokes, 2), cycles=True)


def extended(
    paths: NumberedPaths, vertices: int, edges: Sequence[tuple[int, int]], taken: int
) -> NumberedPaths:
    """With more required vertices, and more edges, of which each path must take just so many."""
    ones = [1] * len(edges)
    return replace(
        paths,
        vertices=paths.vertices + vertices,
        edges=[*paths.edges, *edges],
        weights=[*paths.weights, *ones],
        required=paths.required.union(range(paths.vertices, paths.vertices + vertices)),
        min_length=paths.min_length and paths.min_length + taken,
        max_length=None if paths.max_length is None else paths.max_length + taken,
        costs=() if paths.max_cost is None else [*paths.costs, *ones],
        max_cost=None if paths.max_cost is None else paths.max_cost + taken,
    )
