"""Paths and cycles of a grid, by a sweep that stores no keys.

Idea: in a drawing without crossings, the loose ends on the frontier pair up like brackets. Such
states can be numbered without gaps, so their counts fill one array, which each vertex updates in
place. The ends of a path must lie on the border, where no piece can enclose them.

Cost: about 3^w additions a vertex for the width w, whichever states occur.
Source: after Iwashita, Nakazawa, Kawahara, Uno and Minato, "Efficient Computation of the Number of
Paths in a Grid Graph with Minimal Perfect Hash Functions". Our frontier is one of edges, and we
number a state by its set of edges and then by its brackets.

>>> edges = [(v, v + 1) for v in range(16) if v % 4 < 3] + [(v, v + 4) for v in range(12)]
>>> prepare(Problem(16, edges, [1] * 24, [1] * 24, ends=(0, 15)), Budget()).run(Budget()).count
184
"""

from collections.abc import Iterator
from itertools import pairwise
from math import comb

from symcount._native import path_grid
from symcount.engines.job import Job, Tally
from symcount.engines.paths.lattice import Point, drawing
from symcount.engines.paths.problem import Problem
from symcount.limits import Budget

NAME = "path-grid"

_LEAST_WIDTH = 4
_LEAST_FILL = 0.9
"""With a smaller share of the edges of its rectangle, a graph is left to the general sweep."""
_WORD_SECONDS = 1e-9
_MEMORY_SHARE = 0.8
"""What the counts may take. The rest is for the tables."""


def prepare(problem: Problem, budget: Budget) -> Job | None:
    """None unless the problem is a plain one on most of a grid."""
    if problem.directed or problem.graded or not (problem.ends or problem.cycles):
        return None
    if problem.vertices < _LEAST_WIDTH**2 or set(problem.weights) != {1}:
        return None
    points = drawing(problem.vertices, problem.edges)
    if points is None:
        return None
    height, width = _extent(points)
    if len(problem.edges) < _LEAST_FILL * (2 * width * height - width - height):
        return None
    layout = min(_layouts(problem, points), key=lambda way: _extent(way[1])[1], default=None)
    return layout and _job(*layout, budget)


def _job(problem: Problem, points: list[Point], budget: Budget) -> Job | None:
    height, width = _extent(points)
    if not _LEAST_WIDTH <= width <= min(height + 1, path_grid.MAX_WIDTH):
        return None
    ends = [points[end] for end in problem.ends or ()]
    top = sum(1 << column for row, column in ends if row == 0)
    bottom = sum(1 << column for row, column in ends if row > 0)
    # Any two solutions differ by a member of the cycle space, whose size thus bounds the count.
    words = (len(problem.edges) - problem.vertices + 1) // 64 + 1
    states = _states(width + 1, bottom.bit_count())
    if 8 * words * states > _MEMORY_SHARE * budget.memory:
        return None
    cells = _cells(problem, points)

    def run(budget: Budget) -> Tally:
        count = path_grid.count(width, cells, top, bottom, words, budget)
        return Tally(count, {"width": width, "peak states": states})

    return Job(NAME, run, _WORD_SECONDS * words * states * len(cells))


def _extent(points: list[Point]) -> tuple[int, int]:
    rows, columns = zip(*points, strict=True)
    return max(rows) + 1, max(columns) + 1


def _layouts(problem: Problem, points: list[Point]) -> Iterator[tuple[Problem, list[Point]]]:
    """The turns that have one end in the first row, and the other in the first or the last."""
    for _ in range(4):
        height, width = _extent(points)
        if {points[end][0] for end in problem.ends or ()} in (set(), {0}, {0, height - 1}):
            yield problem, points
        elif problem.ends:
            source, target = sorted(problem.ends, key=points.__getitem__)
            if points[source][0] == 0 and points[target][1] in (0, width - 1):
                yield _led_to_top(problem, points, target)
        points = [(column, height - 1 - row) for row, column in points]


def _led_to_top(problem: Problem, points: list[Point], end: int) -> tuple[Problem, list[Point]]:
    """Moves an end from a side to the first row, along a chain in a new column."""
    row, column = points[end]
    if column == 0:
        column = _extent(points)[1] - 1
        points = [(down, column - across) for down, across in points]
    chain = range(problem.vertices, problem.vertices + row + 1)
    edges = [*problem.edges, *pairwise([end, *chain])]
    (other,) = set(problem.ends or ()) - {end}
    ones = [1] * len(edges)
    longer = Problem(
        chain.stop, edges, ones, ones, ends=(other, chain[-1]), required=problem.required
    )
    return longer, points + [(above, column + 1) for above in range(row, -1, -1)]


def _states(edges: int, imagined: int) -> int:
    """Some edges of the frontier are in use, and their ends pair up with the imagined ones."""
    return sum(
        comb(edges, 2 * pairs - imagined) * comb(2 * pairs, pairs) // (pairs + 1)
        for pairs in range(imagined, edges + 1)
    )


def _cells(problem: Problem, points: list[Point]) -> list[int]:
    height, width = _extent(points)
    index = [row * width + column for row, column in points]
    cells = [0] * (height * width)
    for a, b in problem.edges:
        way = path_grid.RIGHT if points[a][0] == points[b][0] else path_grid.DOWN
        cells[min(index[a], index[b])] |= way
    for vertex in problem.required:
        cells[index[vertex]] |= path_grid.REQUIRED
    for end in problem.ends or ():
        if points[end][0] > 0:
            cells[index[end]] |= path_grid.DOWN
    return cells
