"""An AllDifferent with the same table between consecutive variables counts Hamiltonian paths.

Idea: the groups are the vertices, and the tables together give the arcs. Filtering may have taken
from a table the pairs that no path uses at that step. So it is enough that each step allows every
arc by which a walk of the full length can get from a first vertex to a last one.
"""

from itertools import pairwise

from symcount.engines.constraints.covers import groups_by_choice
from symcount.engines.constraints.pairs import with_pairs_as_tables
from symcount.engines.paths import plan
from symcount.engines.paths.positions import as_cycles, as_paths, in_line
from symcount.scheduling.job import Job
from symcount.scheduling.parts import multiplied
from symcount.structures.network import Network
from symcount.support.limits import Budget, metered

_Arcs = set[tuple[int, int]]


def prepare(network: Network, budget: Budget) -> Job | None:
    size = len(network.sizes)
    if network.graphs or network.weights or network.auxiliary:
        return None
    links = len(network.tables) + len(network.sums)
    if not 3 <= size == len(network.groups) or links not in (size - 1, size):
        return None
    if (network := with_pairs_as_tables(network)).sums:
        return None
    if (order := _positions(network)) is None or (vertices := _vertices(network)) is None:
        return None
    ring = links == size
    if ring:
        first = order.index(min(order, key=network.sizes.__getitem__))
        order = order[first:] + order[: first + 1]
    allowed: dict[tuple[int, int], _Arcs] = {}
    for (a, b), rows in metered(network.tables):
        arcs = {(vertices[a][x], vertices[b][y]) for x, y in rows}
        allowed[a, b] = {(u, v) for u, v in arcs if u != v}
        allowed[b, a] = {(v, u) for u, v in allowed[a, b]}
    steps = [allowed[pair] for pair in pairwise(order)]
    arcs = set().union(*steps)
    firsts, lasts = set(vertices[order[0]]), set(vertices[order[-1]])
    if not _allow_all_walks(steps, arcs, firsts, lasts):
        return None
    starts, ends = (sum(1 << vertex for vertex in each) for each in (firsts, lasts))
    edges = sorted(arcs)
    ways, routes = as_cycles(size, edges, starts) if ring else as_paths(size, edges, starts, ends)
    job = plan.prepare(routes, None, budget)
    return multiplied(ways, [job]).about(job.structure, job.description)


def _positions(network: Network) -> list[int] | None:
    """The variables in order, if the tables join them in a line or a ring."""
    neighbours: list[set[int]] = [set() for _ in network.sizes]
    for scope, _ in network.tables:
        if len(scope) != 2 or scope[1] in neighbours[scope[0]]:
            return None
        neighbours[scope[0]].add(scope[1])
        neighbours[scope[1]].add(scope[0])
    return in_line(neighbours, min(range(len(neighbours)), key=lambda v: len(neighbours[v])))


def _vertices(network: Network) -> list[list[int]] | None:
    """By variable and value, if each value is in one group, and in another than its siblings."""
    vertices = []
    for places in groups_by_choice(network):
        vertices.append([groups[0] for groups in places if len(groups) == 1])
        if len(set(vertices[-1])) < len(places):
            return None
    return vertices


def _allow_all_walks(steps: list[_Arcs], arcs: _Arcs, firsts: set[int], lasts: set[int]) -> bool:
    reached = [firsts]
    for _ in metered(steps[1:]):
        reached.append({v for u, v in arcs if u in reached[-1]})
    for step, tails in metered(zip(reversed(steps), reversed(reached), strict=True)):
        needed = {(u, v) for u, v in arcs if u in tails and v in lasts}
        if not needed <= step:
            return False
        lasts = {u for u, _ in needed}
    return True
