"""The picture of an order: its Hasse diagram, with earlier elements lower down."""

import networkx as nx
import numpy as np

from symcount.engines.labelling.hasse import covering_arcs
from symcount.pictures import graph, network
from symcount.pictures.layers import Layers
from symcount.pictures.network import BOX_HEIGHT, MOST_NAMED, Link, Network, box_width
from symcount.pictures.stress import Points
from symcount.pictures.svg import Figure, Key
from symcount.structures import NumberedLabelling, NumberedPaths
from symcount.structures.names import Names
from symcount.support.limits import Budget

_DOT, _BEND, _GAP = 40, 14, 14
"""The room across for a dot and for a bend, and between boxes."""
_LOWEST_STOREY, _STOREY = BOX_HEIGHT + 12, 56
_RESTRICTED = "#b3690a"


def draw(order: NumberedLabelling, names: Names, side: int) -> Figure:
    if not order.size:
        return Figure(notes=["there are no elements"])
    precedences = nx.empty_graph(order.size, nx.DiGraph)
    precedences.add_edges_from(order.arcs)
    try:
        elements = list(nx.topological_sort(precedences))
    except nx.NetworkXUnfeasible:
        return _cyclic(order, names, side)
    rank = {element: new for new, element in enumerate(elements)}
    arcs = covering_arcs(order.size, [(rank[a], rank[b]) for a, b in order.arcs], Budget())
    layers = Layers(order.size, arcs)
    shown = [names.nodes[element] for element in elements] if names.nodes else []
    points, boxed = _placed(layers, order.size, shown, side)
    links = [Link(low, high, points[bends].tolist()) for low, *bends, high in layers.routes]
    marks = {
        rank[element]: _RESTRICTED
        for element, labels in enumerate(order.allowed or ())
        if labels.bit_count() < order.labels
    }
    nouns = "elements", "precedences"
    figure = network.draw(
        Network(nouns, points[: order.size], links, shown, boxed, marks=marks), side
    )
    figure.legend += [Key(_RESTRICTED, "may take only some labels")] * bool(marks)
    implied = "; implied precedences are left out" * (len(arcs) < len(set(order.arcs)))
    figure.notes.insert(0, f"lower comes first{implied}")
    return figure


def _cyclic(order: NumberedLabelling, names: Names, side: int) -> Figure:
    arcs = sorted(set(order.arcs))
    figure = graph.draw(
        NumberedPaths(order.size, arcs, [1] * len(arcs), directed=True), names, side
    )
    figure.notes.insert(0, "the precedences have a cycle, so the count is 0")
    return figure


def _placed(layers: Layers, size: int, names: list[object], side: int) -> tuple[Points, bool]:
    """The points of the elements and the bends, and whether they leave room for the names."""
    bends = [_BEND] * (len(layers.level) - size)
    storeys = max(len(layers.rows) - 1, 1)
    boxed = 0 < len(names) <= MOST_NAMED and storeys * _LOWEST_STOREY <= 1.5 * side
    if boxed:
        x = np.array(layers.across([box_width(name) + _GAP for name in names] + bends))
        boxed = np.ptp(x) <= 1.5 * side
    if not boxed:
        x = np.array(layers.across([_DOT] * size + bends))
        crowded = size <= network.most_nodes(side) and np.ptp(x) > 4 * side
        x *= min(1, side * (1.5 if crowded else 1) / max(np.ptp(x), 1))
    # Layers are far apart where arcs would otherwise lie flat.
    widest = max((abs(x[route[0]] - x[route[1]]) for route in layers.routes), default=0)
    storey = min(max(_STOREY, 0.5 * widest), side / storeys)
    storey = max(storey, _LOWEST_STOREY) if boxed else storey
    return x - 1j * storey * np.array(layers.level), bool(boxed)
