"""The reductions and the choice of engine, through the public interface."""

import random
from fractions import Fraction
from math import factorial

import pytest
from slow_counts import permanent

import symcount
from symcount.engines.registry import ENGINES


def random_matrix(rng, most):
    height = rng.randint(1, most)
    width, density = height + rng.choice((0, 0, 1, 3)), rng.choice((0.2, 0.35, 0.5, 0.9))
    values = rng.choice([(1,), (1, -1), (1, 2, -3, Fraction(2, 7), 10**25)])
    return [
        [rng.choice(values) * (rng.random() < density) for _ in range(width)] for _ in range(height)
    ]


def test_default(any_seed):
    rng = random.Random(any_seed)
    for _ in range(60):
        matrix = random_matrix(rng, 9)
        assert symcount.permanent(matrix) == permanent(matrix)
        assert symcount.permanent(zip(*matrix, strict=True)) == permanent(matrix)


@pytest.mark.parametrize("engine", [name for name in ENGINES["permanent"] if name != "planar"])
def test_named_engine(engine, any_seed):
    matrix = random_matrix(random.Random(any_seed), 6)
    result = symcount.run(symcount.Permanent(matrix), engine=engine)
    assert (result.count, result.parts[0].engine) == (permanent(matrix), engine)


def engine_for(matrix):
    return symcount.run(symcount.Permanent(matrix)).parts[0].engine


def test_each_kind_finds_its_engine():
    rng = random.Random(1)
    assert engine_for([[i != j for j in range(60)] for i in range(60)]) == "base-sparse"
    assert engine_for([[abs(i - j) < 3 for j in range(90)] for i in range(90)]) == "frontier"
    assert engine_for([[rng.random() < 0.5 for _ in range(20)] for _ in range(20)]) == "glynn"
    assert engine_for([[i <= j + 1 for j in range(90)] for i in range(90)]) == "reductions"


def test_block_triangular_matrices_fall_apart():
    rng = random.Random(1)
    matrix = [
        [j // 5 == i // 5 or (j > i and rng.random() < 0.5) for j in range(100)] for i in range(100)
    ]
    assert symcount.permanent(matrix) == factorial(5) ** 20
