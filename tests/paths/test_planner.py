"""The reductions and the choice of engine keep the count, in all variants."""

import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from math import comb

import pytest
import slow_paths

from symcount.engines.paths import plan
from symcount.engines.paths.problem import PathProblem
from symcount.engines.registry import ENGINES
from symcount.scheduling.job import Job, Tally
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

PARTIAL = {"path-grid", "path-halves"}
"""The engines that refuse some problems."""


def run(routes, engine=None, **limits):
    budget = Budget(**limits)
    return plan.prepare(routes, engine, budget).run(budget)


def unweighted(edges, **variant):
    return NumberedPaths(max(map(max, edges)) + 1, edges, [1] * len(edges), **variant)


def grid(side):
    across = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    return across + [(v, v + side) for v in range(side * (side - 1))]


def random_routes(rng):
    """With loops, fractions, equal ends, and chains and blocks to reduce."""
    problem = slow_paths.random_problem(rng)
    vertices, edges = problem.vertices, list(problem.edges)
    if rng.random() < 0.5:
        del edges[vertices:]
        for _ in range(rng.randint(1, 4)):
            inner = range(vertices, vertices + rng.randint(0, 2))
            edges += pairwise([rng.randrange(vertices), *inner, rng.randrange(vertices)])
            vertices += len(inner)
    choices = rng.choice([[1], [-1, 0, 1, 2], [1, Fraction(1, 2), Fraction(-2, 3)]])
    return NumberedPaths(
        vertices,
        edges,
        [rng.choice(choices) for _ in edges],
        problem.directed,
        problem.cycles,
        problem.ends and (rng.randrange(vertices), rng.randrange(vertices)),
        problem.required,
        problem.max_length,
        problem.by_length,
    )


def expected(routes):
    if routes.ends and routes.ends[0] == routes.ends[1]:
        return [1] if routes.required <= set(routes.ends) else []
    shared = {k: v for k, v in vars(routes).items() if k in PathProblem.__annotations__}
    return slow_paths.by_length(PathProblem(**shared, lengths=[1] * len(routes.edges)))


def check(routes, engine=None):
    tally, lengths = run(routes, engine), expected(routes)
    assert tally.count == sum(lengths), routes
    assert list(tally.by_length) == (lengths if routes.by_length else []), routes
    return tally


def ran(routes, engine):
    """Checks the count, and tells whether it took the engine to find it."""
    return check(routes, engine).engine == engine


def brute_force(problem, on_grid=None):
    lengths = slow_paths.by_length(problem)
    return Job("slow", lambda _: Tally(sum(lengths), by_length=lengths * problem.by_length), 0)


def test_reductions_keep_the_count(monkeypatch):
    monkeypatch.setattr(plan, "_fastest", brute_force)
    for seed in range(2000):
        check(random_routes(random.Random(seed)))


def grid_routes(rng):
    """Under random names: cycles, or paths from a corner to the opposite side."""
    side = rng.randint(3, 4)
    name = rng.sample(range(side * side), side * side)
    ends = rng.choice([None, (name[0], rng.choice(name[-side:]))])
    return unweighted(
        [(name[a], name[b]) for a, b in grid(side)],
        cycles=not ends,
        ends=ends,
        required=frozenset(rng.sample(name, rng.choice([0, 0, 2, len(name)]))),
        max_length=rng.choice([None, rng.randint(4, len(name))]),
        by_length=rng.random() < 0.5,
    )


@pytest.mark.parametrize("engine", [None, *sorted(set(ENGINES["paths"]) - PARTIAL)])
def test_engines_agree_with_brute_force(engine):
    for seed in range(150):
        check(random_routes(random.Random(seed)), engine)


def test_the_grid_engine_agrees_with_brute_force():
    assert sum(ran(grid_routes(random.Random(seed)), "path-grid") for seed in range(150)) == 150


def test_halves_agree_with_brute_force_or_refuse():
    checked = 0
    for seed in range(150):
        with suppress(LimitError):
            checked += ran(random_routes(random.Random(seed)), "path-halves")
    assert checked > 70


def test_a_row_of_triangles_needs_no_engine():
    edges = [edge for v in range(0, 2000, 2) for edge in combinations(range(v, v + 3), 2)]
    routes = unweighted(edges, ends=(0, 2000))
    assert run(routes).count == 2**1000
    limited = run(replace(routes, max_length=1002, by_length=True))
    assert limited.by_length[1000:] == [1, 1000, comb(1000, 2)]
    assert limited.engine == "acyclic"
    cycles = run(unweighted(edges, cycles=True))
    assert (cycles.count, cycles.engine) == (1000, "reductions")


def test_a_long_ring_is_contracted():
    ring = [*pairwise(range(10_000)), (9999, 0)]
    tally = run(unweighted(ring, cycles=True, by_length=True))
    assert (tally.by_length, tally.engine) == ([0] * 10_000 + [1], "reductions")


@pytest.mark.parametrize("variant", [{"directed": True}, {"max_length": 98}])
def test_monotone_paths_in_a_wide_grid_are_counted_directly(variant):
    tally = run(unweighted(grid(50), ends=(0, 2499), **variant))
    assert (tally.count, tally.engine) == (comb(98, 49), "acyclic")


def test_narrow_graphs_are_swept_and_dense_ones_searched():
    narrow = run(unweighted(grid(8), ends=(0, 63)))
    assert (narrow.count, narrow.engine) == (789360053252, "path-grid")
    assert run(unweighted([*grid(8), (0, 9)], ends=(0, 63))).engine == "path-frontier"
    dense = run(unweighted(list(combinations(range(15), 2)), ends=(0, 1)))
    assert (dense.count, dense.engine) == (16926797486, "path-search")


def test_a_limit_on_length_brings_in_other_engines():
    long = unweighted(grid(12), ends=(0, 143), max_length=70)
    assert run(long).engine == "path-grid"
    rng = random.Random(0)
    edges = [edge for edge in combinations(range(50), 2) if rng.random() < 0.25]
    short = unweighted(edges, ends=(0, 1), max_length=9)
    assert run(short).engine == "path-halves"


def test_a_graph_too_wide_for_the_memory_says_so():
    with pytest.raises(LimitError, match="memory"):
        run(unweighted(grid(24), ends=(0, 575)), memory=2**24)


@pytest.mark.parametrize("size", [2, 3, 4])
def test_a_long_chain_of_cliques(size):
    links, step = 400, size - 1
    pairs = [(a, b) for a in range(size) for b in range(a)]
    edges = [(k * step + a, k * step + b) for k in range(links) for a, b in pairs]
    chain = NumberedPaths(links * step + 1, edges, [1] * len(edges), ends=(0, links * step))
    ways, cycles = {2: (1, 0), 3: (2, 1), 4: (5, 7)}[size]
    assert run(chain, None).count == ways**links
    assert run(replace(chain, ends=None, cycles=True), None).count == cycles * links
    assert run(replace(chain, max_length=links + 1), None).count == 1 + links * (size - 2)
    assert run(replace(chain, max_length=links - 1), None).count == 0
