"""The simple paths or cycles of a graph over the user's own vertices: routes, tours, circuits."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

from symcount.structures.arguments import listed, weight_of
from symcount.structures.names import Names
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.errors import InputError
from symcount.support.limits import metered
from symcount.support.numbers import Number

_Edge = tuple[Hashable, ...]
"""Two vertices, and then the key if it is an edge of a NetworkX multigraph."""


@dataclass(frozen=True, init=False)
class Paths:
    """The paths from `source` to `target` that visit no vertex twice.

    A path is a set of edges, and from a vertex to itself there is one. Without ends, the count is
    the sum over all pairs of different vertices, which are ordered only in a directed graph.

    edges: pairs of hashable vertices, or any NetworkX graph. A repeated pair is a parallel edge.
    vertices: further vertices, which need not be in any edge.
    directed: whether (a, b) leads only from a to b. By default, only in a directed NetworkX graph.
    cycles: count simple cycles instead. A loop is one, and so are two parallel edges.
    hamiltonian: count only those that visit every vertex.
    max_length: count only those with at most this many edges.
    weights: a path weighs the product of its edges. Give a number for each edge, a mapping from
        edges to numbers, or the name of a NetworkX edge attribute. The default weight is 1.

    >>> Paths([("a", "b"), ("b", "c"), ("a", "c")], "a", "c", max_length=1)
    Paths(paths of at most 1 edge between two ends, in 3 vertices and 3 edges)
    """

    _vertices: tuple[Hashable, ...]
    """By their numbers in the routes."""
    _routes: NumberedPaths
    _captions: Mapping[Hashable, str] = field(compare=False)
    """What a picture calls some vertices instead."""

    def __init__(
        self,
        edges: Iterable[Iterable[Hashable]] | Iterable[Hashable],
        source: Hashable = None,
        target: Hashable = None,
        *,
        vertices: Iterable[Hashable] = (),
        directed: bool | None = None,
        cycles: bool = False,
        hamiltonian: bool = False,
        max_length: int | None = None,
        weights: Iterable[Any] | Mapping[Any, Any] | str | None = None,
    ) -> None:
        nodes, given = _nodes_and_edges(edges)
        directed = _is_directed(edges, directed)
        numbers: dict[Hashable, int] = {}
        for vertex in metered((*nodes, *listed(vertices, "vertices", "hashable values"))):
            _number(vertex, numbers, "vertices")
        pairs = tuple(
            (_number(a, numbers, f"edge {place}"), _number(b, numbers, f"edge {place}"))
            for place, (a, b, *_) in enumerate(metered(given))
        )
        routes = NumberedPaths(
            len(numbers),
            pairs,
            _weights(weights, edges, given, directed),
            directed=directed,
            cycles=bool(cycles),
            ends=_ends(source, target, cycles, numbers),
            required=frozenset(numbers.values() if hamiltonian else ()),
            max_length=None if max_length is None else _length(max_length),
        )
        object.__setattr__(self, "_vertices", tuple(numbers))
        object.__setattr__(self, "_routes", routes)
        self._caption({})

    def __repr__(self) -> str:
        return f"Paths({self._routes})"

    def _structure(self) -> NumberedPaths:
        return self._routes

    def _names(self) -> Names:
        return Names(nodes=[self._captions.get(vertex, vertex) for vertex in self._vertices])

    def _caption(self, captions: Mapping[Hashable, str]) -> None:
        object.__setattr__(self, "_captions", captions)


def _is_networkx(graph: object) -> bool:
    return hasattr(graph, "is_directed") and hasattr(graph, "nodes")


def _nodes_and_edges(edges: Any) -> tuple[Iterable[object], list[_Edge]]:
    if _is_networkx(edges):
        return edges.nodes, list(metered(edges.edges))
    pairs = listed(edges, "edges", "pairs")
    return (), [_pair(pair, f"edge {place}") for place, pair in enumerate(metered(pairs))]


def _pair(pair: Any, place: str) -> _Edge:
    ordered = isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Set | Mapping)
    if ordered and len(ends := tuple(pair)) == 2:
        return ends
    raise InputError(f"{place}: expected a pair of vertices, found {pair!r}")


def _is_directed(graph: Any, directed: bool | None) -> bool:
    if not _is_networkx(graph):
        return bool(directed)
    if directed and not graph.is_directed():
        raise InputError("directed: the graph's edges have no direction; pass graph.to_directed()")
    return bool(graph.is_directed() if directed is None else directed)


def _number(vertex: object, numbers: dict[Hashable, int], place: str) -> int:
    """The number of a vertex. A new one gets the next."""
    try:
        number = numbers.setdefault(vertex, len(numbers))
    except TypeError:
        raise InputError(f"{place}: {vertex!r} cannot be a vertex, as it is not hashable") from None
    if vertex is None or vertex != vertex:
        raise InputError(f"{place}: {vertex!r} cannot be a vertex, as it stands for no value")
    return number


def _ends(
    source: Hashable, target: Hashable, cycles: bool, numbers: Mapping[Hashable, int]
) -> tuple[int, int] | None:
    if source is None and target is None:
        return None
    if cycles:
        raise InputError("cycles have no ends, so give neither a source nor a target")
    if source is None or target is None:
        missing = "source" if source is None else "target"
        raise InputError(f"the {missing} is missing: give both ends, or neither for all pairs")
    return _end(source, "source", numbers), _end(target, "target", numbers)


def _end(vertex: Hashable, role: str, numbers: Mapping[Hashable, int]) -> int:
    try:
        return numbers[vertex]
    except (KeyError, TypeError):
        hint = next((f", but {v!r} is" for v in numbers if str(v) == str(vertex)), "")
        raise InputError(f"the {role} {vertex!r} is not a vertex of the graph{hint}") from None


def _length(value: Any) -> int:
    if not hasattr(value, "__index__") or operator.index(value) < 0:
        raise InputError(f"max_length must be a number of edges, not {value!r}")
    return operator.index(value)


def _weights(
    weights: object, graph: Any, edges: Sequence[_Edge], directed: bool
) -> tuple[Number, ...]:
    if weights is None:
        return (1,) * len(edges)
    if isinstance(weights, str):
        values = _by_attribute(weights, graph, edges)
    elif isinstance(weights, Mapping):
        values = _by_edge(weights, edges, directed)
    else:
        values = _by_position(weights, edges)
    return tuple(map(_weight, metered(values), edges))


def _by_attribute(name: str, graph: Any, edges: Sequence[_Edge]) -> list[object]:
    if not _is_networkx(graph):
        raise InputError(f"weights: {name!r} names an attribute, but this is no NetworkX graph")
    attributes = [graph.edges[edge] for edge in edges]
    if edges and not any(name in found for found in attributes):
        raise InputError(f"weights: no edge has the attribute {name!r}")
    return [found.get(name, 1) for found in attributes]


def _by_edge(weights: Mapping[Any, object], edges: Sequence[_Edge], directed: bool) -> list[object]:
    """A pair stands for all edges between its vertices, unless its reverse is an edge as well."""
    present = {name for edge in edges for name in (edge, edge[:2])}
    unused, values = dict.fromkeys(weights), []
    for edge in metered(edges):
        a, b, *key = edge
        names = [edge, (a, b)]
        if not directed:
            turned = [(b, a, *key), (b, a)]
            names += [name for name in turned if name not in present or (a, b) not in weights]
        given = [name for name in names if name in weights]
        if any(_weight(weights[name], name) != _weight(weights[given[0]], edge) for name in given):
            raise InputError(f"weights: the edge {edge!r} has two different weights")
        values.append(weights[given[0]] if given else 1)
        for name in given:
            unused.pop(name, None)
    if unused:
        raise InputError(f"weights: {next(iter(unused))!r} is not an edge of the graph")
    return values


def _by_position(weights: object, edges: Sequence[_Edge]) -> list[object]:
    if isinstance(weights, Set):
        raise InputError("weights must be in the order of the edges, but a set has no order")
    values = listed(weights, "weights", "numbers")
    if len(values) != len(edges):
        raise InputError(f"weights: there are {len(values)} for {len(edges)} edges")
    return values


def _weight(value: object, edge: _Edge) -> Number:
    return weight_of(repr(edge), value)
