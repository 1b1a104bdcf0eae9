"""Puts the edges of a path or a cycle in order.

>>> square = NumberedPaths(4, [(0, 1), (1, 2), (2, 3), (0, 3)], [1] * 4, ends=(1, 3))
>>> walks(square, [3, 0])
[[Step(edge=0, tail=1, head=0), Step(edge=3, tail=0, head=3)]]
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from symcount.structures.numbered_paths import NumberedPaths


class Step(NamedTuple):
    edge: int
    tail: int
    head: int


def walks(paths: NumberedPaths, used: Sequence[int]) -> list[list[Step]]:
    """A walk along the edges of a solution, in each direction that is allowed.

    A cycle begins at its lowest vertex.
    """
    leaving: dict[int, list[Step]] = defaultdict(list)
    for edge in sorted(used):
        tail, head = paths.edges[edge]
        leaving[tail].append(Step(edge, tail, head))
        if not paths.directed:
            leaving[head].append(Step(edge, head, tail))
    if paths.ends or paths.cycles:
        starts = [paths.ends[0] if paths.ends else min(leaving)]
    elif paths.directed:
        starts = sorted(leaving.keys() - {paths.edges[edge][1] for edge in used})
    else:
        starts = sorted(vertex for vertex, steps in leaving.items() if len(steps) == 1)
    found = [[step] for start in starts for step in leaving[start]]
    for walk in found:
        while len(walk) < len(used):
            last = walk[-1]
            walk.append(next(step for step in leaving[last.head] if step.edge != last.edge))
    return found
