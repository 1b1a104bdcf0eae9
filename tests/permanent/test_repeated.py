"""Repeated rows and columns, exactly."""

from fractions import Fraction
from itertools import permutations
from math import comb, factorial, prod
from random import Random

import pytest

import symcount
from symcount._native.repeated import vector_paths
from symcount.engines.permanent import repeated
from symcount.engines.permanent.normal_form import as_matrix
from symcount.support.limits import Budget


def expanded(rng, height, width, kinds, entries):
    core = [[rng.choice(entries) for _ in range(kinds[1])] for _ in range(kinds[0])]
    columns = [rng.randrange(kinds[1]) for _ in range(width)]
    return [[row[j] for j in columns] for row in rng.choices(core, k=height)]


def test_small_matrices_agree_with_the_definition():
    rng = Random(1)
    for _ in range(80):
        width = rng.randint(1, 6)
        height, kinds = rng.randint(1, width), (rng.randint(1, 5), rng.randint(1, 5))
        matrix = expanded(rng, height, width, kinds, [0, 1, -2, Fraction(3, 7), 10**20])
        if rng.random() < 0.5:  # One entry away from a repeat.
            matrix[0][0] += 1
        ways = permutations(range(width), height)
        expected = sum(prod(row[j] for row, j in zip(matrix, way, strict=True)) for way in ways)
        assert symcount.permanent(matrix, engine="glynn-repeated") == expected


@pytest.mark.parametrize("path", vector_paths())
@pytest.mark.parametrize("kinds", [(7, 18), (18, 7), (12, 12), (40, 40)])
def test_each_path_agrees_with_glynn(path, kinds):
    matrix = expanded(Random(2), 17, 18, kinds, range(-999, 999))
    _, normal = as_matrix(symcount.Permanent(matrix)._structure())
    count = repeated.prepare(normal, Budget(), path=path).run(Budget()).count
    assert count == symcount.permanent(matrix, engine="glynn")


def test_the_planner_finds_repeats_beyond_64_columns():
    m = 50
    matrix = [[2] * m + [-3] * m] * m + [[5] * m + [7] * m] * m
    ways = sum(comb(m, k) ** 2 * 14**k * (-15) ** (m - k) for k in range(m + 1))
    result = symcount.run(symcount.Permanent(matrix))
    assert (result.count, result.parts[0].engine) == (factorial(m) ** 2 * ways, "glynn-repeated")
