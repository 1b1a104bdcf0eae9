"""Orders in which a sweep may take a network's variables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from heapq import nlargest

from symcount.engines.ordering import OrderSearch
from symcount.structures.network import Lanes, Network
from symcount.support.limits import metered

Order = list[int]

_MOST_CLASSES = 2


class Orders:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._variables = range(len(network.sizes))

    def plain(self) -> Iterator[Order]:
        """As declared, in reverse, and with the variables that move a sum most coming first."""
        derived = self._network.derived
        yield self._prompt(self._variables)
        yield self._prompt(sorted(self._variables, key=lambda v: (v in derived, -v)))
        if self._network.sums:
            steps = [0] * len(self._variables)
            for scope, terms, _ in self._network.sums:
                for variable, term in zip(scope, terms, strict=True):
                    steps[variable] = max(steps[variable], max(term) // len(term))
            yield self._prompt(sorted(self._variables, key=lambda v: (v in derived, -steps[v])))
            if derived:  # The digits of a derived integer belong among those of its inputs.
                yield self._prompt(sorted(self._variables, key=lambda v: -steps[v]))

    def across(self, symmetries: Sequence[Lanes]) -> Iterator[Order]:
        """For the largest classes of rows: orders that go equally far in all rows of the class."""
        for lanes in nlargest(
            _MOST_CLASSES, symmetries, lambda each: sum(map(len, each.variables))
        ):
            first = {v: min(role) for role in zip(*lanes.variables, strict=True) for v in role}
            yield self._prompt(sorted(self._variables, key=lambda v: first.get(v, v)))

    def search(self, price: Callable[[Order], float]) -> OrderSearch:
        """For a narrow order of a graph's vertices, which `of_vertices` reads."""
        sizes = self._network.sizes
        steps = sum(sizes[variable] for scope in self._scopes for variable in scope) // 4
        graph = list(map(sorted, self._dual() if self._is_cover else self._incidence()))
        return OrderSearch(graph, lambda found: price(self.of_vertices(found)), price_steps=steps)

    def of_vertices(self, vertices: list[int]) -> Order:
        if self._is_cover:
            return self._prompt([*(v for k in vertices for v in self._scopes[k]), *self._variables])
        return self._prompt(vertex for vertex in reversed(vertices) if vertex in self._variables)

    @cached_property
    def _is_cover(self) -> bool:
        """Whether the constraints are so few that it is better to order them."""
        return 8 < len(self._scopes) < len(self._variables) / 2

    def _dual(self) -> list[set[int]]:
        """Constraints are neighbours if they share a variable."""
        return [
            {other for variable in scope for other in self._holders[variable]} - {place}
            for place, scope in enumerate(metered(self._scopes))
        ]

    def _incidence(self) -> list[set[int]]:
        """The variables, and then the longer constraints.

        A frontier holds either a constraint or the variables that it has seen, whichever are
        fewer. A constraint on most variables is open in any order, so it is left out.
        """
        neighbours: list[set[int]] = [set() for _ in self._variables]
        for scope in metered(self._scopes):
            if len(scope) == 2:
                neighbours[scope[0]].add(scope[1])
                neighbours[scope[1]].add(scope[0])
            elif 2 < len(scope) <= 0.75 * len(self._variables):
                for variable in scope:
                    neighbours[variable].add(len(neighbours))
                neighbours.append(set(scope))
        return neighbours

    def _prompt(self, variables: Iterable[int]) -> Order:
        """A derived variable moves up to where it is the last that some constraint waits for."""
        derived = self._network.derived
        if not derived:
            return list(dict.fromkeys(variables))
        order: dict[int, None] = {}
        waiting, rest = list(map(len, self._scopes)), list(map(sum, self._scopes))
        for first in variables:
            for variable in (ready := [first]):
                if variable not in order:
                    order[variable] = None
                    for place in self._holders[variable]:
                        waiting[place] -= 1
                        rest[place] -= variable
                        if waiting[place] == 1 and rest[place] in derived:
                            ready.append(rest[place])
        return list(order)

    @cached_property
    def _scopes(self) -> list[tuple[int, ...]]:
        network = self._network
        scopes: list[Iterable[int]] = [each.scope for each in network.sums]
        scopes += [each.scope for each in network.tables]
        scopes += [[variable for variable, _ in group.choices] for group in network.groups]
        for nodes, edges, chosen in network.graphs:
            around = [[node.variable] for node in nodes]
            for edge, test in zip(edges, chosen, strict=True):
                for end in edge:
                    around[end].append(test.variable)
            scopes += [[v for v in each if network.sizes[v] > 1] for each in around]
        return list(dict.fromkeys(tuple(sorted(set(scope))) for scope in scopes))

    @cached_property
    def _holders(self) -> list[list[int]]:
        holders: list[list[int]] = [[] for _ in self._variables]
        for place, scope in enumerate(self._scopes):
            for variable in scope:
                holders[variable].append(place)
        return holders
