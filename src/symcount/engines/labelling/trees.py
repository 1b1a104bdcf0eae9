"""Linear extensions of an order whose diagram is a tree, or has few cycles in each block.

Idea: in a tree, fold the leaves towards the centre, carrying a polynomial (see `volumes`). An arc
holds unless its reverse does, so a diagram counts as the one without the arc, less the one with
the arc reversed. Doing so for each arc that runs against a cycle ends in a directed cycle, which
counts 0, and leaves diagrams with one cycle less. So each biconnected block becomes a signed sum of
its spanning trees, and the blocks fold as the arcs of a tree do.

Cost: O(n^2) big-integer steps for a tree and O(n^3) for a cactus; exponential only in the number
of independent cycles of one block.
Source: for trees, Atkinson's algorithm.

>>> fence = NumberedLabelling(4, [(0, 2), (1, 2), (1, 3)], 4)
>>> prepare(fence, Budget()).run(Budget()).count
5
"""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf, prod

from symcount.engines.labelling.hasse import Arc
from symcount.engines.labelling.modules import Answer
from symcount.engines.labelling.volumes import EMPTY, Volume
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.graphs import blocks
from symcount.support.limits import Budget

NAME = "spanning-trees"

_MOST_CYCLES = 32
"""In one block. Beyond this, the spanning trees are too many to be worth an estimate."""


def prepare(order: NumberedLabelling, budget: Budget) -> Job:
    """For a connected diagram with no repeated arcs and no spare labels."""
    tree, groups = centred(order), _blocks(order)
    chords = set(tree.chords)

    def trees(block: list[Arc]) -> float:
        """About how many spanning trees its sum has."""
        budget.tick()
        if len(own := chords.intersection(block)) > _MOST_CYCLES:
            return inf
        return prod(max(2, len(tree.cycle(chord)[0])) for chord in own)

    each = prices.TREES_ARC + prices.TREES_TERM * order.size + prices.TREES_DIGIT * order.size**2
    cost = each * sum(len(block) * trees(block) for block in groups)
    return Job(NAME, lambda budget: Tally(_fold(groups, tree, budget).extensions()), cost)


def positions(order: NumberedLabelling, budget: Budget) -> Job:
    """Folds the diagram towards each element in turn."""

    def run(budget: Budget) -> Answer:
        groups, roots = _blocks(order), range(order.size)
        return Answer(table=[_fold(groups, Tree(order.arcs, e), budget).spectrum() for e in roots])

    return Job(NAME, run, order.size * prepare(order, budget).expense)


def centred(order: NumberedLabelling) -> "Tree":
    return Tree(order.arcs, Tree(order.arcs, 0).centroid())


def _blocks(order: NumberedLabelling) -> list[list[Arc]]:
    return [[order.arcs[arc] for arc in block] for block in blocks(order.size, order.arcs)]


class Tree:
    """A breadth-first spanning tree, which takes no notice of directions."""

    def __init__(self, arcs: Sequence[Arc], root: int) -> None:
        incident = defaultdict(list)
        for arc in arcs:
            incident[arc[0]].append((arc[1], arc))
            incident[arc[1]].append((arc[0], arc))
        self.vertices = [root]
        self.rank = {root: 0}
        self.parent: dict[int, tuple[int, Arc]] = {}
        for vertex in self.vertices:
            for other, arc in incident[vertex]:
                if other not in self.rank:
                    self.rank[other] = len(self.vertices)
                    self.vertices.append(other)
                    self.parent[other] = vertex, arc
        used = {arc for _, arc in self.parent.values()}
        self.chords = [arc for arc in arcs if arc not in used]

    def centroid(self) -> int:
        sizes = dict.fromkeys(self.vertices, 1)
        for vertex, (parent, _) in reversed(self.parent.items()):
            if 2 * sizes[vertex] > len(sizes):
                return vertex
            sizes[parent] += sizes[vertex]
        return self.vertices[0]

    def cycle(self, chord: Arc) -> tuple[list[Arc], list[Arc]]:
        """The arcs of its cycle that run one way round, and the others; the fewer come first."""
        along: list[Arc] = [chord]
        against: list[Arc] = []
        tail, head = chord
        while tail != head:
            if self.rank[head] > self.rank[tail]:
                head, arc = self.parent[head]
                (along if arc[1] == head else against).append(arc)
            else:
                tail, arc = self.parent[tail]
                (along if arc[0] == tail else against).append(arc)
        return (along, against) if len(along) < len(against) else (against, along)


def _signed_trees(arcs: Sequence[Arc], root: int, budget: Budget) -> Iterator[tuple[int, Tree]]:
    waiting = [(1, list(arcs))]
    while waiting:
        budget.tick()
        sign, arcs = waiting.pop()
        tree = Tree(arcs, root)
        if not tree.chords:
            yield sign, tree
            continue
        fewest = min((tree.cycle(chord)[0] for chord in tree.chords), key=len)
        for arc in fewest:
            arcs = [other for other in arcs if other != arc]
            waiting.append((sign, arcs))
            sign, arcs = -sign, [*arcs, (arc[1], arc[0])]


def _fold(groups: Sequence[Sequence[Arc]], whole: Tree, budget: Budget) -> Volume:
    """Hangs each block on its vertex nearest to the root, from the outside in."""
    hanging: dict[int, list[Volume]] = defaultdict(list)
    tops = [min(whole.rank[vertex] for arc in block for vertex in arc) for block in groups]
    for top, block in sorted(zip(tops, groups, strict=True), key=lambda pair: -pair[0]):
        root = whole.vertices[top]
        others = {vertex for arc in block for vertex in arc} - {root}
        loads = {vertex: _product(hanging.pop(vertex, []), budget) for vertex in others}
        terms = (
            (sign, _fold_tree(tree, loads, budget))
            for sign, tree in _signed_trees(block, root, budget)
        )
        sign, total = next(terms)
        if sign < 0:
            total = Volume(total.size, []).plus(sign, total)
        for sign, volume in terms:
            total = total.plus(sign, volume)
        hanging[root].append(total)
    return _product(hanging[whole.vertices[0]], budget)


def _fold_tree(tree: Tree, loads: dict[int, Volume], budget: Budget) -> Volume:
    hanging = defaultdict(list, {vertex: [load] for vertex, load in loads.items()})
    for vertex, (parent, arc) in reversed(tree.parent.items()):
        budget.tick()
        volume = _product(hanging.pop(vertex), budget)
        hanging[parent].append(volume.below() if arc[0] == vertex else volume.above())
    return _product(hanging[tree.vertices[0]], budget)


def _product(volumes: list[Volume], budget: Budget) -> Volume:
    """Always multiplies the two smallest."""
    volumes = sorted(volumes, key=lambda volume: -volume.size)
    while len(volumes) > 1:
        insort(volumes, volumes.pop().times(volumes.pop(), budget), key=lambda volume: -volume.size)
    return volumes[0] if volumes else EMPTY
