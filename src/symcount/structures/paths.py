"""The simple paths or cycles of a graph over the user's own vertices: routes, tours, circuits."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any

from symcount.structures.arguments import listed
from symcount.structures.edge_values import COST, WEIGHT, Edge, is_networkx
from symcount.structures.names import Names
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.errors import InputError
from symcount.support.limits import metered


@dataclass(frozen=True, init=False)
class Paths:
    """The paths from `source` to `target` that visit no vertex twice.

    A path is a set of edges, and from a vertex to itself there is one. Without ends, the count is
    the sum over all pairs of different vertices, which are ordered only in a directed graph.
    With only a source, it is the sum over all targets, of which the source itself is one.

    edges: pairs of hashable vertices, or any NetworkX graph. A repeated pair is a parallel edge.
    vertices: further vertices, which need not be in any edge.
    directed: whether (a, b) leads only from a to b. By default, only in a directed NetworkX graph.
    cycles: count simple cycles instead. A loop is one, and so are two parallel edges.
    hamiltonian: count only those that visit every vertex.
    max_length: count only those with at most this many edges.
    weights: a path weighs the product of its edges. Give a number for each edge, a mapping from
        edges to numbers, or the name of a NetworkX edge attribute. The default weight is 1.
    min_length: count only those with at least this many edges.
    costs, max_cost: count only those whose edges' costs add up to at most this. Costs are given
        like weights, but every edge needs one, and none may be negative.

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
        min_length: int | None = None,
        costs: Iterable[Any] | Mapping[Any, Any] | str | None = None,
        max_cost: Any = None,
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
        start, ends = _ends(source, target, cycles, numbers)
        if (costs is None) != (max_cost is None):
            raise InputError("give both costs and max_cost, which limits their sum, or neither")
        routes = NumberedPaths(
            len(numbers),
            pairs,
            (1,) * len(given) if weights is None else WEIGHT.of(weights, edges, given, directed),
            directed=directed,
            cycles=bool(cycles),
            ends=ends,
            required=frozenset(numbers.values() if hamiltonian else ()),
            max_length=None if max_length is None else _length(max_length, "max_length"),
            start=start,
            min_length=0 if min_length is None else _length(min_length, "min_length"),
            costs=() if costs is None else COST.of(costs, edges, given, directed),
            max_cost=None if max_cost is None else COST.number(max_cost, "a path, max_cost"),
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


def _nodes_and_edges(edges: Any) -> tuple[Iterable[object], list[Edge]]:
    if is_networkx(edges):
        return edges.nodes, list(metered(edges.edges))
    pairs = listed(edges, "edges", "pairs")
    return (), [_pair(pair, f"edge {place}") for place, pair in enumerate(metered(pairs))]


def _pair(pair: Any, place: str) -> Edge:
    ordered = isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Set | Mapping)
    if ordered and len(ends := tuple(pair)) == 2:
        return ends
    raise InputError(f"{place}: expected a pair of vertices, found {pair!r}")


def _is_directed(graph: Any, directed: bool | None) -> bool:
    if not is_networkx(graph):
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
) -> tuple[int | None, tuple[int, int] | None]:
    """The start of paths with a free end, and the two ends of others."""
    if source is None and target is None:
        return None, None
    if cycles:
        raise InputError("cycles have no ends, so give neither a source nor a target")
    if source is None:
        raise InputError("the source is missing: give it too, or no end for all pairs")
    start = _end(source, "source", numbers)
    return (start, None) if target is None else (None, (start, _end(target, "target", numbers)))


def _end(vertex: Hashable, role: str, numbers: Mapping[Hashable, int]) -> int:
    try:
        return numbers[vertex]
    except (KeyError, TypeError):
        hint = next((f", but {v!r} is" for v in numbers if str(v) == str(vertex)), "")
        raise InputError(f"the {role} {vertex!r} is not a vertex of the graph{hint}") from None


def _length(value: Any, name: str) -> int:
    if not hasattr(value, "__index__") or operator.index(value) < 0:
        raise InputError(f"{name} must be a number of edges, not {value!r}")
    return operator.index(value)
