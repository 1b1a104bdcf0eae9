"""The engines for sparse and nearly sparse matrices, against the definition and closed forms."""

import random
from itertools import permutations
from math import factorial, inf, perm, prod

import pytest

from symcount.engines.permanent import base_sparse, frontier, tensor_tree
from symcount.engines.permanent.matrix import Matrix
from symcount.support.limits import Budget


def matrix_of(table, spare):
    return Matrix([{j: entry for j, entry in enumerate(row) if entry} for row in table], spare)


def by_definition(table, spare):
    return sum(
        prod(row[j] for row, j in zip(table, chosen, strict=True))
        * prod(weight for j, weight in enumerate(spare) if j not in chosen)
        for chosen in permutations(range(len(spare)), len(table))
    )


def tally(engine, matrix):
    return engine.prepare(matrix, Budget()).run(Budget())


def nearly_rank_one(rng, height, width, values, flips):
    scales = rng.choice([[1] * height, rng.choices(values, k=height)])
    base = rng.choice([[rng.choice(values)] * width, rng.choices(values, k=width)])
    table = [[scale * entry for entry in base] for scale in scales]
    for _ in range(flips if height else 0):
        table[rng.randrange(height)][rng.randrange(width)] = rng.choice(values)
    return table


@pytest.mark.parametrize("engine", [frontier, base_sparse, tensor_tree])
@pytest.mark.parametrize("values", [[0, 1, 1], [-3, -1, 0, 1, 2], [0, 1, -(2**63), 2**64, 7**50]])
def test_agrees_with_the_definition(engine, values):
    rng = random.Random(3)
    for _ in range(120):
        width = rng.randint(0, 6)
        height = rng.choice([width, rng.randint(0, width)])
        table = nearly_rank_one(rng, height, width, values, rng.choice([0, 3, 30]))
        spare = rng.choice([[rng.choice(values)] * width, rng.choices(values, k=width)])
        assert tally(engine, matrix_of(table, spare)).count == by_definition(table, spare)


def test_menage_numbers():
    n = 60
    table = [[int((j - i) % n > 1) for j in range(n)] for i in range(n)]
    touchard = sum(
        (-1) ** k * 2 * n * perm(2 * n - k, k) // factorial(k) // (2 * n - k) * factorial(n - k)
        for k in range(n + 1)
    )
    matrix = matrix_of(table, [0] * n)
    assert tally(base_sparse, matrix).count == touchard
    assert frontier.prepare(matrix, Budget()).cost == inf


def test_wide_ones():
    assert tally(base_sparse, matrix_of([[1] * 50] * 30, [1] * 50)).count == perm(50, 30)


def test_scaled_lines_are_seen_through():
    n = 30
    table = [[(i + 2) * (2 * j + 3) * (i != j) for j in range(n)] for i in range(n)]
    derangements = sum((-1) ** k * perm(n, n - k) for k in range(n + 1))
    result = tally(base_sparse, matrix_of(table, [0] * n))
    assert result.count == derangements * prod((i + 2) * (2 * i + 3) for i in range(n))
    assert result.details["exceptions"] == n


def test_long_shuffled_band():
    n = 3000
    name = random.Random(4).sample(range(n), n)
    rows = [{name[j]: 1 for j in range(max(0, i - 1), min(n, i + 2))} for i in name]
    previous, fibonacci = 1, 1
    for _ in range(n - 1):
        previous, fibonacci = fibonacci, previous + fibonacci
    matrix = Matrix(rows, [0] * n)
    result = tally(frontier, matrix)
    assert result.count == fibonacci
    assert result.details["frontier"] <= 4
    assert base_sparse.prepare(matrix, Budget()).cost == inf
