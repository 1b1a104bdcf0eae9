"""The picture of paths or cycles: their graph, with the ends marked."""

from collections.abc import Sequence

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from symcount.pictures import network, stress
from symcount.pictures.network import BOX_HEIGHT, MOST_NAMED, Link, Network, box_width
from symcount.pictures.stress import Points
from symcount.pictures.svg import GREEN, RED, Figure, Key, numeral, short
from symcount.structures import NumberedPaths
from symcount.structures.names import Names

_EDGE = 80
"""The length of an edge, where there is room."""
MOST_LABELS = 60
_REQUIRED = "#8544b5"
_CLEARANCE, _NUDGES = 8, 60


def draw(routes: NumberedPaths, names: Names, side: int) -> Figure:
    weighted = any(weight != 1 for weight in routes.weights)
    labelled = weighted and len(routes.edges) <= MOST_LABELS
    links = [
        Link(tail, head, label=numeral(weight) if labelled else "")
        for (tail, head), weight in zip(routes.edges, routes.weights, strict=True)
    ]
    figure = draw_links(routes, links, names, side)
    if weighted and not labelled:
        figure.notes.append("the weights are too many to show")
    return figure


def draw_links(routes: NumberedPaths, links: Sequence[Link], names: Names, side: int) -> Figure:
    """With these links for its edges."""
    if not routes.vertices:
        return Figure(notes=["there are no vertices"])
    marks, legend = _marks(routes, names)
    points, boxed = _placed(routes, names.nodes, side)
    nouns = "vertices", "arcs" if routes.directed else "edges"
    net = Network(
        nouns, points, links, names.nodes, boxed, routes.directed, marks, routes.ends or ()
    )
    figure = network.draw(net, side)
    figure.legend += legend
    return figure


def _marks(routes: NumberedPaths, names: Names) -> tuple[dict[int, str], list[Key]]:
    marks, legend = {}, []
    inner = routes.required.difference(routes.ends or ())
    if inner and len(routes.required) < routes.vertices:
        marks = dict.fromkeys(inner, _REQUIRED)
        legend.append(Key(_REQUIRED, "must be visited"))
    ends = list(dict.fromkeys(routes.ends or ())) if routes.start is None else [routes.start]
    roles = ("start and end",) if routes.stays else ("start", "end")
    for end, colour, role in zip(ends, (GREEN, RED), roles, strict=False):
        marks[end] = colour
        legend.append(Key(colour, f"{role}: {short(names.nodes[end])}" if names.nodes else role))
    return marks, legend


def _placed(routes: NumberedPaths, names: Sequence[object], side: int) -> tuple[Points, bool]:
    """The points in pixels, and whether they leave room for the names."""
    graph = nx.empty_graph(routes.vertices)
    graph.add_edges_from((tail, head) for tail, head in routes.edges if tail != head)
    points = stress.place(graph)
    if routes.ends and points[routes.ends[0]].real > points[routes.ends[1]].real:
        points = stress.from_origin(-points.conjugate())
    span = max(points.real.max(), points.imag.max(), 1)
    # In a dense graph all vertices are close, so the scale follows their number too.
    roomy = _EDGE * max(1, routes.vertices**0.5 / span)
    if 0 < len(names) <= MOST_NAMED:
        widths = np.array([box_width(name) for name in names])
        wanted = roomy + 1.5 * (widths.mean() - BOX_HEIGHT)
        for most in (side, 1.25 * side, 1.5 * side):
            scale = min(wanted, most / span)
            if scale < widths.mean() + 2 * _CLEARANCE:
                continue
            if (parted := _parted(points * scale, widths)) is not None:
                return parted, True
    return points * min(roomy, side / span), False


def _parted(points: Points, widths: NDArray[np.float64]) -> Points | None:
    """Nudges overlapping boxes apart, or gives up."""
    wide, tall = np.add.outer(widths, widths) / 2 + _CLEARANCE, BOX_HEIGHT + _CLEARANCE
    for _ in range(_NUDGES):
        gaps = points[:, None] - points
        overlap = (np.abs(gaps.real) < wide) & (np.abs(gaps.imag) < tall)
        np.fill_diagonal(overlap, False)
        if not overlap.any():
            return points
        points = points + (overlap * gaps / (np.abs(gaps) + 1e-9)).sum(axis=1)
    return None
