"""The estimators and bounds for permanents, against exact counts."""

from fractions import Fraction
from math import factorial
from random import Random

import pytest

import symcount
from symcount.engines.estimates.acceptance import chances
from symcount.engines.estimates.estimator import bits
from symcount.engines.estimates.matchings import recipes
from symcount.engines.estimates.permanents import Block, factors
from symcount.engines.estimates.scaling import Scaling
from symcount.engines.permanent import plan
from symcount.engines.permanent.matrix import Matrix
from symcount.structures import Matchings
from symcount.support.limits import Budget

WEIGHTS = {
    "ones": lambda rng: 1,
    "small": lambda rng: rng.randint(1, 9),
    "skewed": lambda rng: 2 ** rng.randrange(40),
    "vast": lambda rng: 2 ** rng.randrange(1200),
}


def blocks(kind, count):
    """Square and wide ones, with their values."""
    rng = Random(kind)
    while count:
        height, density = rng.randint(3, 8), rng.uniform(0.4, 1)
        columns, weight = range(height + rng.choice([0, 0, 1, 4])), WEIGHTS[kind]
        rows = [{j: weight(rng) for j in columns if rng.random() < density} for _ in range(height)]
        matrix = Matrix(rows, [weight(rng) * (rng.random() < 0.8) for _ in columns])
        for block in plan.reduce(matrix, Budget())[1][:1]:
            if value := plan.of_block(block, Budget()).count(Budget()):
                count -= 1
                yield block, value


@pytest.mark.parametrize("kind", WEIGHTS)
def test_bounds_hold_and_particles_agree(kind):
    for block, value in blocks(kind, 6):
        scaling = Scaling(block, Budget())
        assert 0 < scaling.at_least(Budget()) <= value <= scaling.at_most()
        for recipe in recipes(scaling):
            (run,) = recipe(Budget()).runs(8000, [1], Budget())
            assert run == pytest.approx(bits(value), abs=0.1)


def test_bounds_are_tight_on_a_full_matrix():
    scaling = Scaling(Matrix([dict.fromkeys(range(30), 1)] * 30, [0] * 30), Budget())
    assert factorial(30) <= scaling.at_most() < 1.001 * factorial(30)
    assert factorial(30) / 30 < scaling.at_least(Budget()) <= factorial(30)


def test_columns_that_cannot_all_be_taken_make_the_count_zero():
    rows = [dict.fromkeys(range(25), 1)] * 20
    assert 0 in factors(Matchings(rows, [0] * 20, [0] * 21 + [1] * 4), Budget())


def test_chances_hold_whenever_the_trials_stop():
    rng, misses = Random(1), 0
    for _ in range(60):
        successes, missed = 0, False
        for trials in range(10, 400, 10):
            successes += sum(rng.random() < 0.1 for _ in range(10))
            low, high = chances(successes, trials, 0.1)
            missed |= not low <= 0.1 <= high
        misses += missed
    assert misses <= 6


def test_a_dense_matrix_gets_a_proof():
    derangements = sum((-1) ** k * factorial(40) // factorial(k) for k in range(41))
    rows = [{j: 1 for j in range(40) if j != i} for i in range(40)]
    block, rng = Block(Matrix(rows, [0] * 40), Budget()), Random(1)
    for _ in range(3):
        block.refine(0.1, 0.05, rng, Budget())
    low, _, high, proven = block.interval(0.05)
    assert proven
    assert low <= derangements <= high < 1.2 * low


def test_a_sparse_matrix_repeats_on_any_number_of_threads():
    rng = Random(1)
    rows = [{i, *rng.sample(range(80), 5)} for i in range(80)]
    matrix = symcount.Permanent([[Fraction(j in row, 2) for j in range(80)] for row in rows])
    one, two = (symcount.estimate(matrix, 0.3, seed=1, threads=n) for n in (1, 2))
    assert one == two
    assert one.kind == "statistical"
    assert one.at_least < one.low < one.high < min(one.at_most, 2 * one.low)
