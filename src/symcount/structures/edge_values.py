"""A number for each edge of a graph, from a list, a mapping or a NetworkX attribute."""

from collections.abc import Hashable, Mapping, Sequence, Set
from typing import Any, NamedTuple

from symcount.structures.arguments import listed
from symcount.support.errors import InputError
from symcount.support.limits import metered
from symcount.support.numbers import Number, exact

Edge = tuple[Hashable, ...]
"""Two vertices, and then the key if it is an edge of a NetworkX multigraph."""

_ABSENT = object()


def is_networkx(graph: object) -> bool:
    return hasattr(graph, "is_directed") and hasattr(graph, "nodes")


class _Measure(NamedTuple):
    noun: str
    default: int | None
    signed: bool

    def of(
        self, given: object, graph: Any, edges: Sequence[Edge], directed: bool
    ) -> tuple[Number, ...]:
        if isinstance(given, str):
            values = self._by_attribute(given, graph, edges)
        elif isinstance(given, Mapping):
            values = self._by_edge(given, edges, directed)
        else:
            values = self._by_position(given, edges)
        return tuple(map(self.number, metered(values), map(repr, edges)))

    def number(self, value: object, owner: str) -> Number:
        if value is _ABSENT:
            if self.default is None:
                raise InputError(f"{self.noun}s: the edge {owner} has none")
            return self.default
        try:
            number = exact(value)
        except ValueError as error:
            raise InputError(f"the {self.noun} of {owner}: {error}") from None
        if number < 0 and not self.signed:
            raise InputError(f"the {self.noun} of {owner}: {value!r} is negative")
        return number

    def _by_attribute(self, name: str, graph: Any, edges: Sequence[Edge]) -> list[object]:
        if not is_networkx(graph):
            cause = f"{name!r} names an attribute, but this is no NetworkX graph"
            raise InputError(f"{self.noun}s: {cause}")
        attributes = [graph.edges[edge] for edge in edges]
        if edges and not any(name in found for found in attributes):
            raise InputError(f"{self.noun}s: no edge has the attribute {name!r}")
        return [found.get(name, _ABSENT) for found in attributes]

    def _by_edge(
        self, given: Mapping[Any, object], edges: Sequence[Edge], directed: bool
    ) -> list[object]:
        """A pair stands for all edges between its vertices, unless its reverse is an edge too."""
        plural = f"{self.noun}s"
        present = {name for edge in edges for name in (edge, edge[:2])}
        unused, values = dict.fromkeys(given), []
        for edge in metered(edges):
            a, b, *key = edge
            names = [edge, (a, b)]
            if not directed:
                turned = [(b, a, *key), (b, a)]
                names += [name for name in turned if name not in present or (a, b) not in given]
            found = [name for name in names if name in given]
            if len({self.number(given[name], repr(name)) for name in found}) > 1:
                raise InputError(f"{plural}: the edge {edge!r} has two different {plural}")
            values.append(given[found[0]] if found else _ABSENT)
            for name in found:
                unused.pop(name, None)
        if unused:
            raise InputError(f"{plural}: {next(iter(unused))!r} is not an edge of the graph")
        return values

    def _by_position(self, given: object, edges: Sequence[Edge]) -> list[object]:
        plural = f"{self.noun}s"
        if isinstance(given, Set):
            raise InputError(f"{plural} must be in the order of the edges, but a set has no order")
        values = listed(given, plural, "numbers")
        if len(values) != len(edges):
            raise InputError(f"{plural}: there are {len(values)} for {len(edges)} edges")
        return values


WEIGHT = _Measure("weight", default=1, signed=True)
COST = _Measure("cost", default=None, signed=False)
