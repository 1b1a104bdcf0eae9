"""Paths and cycles of a grid, by a sweep that stores no keys.

Idea: in a drawing without crossings, the loose ends on the frontier pair up like brackets. Such
states can be numbered without gaps, so their counts fill one array, which each vertex updates in
place. The ends of a path must lie on the border, where no piece can enclose them. Where lengths
matter, a count is a polynomial in the steps up or to the left, each of which costs two edges.
If memory is short, it sweeps once for each of several moduli, with one word for a number.

Cost: about 3^w additions a vertex and term for the width w, whichever states occur.
Source: after Iwashita, Nakazawa, Kawahara, Uno and Minato, "Efficient Computation of the Number of
Paths in a Grid Graph with Minimal Perfect Hash Functions". Our frontier is one of edges, and we
number a state by its set of edges and then by its brackets.

>>> edges = [(v, v + 1) for v in range(16) if v % 4 < 3] + [(v, v + 4) for v in range(12)]
>>> prepare(PathProblem(16, edges, [1] * 24, [1] * 24, ends=(0, 15)), Budget()).run(Budget()).count
184
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import comb, inf
from typing import NamedTuple

from symcount._native import path_grid
from symcount.engines.paths.lattice import Point, drawing
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.tallies import known, tally_of
from symcount.engines.permanent.modular import coprime_moduli, reconstruct
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

NAME = "path-grid"

_LEAST_VERTICES = 16
_LEAST_FILL = 0.9
"""With a smaller share of the edges of its rectangle, a graph is left to the general sweep."""
_MEMORY_SHARE = 0.8
"""What the counts may take. The rest is for the tables."""


class _Layout(NamedTuple):
    """A drawing that has one end in the first row, and the other in the first or the last."""

    problem: PathProblem
    points: list[Point]
    detour: int = 0
    """How many edges were added to every path, to lead it there."""


def prepare(problem: PathProblem, budget: Budget) -> Job:
    """For any part of a grid that can be drawn, however sparse or wide."""
    points = _drawing(problem)
    layouts = list(_layouts(problem, points)) if points else []
    if not layouts:
        raise LimitError(
            f"the engine {NAME} does not apply: it counts cycles, or paths between two ends on the "
            "border, in a grid without weights or directions"
        )
    return _cheapest(layouts, budget) or Job(NAME, _too_wide, inf)


def candidate(problem: PathProblem, budget: Budget) -> Job | None:
    """None unless the problem is a plain one on most of a grid, to be swept the narrow way."""
    if problem.vertices < _LEAST_VERTICES or not (points := _drawing(problem)):
        return None
    height, width = _extent(points)
    if len(problem.edges) < _LEAST_FILL * (2 * width * height - width - height):
        return None
    widest = min(height, width) + 1
    layouts = [way for way in _layouts(problem, points) if _extent(way.points)[1] <= widest]
    return _cheapest(layouts, budget)


def _drawing(problem: PathProblem) -> list[Point] | None:
    if problem.directed or not (problem.ends or problem.cycles):
        return None
    if {*problem.weights, *problem.lengths} != {1}:
        return None
    return drawing(problem.vertices, problem.edges)


def _too_wide(budget: Budget) -> Tally:
    raise budget.out_of_memory()


def _cheapest(layouts: list[_Layout], budget: Budget) -> Job | None:
    jobs = (_job(layout, budget) for layout in layouts)
    return min(filter(None, jobs), key=lambda job: job.expense, default=None)


def _job(layout: _Layout, budget: Budget) -> Job | None:
    problem, points, _ = layout
    height, width = _extent(points)
    if width > path_grid.MAX_WIDTH:
        return None
    ends = [points[end] for end in problem.ends or ()]
    top = sum(1 << column for row, column in ends if row == 0)
    bottom = sum(1 << column for row, column in ends if row > 0)
    lengths = _lengths(layout)
    if not lengths:
        return replace(known({}, problem.by_length), engine=NAME)
    terms = len(lengths) if problem.graded else 0
    bits = _bits(problem, lengths[-1])
    numbers = _numbers(width + 1, bottom.bit_count(), terms)
    cuts = 2 << width
    room = _MEMORY_SHARE * budget.memory / 8 - cuts
    if room < numbers:
        return None
    words = bits // 64 + 1
    moduli = coprime_moduli(bits, below=2**63) if room < words * numbers else []

    def run(budget: Budget) -> Tally:
        sweep = partial(path_grid.count, width, _cells(problem, points), top, bottom)
        if moduli:
            passes = [sweep(1, terms, modulus, budget) for modulus in moduli]
            counts = [reconstruct(residues, moduli) for residues in zip(*passes, strict=True)]
        else:
            counts = sweep(words, terms, 0, budget)
        tally = tally_of(dict(zip(lengths, counts, strict=False)), problem.by_length)
        return replace(tally, details={"width": width, "peak states": numbers})

    each = prices.PATH_GRID_WORD * (len(moduli) or words) * numbers
    each += prices.PATH_GRID_CUT * (len(moduli) or 1) * cuts
    return Job(NAME, run, each * width * height)


def _lengths(layout: _Layout) -> range:
    """The length that each term of the kernel stands for. The first ones may be negative."""
    problem, points, detour = layout
    straight = 2
    if problem.ends:
        source, target = sorted(points[end] for end in problem.ends)
        straight = sum(target) - sum(source)
    longest = problem.vertices - detour - (not problem.cycles)
    if problem.max_length is not None:
        longest = min(longest, problem.max_length)
    return range(straight - detour, longest + 1, 2)


def _bits(problem: PathProblem, longest: int) -> int:
    """The count is at most 2 to this power.

    Any two solutions differ by a member of the cycle space, and a walk has three ways to go on.
    """
    independent_cycles = len(problem.edges) - problem.vertices + 1
    return min(independent_cycles, (4 * problem.vertices * 3 ** max(0, longest)).bit_length())


def _extent(points: list[Point]) -> tuple[int, int]:
    rows, columns = zip(*points, strict=True)
    return max(rows) + 1, max(columns) + 1


def _layouts(problem: PathProblem, points: list[Point]) -> Iterator[_Layout]:
    """Tries every turn and reflection: a path should run down and to the right."""
    for _ in range(4):
        height, width = _extent(points)
        for way in (points, [(row, width - 1 - column) for row, column in points]):
            if {way[end][0] for end in problem.ends or ()} in (set(), {0}, {0, height - 1}):
                yield _Layout(problem, way)
            elif problem.ends:
                source, target = sorted(problem.ends, key=way.__getitem__)
                if way[source][0] == 0 and way[target][1] == width - 1:
                    yield _led_out(problem, way, target, range(way[target][0], -1, -1))
                    yield _led_out(problem, way, target, range(way[target][0], height))
        points = [(column, height - 1 - row) for row, column in points]


def _led_out(problem: PathProblem, points: list[Point], end: int, rows: range) -> _Layout:
    """Moves an end from the right side through these rows, along a chain in a new column."""
    chain = range(problem.vertices, problem.vertices + len(rows))
    edges = [*problem.edges, *pairwise([end, *chain])]
    (other,) = set(problem.ends or ()) - {end}
    ones = [1] * len(edges)
    longer = replace(
        problem,
        vertices=chain.stop,
        edges=edges,
        weights=ones,
        lengths=ones,
        ends=(other, chain[-1]),
    )
    return _Layout(longer, points + [(row, points[end][1] + 1) for row in rows], len(rows))


def _numbers(edges: int, imagined: int, terms: int) -> int:
    """Some edges of the frontier are in use, and their ends pair up with the imagined ones."""
    return sum(
        comb(edges, 2 * pairs - imagined)
        * (comb(2 * pairs, pairs) // (pairs + 1))
        * (max(0, terms + 1 - pairs) if terms else 1)
        for pairs in range(imagined, edges + 1)
    )


def _cells(problem: PathProblem, points: list[Point]) -> list[int]:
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
