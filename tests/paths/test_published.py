"""Simpath, Mate-ZDD and backtracking against brute force and published counts."""

import random
from dataclasses import replace
from itertools import combinations, zip_longest

import pytest
import slow_paths

from symcount.engines.paths import backtrack, mate_zdd, simpath
from symcount.engines.paths.problem import PathProblem
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfMemory, OutOfWork

every_engine = pytest.mark.parametrize("engine", [simpath, mate_zdd, backtrack])
diagram_engines = pytest.mark.parametrize("engine", [simpath, mate_zdd])


def run(engine, problem, **limits):
    budget = Budget(**limits)
    return engine.prepare(problem, budget).run(budget)


def plain(vertices, edges, **variant):
    return PathProblem(vertices, edges, [1] * len(edges), [1] * len(edges), **variant)


def grid(side):
    """Corner to corner, under shuffled names."""
    size = side * side
    name = random.Random(side).sample(range(size), size)
    edges = [(name[v], name[v + 1]) for v in range(size) if (v + 1) % side]
    edges += [(name[v], name[v + side]) for v in range(size - side)]
    return plain(size, edges, ends=(name[0], name[-1]))


def complete(vertices):
    return plain(vertices, list(combinations(range(vertices), 2)), ends=(0, 1))


def test_names():
    jobs = [engine.prepare(grid(2), Budget()) for engine in (simpath, mate_zdd, backtrack)]
    assert [job.engine for job in jobs] == ["simpath", "mate-zdd", "backtrack"]


@every_engine
def test_every_variant_agrees_with_brute_force(engine):
    rng = random.Random(5)
    for _ in range(600):
        problem = slow_paths.random_problem(rng)
        expected = slow_paths.by_length(problem)
        assert run(engine, replace(problem, by_length=False)).count == sum(expected), problem
        found = run(engine, replace(problem, by_length=True)).by_length
        assert all(a == b for a, b in zip_longest(found, expected, fillvalue=0)), problem


@diagram_engines
def test_grids(engine):
    assert run(engine, grid(8)).count == 789360053252
    assert run(engine, replace(grid(6), ends=None, cycles=True)).count == 1222363


@every_engine
def test_complete_graph(engine):
    assert run(engine, complete(9)).count == 13700


@diagram_engines
def test_the_diagram_is_reduced(engine):
    """One node for each edge of a chain of double edges, and none for a dead end."""
    edges = [(v, v + 1) for v in range(20)] * 2 + [(v, v + 21) for v in range(20)]
    tally = run(engine, plain(41, edges, ends=(0, 20)))
    assert (tally.count, tally.details["nodes"]) == (2**20, 40)


@every_engine
def test_long_ring_with_large_weights(engine):
    size = 3001
    ring = plain(size, [(v, (v + 1) % size) for v in range(size)], cycles=True)
    assert run(engine, replace(ring, weights=[-3] * size)).count == (-3) ** size


@every_engine
@pytest.mark.parametrize("vertices", [0, 1, 3])
@pytest.mark.parametrize("cycles", [False, True])
def test_no_edges(engine, vertices, cycles):
    assert run(engine, plain(vertices, [], cycles=cycles)).count == 0


@every_engine
def test_all_pairs_cannot_visit_an_isolated_vertex(engine):
    assert run(engine, plain(3, [(0, 1)], required=frozenset({2}))).count == 0


def test_backtracking_stays_out_of_dead_ends():
    """A large clique hangs on the middle of the only path."""
    edges = [(0, 2), (2, 1), *combinations(range(2, 40), 2)]
    assert run(backtrack, plain(40, edges, ends=(0, 1)), work=10**6).count == 1


@every_engine
def test_time_and_work_limits(engine):
    with pytest.raises(LimitError, match="time limit"):
        run(engine, complete(25), timeout=0.1)
    with pytest.raises(OutOfWork):
        run(engine, grid(9), work=10**6)


@diagram_engines
def test_memory_limit(engine):
    with pytest.raises(OutOfMemory):
        run(engine, grid(9), memory=2**18)
