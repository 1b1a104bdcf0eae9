"""The sweep for grids agrees with brute force and the general sweep, or else declines."""

import random
from dataclasses import replace

import pytest
import slow_paths

from symcount.engines.paths import frontier, grid
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.tallies import terms_of
from symcount.scheduling.job import Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget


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
    return PathProblem(size, edges, ones, ones, cycles=not ends, ends=ends, required=required)


def swept(problem):
    return frontier.prepare(problem, Budget()).run(Budget()).count


def swept_by_length(problem):
    return frontier.prepare(replace(problem, by_length=True), Budget()).run(Budget()).by_length


@pytest.mark.parametrize(
    ("heights", "widths", "reference"),
    [((2, 5), (3, 4), slow_paths.by_length), ((6, 11), (4, 7), swept_by_length)],
)
def test_random_grids(heights, widths, reference):
    taken = 0
    for seed in range(60):
        rng = random.Random(seed)
        height, width = rng.randint(*heights), rng.randint(*widths)
        problem = random_grid(rng, height, width, rng.randint(0, height * width // 10))
        try:
            job = grid.prepare(problem, Budget())
        except LimitError:
            continue
        taken += 1
        expected = reference(problem)
        assert job.run(Budget()).count == sum(expected), seed
        for limit in (None, rng.randint(0, height + width), rng.randint(0, height * width)):
            limited = replace(problem, max_length=limit, by_length=not limit or seed % 2 == 0)
            tally = grid.prepare(limited, Budget()).run(Budget())
            kept = expected if limit is None else expected[: limit + 1]
            assert tally.count == sum(kept), seed
            if limited.by_length:
                assert terms_of(tally) == terms_of(Tally(0, by_length=kept)), seed
    assert taken > 25


@pytest.mark.parametrize(("height", "width"), [(40, 5), (60, 5), (70, 5), (200, 4), (13, 13)])
def test_counts_of_many_words(height, width):
    problem = random_grid(random.Random(0), height, width, 0)
    problem = replace(problem, cycles=True, ends=None, required=frozenset())
    assert grid.prepare(problem, Budget()).run(Budget(threads=2)).count == swept(problem)


@pytest.mark.parametrize(("height", "limit"), [(30, 100), (40, 160), (60, 250)])
def test_terms_of_many_words(height, limit):
    problem = random_grid(random.Random(0), height, 5, 0)
    problem = replace(problem, cycles=True, ends=None, required=frozenset(), max_length=limit)
    assert grid.prepare(problem, Budget()).run(Budget(threads=2)).count == swept(problem)


@pytest.mark.parametrize("by_length", [False, True])
def test_one_modulus_at_a_time(by_length, monkeypatch):
    problem = random_grid(random.Random(0), 60, 6, 0)
    problem = replace(problem, cycles=True, ends=None, required=frozenset(), by_length=by_length)
    whole = grid.prepare(problem, Budget()).run(Budget())
    assert whole.count > 2**128
    monkeypatch.setattr(grid, "_MEMORY_SHARE", 8 * (2 * whole.details["peak states"] + 128) / 2**30)
    moduli, count = [], grid.path_grid.count
    monkeypatch.setattr(grid.path_grid, "count", lambda *a: moduli.append(a[-2]) or count(*a))
    assert grid.prepare(problem, Budget(memory=2**30)).run(Budget()) == whole
    assert len(moduli) == 5


def test_declines_what_is_no_plain_grid():
    problem = random_grid(random.Random(0), 5, 5, 0)
    assert grid.candidate(problem, Budget())
    for extra in [(a, b) for a in range(25) for b in range(a)]:
        more = replace(problem, edges=[*problem.edges, extra], weights=[1] * 41, lengths=[1] * 41)
        assert grid.candidate(more, Budget()) is None
    for change in [{"directed": True}, {"lengths": [2] * 40}, {"weights": [2] * 40}]:
        assert grid.candidate(replace(problem, **change), Budget()) is None
        with pytest.raises(LimitError, match="does not apply"):
            grid.prepare(replace(problem, **change), Budget())
