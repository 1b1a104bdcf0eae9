"""Halves agree with brute force and with the search, or else decline."""

import random
from dataclasses import replace
from itertools import combinations, permutations
from math import inf, perm

import pytest
import slow_paths

from symcount.engines.paths import halves, search
from symcount.engines.paths.problem import PathProblem
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfMemory, OutOfWork


def run(problem, engine=halves, **limits):
    return engine.prepare(problem, Budget()).run(Budget(**limits))


def complete(vertices, weight=1, **options):
    edges = list(combinations(range(vertices), 2))
    return PathProblem(vertices, edges, [weight] * len(edges), [1] * len(edges), **options)


def random_variant(rng, vertices, degree, limit):
    """With a clique, which has twins unless the weights or other edges tell them apart."""
    directed, cycles = rng.random() < 0.3, rng.random() < 0.2
    edges = [tuple(rng.sample(range(vertices), 2)) for _ in range(vertices * degree // 2)]
    edges += (permutations if directed else combinations)(range(6), 2)
    choices = rng.choice([[1], [1], [-1, 1], [-3, 2, 5]])
    return PathProblem(
        vertices,
        edges,
        [rng.choice(choices) for _ in edges],
        [1] * len(edges),
        directed,
        cycles,
        ends=None if cycles or rng.random() < 0.2 else (0, vertices - 1),
        max_length=limit,
        by_length=rng.random() < 0.5,
    )


def test_every_variant_agrees_with_brute_force():
    rng, taken = random.Random(1), 0
    for _ in range(600):
        problem = slow_paths.random_problem(rng)
        job = halves.prepare(problem, Budget())
        if job.cost < inf:
            taken += 1
            expected, tally = slow_paths.by_length(problem), job.run(Budget())
            assert tally.count == sum(expected), problem
            if problem.by_length:
                padding = [0] * (len(tally.by_length) - len(expected))
                assert list(tally.by_length) == expected + padding, problem
    assert taken > 250


@pytest.mark.parametrize(
    ("vertices", "degree", "limit", "seeds"),
    [
        (14, 7, 11, 30),
        (40, 6, 9, 10),
        (63, 9, 7, 4),
        (100, 8, 7, 3),
        (200, 4, 8, 3),
        (400, 3, 9, 3),
    ],
)
def test_large_families_agree_with_the_search(vertices, degree, limit, seeds):
    for seed in range(seeds):
        problem = random_variant(random.Random(seed), vertices, degree, limit)
        found, expected = run(problem, threads=2), run(problem, search)
        assert (found.count, found.by_length) == (expected.count, expected.by_length), seed


@pytest.mark.parametrize("weight", [1, -4000, 5000])
def test_counts_beyond_a_word(weight):
    expected = sum(perm(8, inner) * weight ** (inner + 1) for inner in range(8))
    assert run(complete(10, weight, ends=(0, 1), max_length=8)).count == expected


@pytest.mark.parametrize(
    "problem",
    [
        complete(10, 5200, ends=(0, 1), max_length=8),
        complete(3, 2**64, ends=(0, 1)),
        complete(5, cycles=True, required=frozenset(range(5))),
        replace(complete(3, ends=(0, 1)), vertices=800),
    ],
)
def test_declines_what_it_cannot_count(problem):
    assert halves.prepare(problem, Budget()).cost == inf
    with pytest.raises(LimitError, match="does not apply"):
        run(problem)


def test_limits_stop_the_halves():
    problem = complete(40, ends=(0, 1), max_length=20)
    with pytest.raises(OutOfWork):
        run(problem, work=10**6)
    with pytest.raises(OutOfMemory):
        run(problem, memory=2**22)
