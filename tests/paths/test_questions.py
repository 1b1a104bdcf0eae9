"""Each engine that compiles paths, and the plan among them, against brute force."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import prod, sqrt

import pytest
import slow_paths

import symcount
from symcount.engines.paths import acyclic, compiling, frontier, halves, kept_search
from symcount.engines.paths.chains import without_chains
from symcount.engines.paths.reductions import pruned
from symcount.engines.paths.tracing import traced
from symcount.engines.solved import against_recounting
from symcount.plan.spaces.paths import PathSpace
from symcount.structures import NumberedPaths
from symcount.support.limits import Budget

WEIGHTS = [[1], [1], [0, 1, 2, 3], [-2, -1, 1, 5], [1, 2**70], [Fraction(1, 2), Fraction(4, 3), 1]]


def random_paths(rng):
    shape = slow_paths.random_problem(rng)
    edges = list(shape.edges)
    if shape.directed and rng.random() < 0.3:
        edges = [tuple(sorted(edge)) for edge in edges]
    edges += [(v, v) for v in range(shape.vertices) if rng.random() < 0.1]
    weights = rng.choices(rng.choice(WEIGHTS), k=len(edges))
    kind = shape.directed, shape.cycles, shape.ends, shape.required, shape.max_length
    return NumberedPaths(shape.vertices, edges, weights, *kind)


def weighed(paths):
    """The weight of each solution, unless that is 0."""
    found = {}
    for edges in slow_paths.solutions(paths):
        visited = {vertex for edge in edges for vertex in paths.edges[edge]}
        if paths.required <= visited and (
            paths.max_length is None or len(edges) <= paths.max_length
        ):
            found[edges] = prod(paths.weights[edge] for edge in edges)
    return {edges: weight for edges, weight in found.items() if weight}


def by_plan(paths, _):
    return compiling.solve(paths, against_recounting(1000, Budget()), Budget())


def by_frontier(paths, rng):
    problem = without_chains(pruned(traced(paths)))
    order = rng.sample(range(problem.vertices), problem.vertices)
    prune = problem.max_length is not None and rng.random() < 0.7
    return frontier.keep(problem, order, prune, Budget()).solved


def by_search(paths, _):
    return kept_search.compiler(traced(paths)).run(Budget()).solved


def by_acyclic(paths, _):
    job = acyclic.compiler(pruned(traced(paths)))
    return job and job.run(Budget()).solved


@pytest.mark.parametrize(
    ("solve", "least"), [(by_plan, 200), (by_frontier, 200), (by_search, 200), (by_acyclic, 25)]
)
def test_answers_agree_with_brute_force(solve, least):
    rng, checked, misfit, freedom = random.Random(1), 0, 0.0, 0
    for _ in range(500):
        paths = random_paths(rng)
        expected = weighed(paths)
        total = sum(expected.values())
        if not total or not (solved := solve(paths, rng)):
            continue
        checked += 1
        shares = solved.shares(Budget())
        for edge in range(len(paths.edges)):
            through = sum(weight for edges, weight in expected.items() if edge in edges)
            assert shares.get(edge, 0) == Fraction(through, total), paths
        if min(paths.weights) < 0:
            continue
        listed = [tuple(sorted(made)) for made in solved.listing(Budget())]
        assert sorted(listed) == sorted(tuple(sorted(edges)) for edges in expected), paths
        if 300 * min(expected.values()) >= 5 * total:
            drawn = Counter(map(frozenset, solved.samples(300, rng, Budget())))
            assert drawn.keys() <= expected.keys()
            due = {edges: float(300 * weight / total) for edges, weight in expected.items()}
            misfit += sum((drawn[edges] - mean) ** 2 / mean for edges, mean in due.items())
            freedom += len(due) - 1
    assert checked >= least
    assert abs(misfit - freedom) < 4 * sqrt(2 * freedom)


def test_the_shares_by_halves_agree_with_brute_force():
    rng, checked = random.Random(2), 0
    for _ in range(1200):
        paths = random_paths(rng)
        if not (gradient := halves.shares(traced(paths), Budget())):
            continue
        expected = weighed(paths)
        if not (total := sum(expected.values())):
            continue
        checked += 1
        shares = gradient.find(Budget())
        for edge in range(len(paths.edges)):
            through = sum(weight for edges, weight in expected.items() if edge in edges)
            assert shares.get(edge, 0) == Fraction(through, total), paths
    assert checked >= 150


@pytest.mark.parametrize(("size", "degree", "limit"), [(18, 7, 11), (80, 5, 11), (150, 6, 9)])
def test_large_families_of_halves_agree_with_the_search(size, degree, limit):
    rng = random.Random(size)
    edges = rng.sample(list(combinations(range(size), 2)), size * degree // 2)
    weights = rng.choices([1, 1, 2], k=len(edges))
    paths = NumberedPaths(size, edges, weights, ends=(0, 1), max_length=limit)
    shares = halves.shares(traced(paths), Budget()).find(Budget(2))
    used = {edge: share for edge, share in shares.items() if share}
    assert used
    assert used == by_search(paths, None).shares(Budget())


def ladder(rungs):
    rails = [(v, v + 2) for v in range(2 * rungs - 2)]
    return rails + [(v, v + 1) for v in range(0, 2 * rungs, 2)]


@pytest.mark.parametrize("rungs", [32, 50, 130, 200])
def test_the_search_agrees_with_the_frontier_for_each_size_of_set(rungs):
    edges = ladder(rungs)
    paths = NumberedPaths(2 * rungs, edges, [1] * len(edges), max_length=3)
    problem = traced(paths)
    swept = frontier.keep(problem, list(range(problem.vertices)), True, Budget()).solved
    assert by_search(paths, None).shares(Budget()) == swept.shares(Budget())


@pytest.mark.parametrize("width", [14, 30, 60])
def test_the_frontier_is_kept_for_each_size_of_key(width):
    edges = [(end, v) for v in range(2, width + 2) for end in (0, 1)]
    paths = NumberedPaths(width + 2, edges, [1] * len(edges), ends=(0, 1))
    solved = frontier.keep(traced(paths), list(range(width + 2)), False, Budget()).solved
    assert solved.shares(Budget()) == dict.fromkeys(range(2 * width), Fraction(1, width))


def test_a_chain_of_blocks_shares_its_limit():
    blocks = 60
    edges = [e for v in range(0, 2 * blocks, 2) for e in combinations(range(v, v + 3), 2)]
    paths = NumberedPaths(2 * blocks + 1, edges, [1] * len(edges), ends=(0, 2 * blocks))
    assert set(by_plan(paths, None).shares(Budget()).values()) == {Fraction(1, 2)}
    shares = by_plan(replace(paths, max_length=blocks + 2), None).shares(Budget())
    assert shares[0] == Fraction(blocks, 1 + blocks + blocks * (blocks - 1) // 2)


def test_a_grid_is_not_recounted(monkeypatch):
    monkeypatch.setattr(PathSpace, "weight_with", None)
    edges = [(v, v + 1) for v in range(49) if v % 7 < 6] + [(v, v + 7) for v in range(42)]
    one, two = (symcount.compile(symcount.Paths(edges, 0, 48), threads=n) for n in (1, 2))
    assert one.marginals()[0, 1] == Fraction(1, 2)
    assert one.sample(20, seed=3) == two.sample(20, seed=3)


@pytest.mark.parametrize("compiles", [False, True])
def test_twins_share_their_marginals(compiles, monkeypatch):
    if not compiles:
        monkeypatch.delattr(PathSpace, "compile")
    rng, checked = random.Random(1), 0
    for _ in range(15):
        edges = rng.sample(list(combinations(range(6), 2)), rng.randint(13, 15))
        edges += [(rng.randrange(6), rng.randrange(6))] * rng.randint(0, 1)
        weights = [1] * (len(edges) - 1) + [rng.choice((1, 1, 0, -2, Fraction(1, 2)))]
        cycles, ends = rng.choice([(True, None), (False, None), (False, (0, 1))])
        required = frozenset(rng.sample(range(6), rng.randint(0, 1)))
        paths = NumberedPaths(6, edges, weights, False, cycles, ends, required, rng.randint(3, 6))
        expected = weighed(paths)
        if total := sum(expected.values()):
            space = PathSpace(paths, 0)
            for variable, share in space.shares(space.variables, Budget()).items():
                assert share * total == sum(
                    w for made, w in expected.items() if variable - 1 in made
                )
            checked += 1
    assert checked >= 12
