import random
from dataclasses import replace
from itertools import combinations, permutations
from math import comb, factorial, perm

import pytest
import slow_paths

from symcount.engines.paths import search
from symcount.engines.paths.problem import PathProblem
from symcount.support.limits import Budget, OutOfMemory, OutOfWork


def plain(vertices, edges, **options):
    edges = list(edges)
    return PathProblem(vertices, edges, [1] * len(edges), [1] * len(edges), **options)


def complete(vertices, **options):
    return plain(vertices, combinations(range(vertices), 2), **options)


def dense(vertices, **options):
    rng = random.Random(vertices)
    edges = [edge for edge in combinations(range(vertices), 2) if rng.random() < 0.5]
    return plain(vertices, edges, **options)


def run(problem, **limits):
    return search.prepare(problem, Budget()).run(Budget(**limits))


def check(problem):
    expected, tally = slow_paths.by_length(problem), run(problem)
    assert tally.count == sum(expected), problem
    if problem.by_length:
        padding = [0] * (len(tally.by_length) - len(expected))
        assert list(tally.by_length) == expected + padding, problem


def with_twin(problem, rng):
    original, twin = rng.randrange(problem.vertices), problem.vertices
    rows = list(zip(problem.edges, problem.weights, problem.lengths, strict=True))
    rows += [
        (tuple(twin if end == original else end for end in edge), weight, length)
        for edge, weight, length in rows
        if original in edge
    ]
    rows += [((original, twin), 1, 1), ((twin, original), 1, 1)][: rng.randint(0, 2)]
    edges, weights, lengths = ([row[column] for row in rows] for column in range(3))
    return replace(problem, vertices=twin + 1, edges=edges, weights=weights, lengths=lengths)


def test_every_variant_agrees_with_brute_force():
    rng = random.Random(1)
    for _ in range(1000):
        check(slow_paths.random_problem(rng))


def test_twins_agree_with_brute_force():
    rng, checked = random.Random(2), 0
    for _ in range(1000):
        problem = slow_paths.random_problem(rng)
        if problem.vertices <= 5 and len(problem.edges) <= 7:
            check(with_twin(with_twin(problem, rng), rng))
            checked += 1
    assert checked > 400


def test_near_twins_agree_with_brute_force():
    rng = random.Random(3)
    for _ in range(60):
        directed, cycles = rng.random() < 0.3, rng.random() < 0.2
        pairs = (permutations if directed else combinations)(range(7 if directed else 8), 2)
        edges = [pair for pair in pairs if rng.random() < 0.75]
        ends = None if cycles or rng.random() < 0.15 else (0, 1)
        limit = rng.choice([None, 5, 6])
        check(plain(8, edges, directed=directed, cycles=cycles, ends=ends, max_length=limit))


@pytest.mark.parametrize("vertices", [62, 63, 64, 65, 66, 130, 330, 710])
def test_sets_of_every_width(vertices):
    rng = random.Random(vertices)
    ring = [(v, (v + 1) % vertices) for v in range(vertices)]
    chords = [tuple(rng.sample(range(vertices), 2)) for _ in range(4)]
    for limit in (None, vertices // 2):
        check(plain(vertices, ring + chords, ends=(0, 1), max_length=limit))
    assert run(plain(vertices, ring, max_length=9)).count == 9 * vertices
    assert run(plain(vertices, ring, cycles=True)).count == 1


def test_twins_make_complete_graphs_easy():
    tally = run(complete(40, ends=(0, 1)))
    assert tally.count == sum(perm(38, inner) for inner in range(39))
    assert tally.details["states"] < 200
    cycles = sum(comb(25, size) * factorial(size - 1) // 2 for size in range(3, 26))
    assert run(complete(25, cycles=True)).count == cycles


def test_threads_agree():
    problem = dense(17, by_length=True)
    assert run(problem, threads=3).by_length == run(problem).by_length


def test_limits_stop_the_search():
    with pytest.raises(OutOfWork):
        run(dense(40, ends=(0, 1)), work=10**6)
    with pytest.raises(OutOfMemory):
        run(dense(40, ends=(0, 1)), memory=2**22)
