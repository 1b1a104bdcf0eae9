"""The sweep for grids agrees with brute force and the general sweep, or else declines."""

import random
from dataclasses import replace

import pytest
import slow_paths

from symcount.engines.paths import frontier, grid
from symcount.engines.paths.problem import Problem
from symcount.limits import Budget


def random_grid(rng, height, width, missing):
    """Under random names, with ends on the border."""
    size = height * width
    name = rng.sample(range(size), size)
    pairs = [(v, v + 1) for v in range(size) if (v + 1) % width]
    pairs += [(v, v + width) for v in range(size - width)]
    kept = rng.sample(pairs, len(pairs) - missing)
    edges = [tuple(rng.sample([name[a], name[b]], 2)) for a, b in kept]
    border = [name[v] for v in range(size) if not width <= v < size - width or (v + 1) % width < 2]
    ends = None if rng.random() < 0.3 else tuple(rng.sample(border, 2))
    required = frozenset(rng.sample(name, rng.choice([0, 0, 1, 3, size])))
    ones = [1] * len(edges)
    return Problem(size, edges, ones, ones, cycles=not ends, ends=ends, required=required)


def swept(problem):
    return frontier.prepare(problem, Budget()).run(Budget()).count


@pytest.mark.parametrize(
    ("heights", "widths", "reference"),
    [((4, 5), (4, 4), lambda p: sum(slow_paths.by_length(p))), ((7, 14), (4, 8), swept)],
)
def test_random_grids(heights, widths, reference):
    taken = 0
    for seed in range(100):
        rng = random.Random(seed)
        height, width = rng.randint(*heights), rng.randint(*widths)
        problem = random_grid(rng, height, width, rng.randint(0, height * width // 10))
        if job := grid.prepare(problem, Budget()):
            taken += 1
            assert job.run(Budget()).count == reference(problem)
    assert taken > 40


@pytest.mark.parametrize(("height", "width"), [(40, 5), (60, 5), (70, 5), (200, 4), (13, 13)])
def test_counts_of_many_words(height, width):
    problem = random_grid(random.Random(0), height, width, 0)
    problem = replace(problem, cycles=True, ends=None, required=frozenset())
    assert grid.prepare(problem, Budget()).run(Budget(threads=2)).count == swept(problem)


def test_declines_what_is_no_plain_grid():
    problem = random_grid(random.Random(0), 5, 5, 0)
    assert grid.prepare(problem, Budget())
    for extra in [(a, b) for a in range(25) for b in range(a)]:
        more = replace(problem, edges=[*problem.edges, extra], weights=[1] * 41, lengths=[1] * 41)
        assert grid.prepare(more, Budget()) is None
    for change in [{"directed": True}, {"max_length": 9}, {"weights": [2] * 40}]:
        assert grid.prepare(replace(problem, **change), Budget()) is None
