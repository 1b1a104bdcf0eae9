"""A Circuit constraint on its own: cycles, or paths where an arc is forced.

The solutions must correspond one to one to the sets of arcs. So each variable either has two values
and chooses one arc, or is the successor of one node.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from symcount.constraints.circuit import Circuit
from symcount.engines.paths.walking import walks
from symcount.model.problem import Problem
from symcount.plan.spaces.space import Solution
from symcount.rules.recognition import Recognised
from symcount.structures import NumberedPaths
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest, product


class _Arc(NamedTuple):
    """It is chosen where its variable has its value. Variable 0 forces its arcs."""

    tail: int
    head: int
    weight: Number = 1
    variable: int = 0
    value: int = -1


_Uses = dict[int, list[tuple[int, int, int]]]
"""For each variable, its arcs, each with the value that chooses it."""
_Graph = tuple[NumberedPaths, list[_Arc]]
"""A structure, and an arc for each of its edges."""


def recognise_circuit(problem: Problem, budget: Budget) -> Recognised | None:
    circuit, *others = problem.constraints
    if others or not isinstance(circuit, Circuit) or problem.projected:
        return None
    name = {node: new for new, node in enumerate(circuit.nodes)}
    uses: _Uses = defaultdict(list)
    for (tail, head), (variable, values) in zip(circuit.arcs, circuit.chosen, strict=True):
        if (values := values & problem.domain(variable)).size > 1:
            return None
        uses[variable] += [(name[tail], name[head], value) for value in values]
    if not (weighed := _weighed(uses, problem)):
        return None
    factor, possible, unused = weighed
    forced = [_Arc(tail, head) for tail, head, _ in uses[0]]
    tails, heads = {arc.tail for arc in forced}, {arc.head for arc in forced}
    if len(tails) < len(forced) or len(heads) < len(forced):
        return Recognised(NumberedPaths(0, [], [], cycles=True), 0)
    arcs = forced + [arc for arc in possible if arc.tail not in tails and arc.head not in heads]
    loops = [arc for arc in arcs if arc.tail == arc.head]
    if len({arc.tail for arc in loops}) < len(loops) or any(arc.weight != 1 for arc in loops):
        return None
    required = frozenset(range(len(name))).difference(arc.tail for arc in loops)
    arcs = [arc for arc in arcs if arc.tail != arc.head]
    if closing := next((arc for arc in forced if arc.tail != arc.head), None):
        routes, edges = _paths(len(name), arcs, closing.head, closing.tail, required)
    else:
        routes, edges = _cycles(len(name), arcs, required)
    if routes.directed and _tell_all_values(edges, problem):
        return Recognised(routes, factor, lambda: [(arc.variable, arc.value) for arc in edges])
    directions = 2 if routes.cycles and not routes.directed else 1
    decode = _Decoder(routes, edges, arcs, loops, unused)
    return Recognised(routes, factor * directions, decode=decode)


def _weighed(uses: _Uses, problem: Problem) -> tuple[Number, list[_Arc], Solution] | None:
    """A factor, the open arcs and the values that choose none, if the arcs fix the variables."""
    leaving = Counter(tail for used in uses.values() for tail, _, _ in used)
    factors, arcs, unused = [], [], {}
    for variable in range(1, len(problem.roles)):
        used, domain = uses[variable], problem.domain(variable)
        factor: Number = 1
        if domain.size == 2 and len(used) == 1:
            unused[variable] = domain.low + domain.high - used[0][2]
            factor = problem.weight(variable, unused[variable])
        elif (
            len({tail for tail, _, _ in used}) != 1
            or not len({value for _, _, value in used}) == len(used) == leaving[used[0][0]]
        ):
            return None
        factors.append(factor)
        for a, b, x in used:
            weight = lowest(Fraction(problem.weight(variable, x), factor))
            arcs.append(_Arc(a, b, weight, variable, x))
    return product(factors), arcs, unused


def _paths(
    size: int, arcs: list[_Arc], source: int, target: int, required: frozenset[int]
) -> _Graph:
    arcs = [arc for arc in arcs if arc[:2] != (target, source)]
    directed = not _symmetric([arc for arc in arcs if arc.tail != source and arc.head != target])
    if not directed:
        arcs = [
            arc for arc in arcs if arc.tail < arc.head or arc.tail == source or arc.head == target
        ]
    return NumberedPaths(size, *_apart(arcs), directed, False, (source, target), required), arcs


def _cycles(size: int, arcs: list[_Arc], required: frozenset[int]) -> _Graph:
    directed = len(required) < 3 or not _symmetric(arcs)
    if not directed:
        arcs = [arc for arc in arcs if arc.tail < arc.head]
    if not required:  # All nodes may be skipped at once. A loop on a new node stands for that.
        arcs, size = [*arcs, _Arc(size, size)], size + 1
    return NumberedPaths(size, *_apart(arcs), directed, cycles=True, required=required), arcs


def _apart(arcs: list[_Arc]) -> tuple[list[tuple[int, int]], list[Number]]:
    return [(arc.tail, arc.head) for arc in arcs], [arc.weight for arc in arcs]


def _symmetric(arcs: list[_Arc]) -> bool:
    return Counter(arc[:3] for arc in arcs) == Counter(map(_backwards, arcs))


def _backwards(arc: _Arc) -> tuple[int, int, Number]:
    return arc.head, arc.tail, arc.weight


def _tell_all_values(arcs: list[_Arc], problem: Problem) -> bool:
    """Whether each value chooses one of the arcs, but for the second of two."""
    choices = Counter(arc.variable for arc in arcs)
    sizes = {v: problem.domain(v).size for v in range(1, len(problem.roles))}
    return all(choices[v] == size or (choices[v], size) == (1, 2) for v, size in sizes.items())


@dataclass
class _Decoder:
    """From edges to the values of all variables, also of those that skip a node."""

    routes: NumberedPaths
    edges: list[_Arc]
    arcs: list[_Arc]
    loops: list[_Arc]
    unused: Solution
    """For each variable of one arc, the value that does not choose it."""

    def __call__(self, used: list[int]) -> list[Solution]:
        visited = {node for edge in used for node in self.routes.edges[edge]}
        skips = [arc for arc in self.loops if arc.tail not in visited]
        found = []
        for walk in walks(self.routes, used):
            steps = ((self.edges[step.edge], step.tail) for step in walk)
            chosen = [arc if arc.tail == tail else self._opposites[arc] for arc, tail in steps]
            values = {arc.variable: arc.value for arc in chosen + skips if arc.variable}
            found.append(self.unused | values)
        return found

    @cached_property
    def _opposites(self) -> dict[_Arc, _Arc]:
        """Parallel arcs of one weight are paired off."""
        alike: dict[tuple[int, int, Number], list[_Arc]] = defaultdict(list)
        for arc in self.arcs:
            alike[_backwards(arc)].append(arc)
        return {arc: alike[arc[:3]].pop() for arc in self.arcs if alike[arc[:3]]}
