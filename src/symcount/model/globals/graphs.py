"""Subgraphs of a given shape: connected ones, trees, paths and routes.

Each is connectivity together with sums of edges. Where that constraint cannot stand, as under a
negation, a search of the graph is unrolled: a truth for each node and each number of steps.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symcount.constraints.connected import Connected
from symcount.model.expressions import (
    FALSE,
    TRUE,
    Claim,
    Flattener,
    Form,
    Forms,
    Shortcut,
    Statements,
    at_most,
    between,
    equal,
    holds,
    total,
)
from symcount.support.limits import metered


class Subgraph(NamedTuple):
    """A truth for each node and each edge. An edge is a pair of places in `nodes`."""

    nodes: Forms
    edges: Sequence[tuple[int, int]]
    chosen: Forms

    def degrees(self, end: int) -> list[Form]:
        """For each node, the number of chosen edges that leave it (0) or enter it (1)."""
        at: list[list[Form]] = [[] for _ in self.nodes]
        for edge, truth in zip(self.edges, self.chosen, strict=True):
            at[edge[end]].append(truth)
        return list(map(total, at))

    def both_ways(self) -> "Subgraph":
        edges = [*self.edges, *((b, a) for a, b in self.edges)]
        return Subgraph(self.nodes, edges, [*self.chosen, *self.chosen])


def connected(build: Flattener, graph: Subgraph) -> Statements:
    """The ends of chosen edges are chosen, and those edges join all chosen nodes, if any."""

    def whole() -> list[Connected]:
        nodes, chosen = (tuple(map(build.condition, each)) for each in (graph.nodes, graph.chosen))
        return [Connected(nodes, tuple(graph.edges), chosen)]

    def searched() -> Iterator[Claim]:
        firsts, earlier = [], FALSE
        for node in graph.nodes:
            firsts.append(build.all([holds(node), holds(~earlier)]))
            earlier = build.any([holds(earlier), holds(node)])
        return _reached(build, graph.both_ways(), firsts)

    return [Shortcut(whole, searched)]


def reachable(
    build: Flattener, graph: Subgraph, root: Form | None = None, *, directed: bool
) -> Statements:
    """The root is chosen, and chosen edges lead from it to all chosen nodes. None is any root."""
    if root is None:
        yield at_most(TRUE, total(graph.nodes))
    else:
        yield between(root, 0, len(graph.nodes) - 1)
        yield from map(at_most, _marks(build, graph, root), graph.nodes)
    if not directed:
        yield from connected(build, graph)
    elif root is not None:
        yield from _reached(build, graph, _marks(build, graph, root))
    else:
        yield from _reached(build, graph, _last_unreached(build, graph))


def tree(build: Flattener, graph: Subgraph, root: Form | None = None) -> Statements:
    yield from reachable(build, graph, root, directed=False)
    yield equal(total(graph.chosen) + TRUE, total(graph.nodes))


def arborescence(build: Flattener, graph: Subgraph, root: Form) -> Statements:
    """A tree whose edges lead away from the root."""
    yield from _degrees(build, graph, graph.degrees(1), [root])
    yield from connected(build, graph)


def path(build: Flattener, graph: Subgraph, source: Form, sink: Form, directed: bool) -> Statements:
    if directed:
        yield from _degrees(build, graph, graph.degrees(1), [source])
        yield from _degrees(build, graph, graph.degrees(0), [sink])
    else:
        yield from _degrees(build, graph, graph.both_ways().degrees(0), [source, sink])
    yield from connected(build, graph)


def acyclic(build: Flattener, graph: Subgraph) -> Statements:
    """No walk along chosen edges has as many steps as there are nodes."""
    ends: Forms = [TRUE] * len(graph.nodes)
    for _ in graph.nodes:
        ends = [build.any(map(holds, ways)) for ways in _steps(build, graph, ends)]
    return [holds(~end) for end in ends]


def routes(build: Flattener, arcs: Sequence[tuple[int, int]], chosen: Forms) -> Statements:
    """Cycles through node 0, which share no other node. A node on none of them takes its loop."""
    graph = Subgraph([TRUE] * (max(map(max, arcs), default=0) + 1), arcs, chosen)
    yield from (equal(degree, TRUE) for end in (0, 1) for degree in graph.degrees(end)[1:])
    loops: list[list[Claim]] = [[] for _ in graph.nodes]
    for (tail, head), truth in zip(arcs, chosen, strict=True):
        loops[tail] += [holds(truth)] * (tail == head != 0)
    proper = [k for k, (tail, head) in enumerate(arcs) if tail != head]
    visited = [~build.any(each) for each in loops]
    yield from connected(
        build, Subgraph(visited, [arcs[k] for k in proper], [chosen[k] for k in proper])
    )


def _marks(build: Flattener, graph: Subgraph, place: Form) -> list[Form]:
    place = build.named(place)
    return [build.truth(equal(place, Form(k))) for k in range(len(graph.nodes))]


def _degrees(build: Flattener, graph: Subgraph, degrees: Forms, ends: Forms) -> Iterator[Claim]:
    """For each of the ends, every other chosen node has one edge."""
    yield from (between(end, 0, len(graph.nodes) - 1) for end in ends)
    marks = (_marks(build, graph, end) for end in ends)
    for node, degree, *is_end in zip(graph.nodes, degrees, *marks, strict=True):
        yield equal(total([degree, *is_end]), node * len(ends))


def _reached(build: Flattener, graph: Subgraph, roots: Forms) -> Iterator[Claim]:
    for edge, truth in zip(graph.edges, graph.chosen, strict=True):
        yield from (at_most(truth, graph.nodes[end]) for end in edge)
    yield from map(at_most, graph.nodes, _closure(build, graph, roots))


def _last_unreached(build: Flattener, graph: Subgraph) -> list[Form]:
    """Marks the last chosen node that no earlier node reaches. If any node reaches all, it does."""
    places = range(len(graph.nodes))
    fresh = [
        build.all(
            [holds(node), holds(~_closure(build, graph, [Form(+(j < k)) for j in places])[k])]
        )
        for k, node in enumerate(graph.nodes)
    ]
    return [build.all([holds(fresh[k]), *(holds(~f) for f in fresh[k + 1 :])]) for k in places]


def _closure(build: Flattener, graph: Subgraph, reached: Forms) -> Forms:
    for _ in graph.nodes[1:]:
        steps = zip(reached, _steps(build, graph, reached), strict=True)
        reached = [build.any(map(holds, [was, *ways])) for was, ways in steps]
    return reached


def _steps(build: Flattener, graph: Subgraph, marked: Forms) -> list[list[Form]]:
    """For each node, the truths that an edge into it is chosen and comes from a marked node."""
    ways: list[list[Form]] = [[] for _ in graph.nodes]
    for (tail, head), truth in metered(zip(graph.edges, graph.chosen, strict=True)):
        ways[head].append(build.all([holds(marked[tail]), holds(truth)]))
    return ways
