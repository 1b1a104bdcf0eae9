"""The dense engines against expansion by rows, and against closed forms where that is too slow."""

from collections import Counter
from math import factorial, inf, prod
from random import Random

import pytest

from symcount._native import glynn as kernel
from symcount.engines.permanent import glynn, ryser
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.modular import permanent_bits
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfWork

every_path = pytest.mark.parametrize("path", kernel.vector_paths())
both_engines = pytest.mark.parametrize("engine", [glynn, ryser])
RANGES = [(0, 1), (-1, 1), (-9, 9), (0, 10**6), (-(2**46), 2**46), (-(2**300), 2**300)]


def random_rows(seed, height, width, low, high):
    random = Random(seed)
    return [[random.randint(low, high) for _ in range(width)] for _ in range(height)]


def matrix_of(rows, spare=None):
    sparse = [{j: entry for j, entry in enumerate(row) if entry} for row in rows]
    return Matrix(sparse, spare or [1] * len(rows))


def expand(rows, spare=()):
    ways = {0: 1}
    for row in rows:
        longer = Counter()
        for used, weight in ways.items():
            for j, entry in enumerate(row):
                if not used >> j & 1:
                    longer[used | 1 << j] += weight * entry
        ways = longer
    return sum(
        weight * prod(left for j, left in enumerate(spare) if not used >> j & 1)
        for used, weight in ways.items()
    )


def tally(engine, matrix, budget=None, **options):
    budget = budget or Budget(threads=2)
    return engine.prepare(matrix, budget, **options).run(budget)


@both_engines
@pytest.mark.parametrize("entries", RANGES)
def test_square_matrices(engine, entries):
    for order in range(13):
        rows = random_rows(order, order, order, *entries)
        assert tally(engine, matrix_of(rows)).count == expand(rows)


@both_engines
def test_wide_matrices_with_spare_weights(engine):
    for height in range(10):
        *rows, spare = random_rows(height, height + 1, 10, -3, 3)
        assert tally(engine, matrix_of(rows, spare)).count == expand(rows, spare)


@every_path
@pytest.mark.parametrize("entries", RANGES[3:])
def test_residues(path, entries):
    rows = random_rows(1, 14, 14, *entries)
    result = tally(glynn, matrix_of(rows), path=path)
    assert result.count == expand(rows)
    assert result.details == {"method": "residues", "path": path}


@every_path
@pytest.mark.parametrize("bits", [100, 150, 200, 400])
def test_sieve_at_each_width(path, bits):
    for seed, entries in enumerate([(0, 1), (-1, 1), (-9, 9), (-9, -8), (9, 9), (0, 0)]):
        rows = random_rows(seed, 11 + seed % 3, 11 + seed % 3, *entries)
        assert kernel.sieve(rows, bits, path, Budget()) == expand(rows)


@every_path
@pytest.mark.parametrize("entries", [(0, 1), (-2, 2), (4, 6)])
def test_sieve_and_residues_agree_over_many_ranges(path, entries):
    rows, budget, modulus = random_rows(2, 21, 21, *entries), Budget(threads=3), 2**45 - 1
    count = kernel.sieve(rows, permanent_bits(rows), path, budget)
    [residue] = kernel.residues(rows, [modulus], path, budget)
    assert count != 0
    assert (count * 2**20 - residue) % modulus == 0


@every_path
def test_derangements_are_sieved(path):
    rows = [[int(i != j) for j in range(26)] for i in range(26)]
    result = tally(glynn, matrix_of(rows), path=path)
    assert result.count == sum((-1) ** k * factorial(26) // factorial(k) for k in range(27))
    assert result.details == {"method": "sieve", "path": path}


def test_sieve_beyond_one_vector_of_columns():
    blocks = [random_rows(seed, 11, 11, -1, 1) for seed in range(3)]
    rows = [
        [0] * 11 * k + row + [0] * 11 * (2 - k) for k, block in enumerate(blocks) for row in block
    ]
    result = tally(glynn, matrix_of(rows))
    assert result.count == prod(map(expand, blocks)) != 0
    assert result.details["method"] == "sieve"


def test_entries_of_a_thousand_bits():
    rows = random_rows(4, 8, 8, -(2**1000), 2**1000)
    assert tally(glynn, matrix_of(rows)).count == expand(rows)


@pytest.mark.parametrize("entry", [1, -7, 8, 2**50 // 17, -(2**50 // 17) - 1, 2**44, -(2**100)])
def test_constant_matrices_meet_the_bound(entry):
    assert tally(glynn, matrix_of([[entry] * 17] * 17)).count == factorial(17) * entry**17


@both_engines
@pytest.mark.parametrize("entries", [(0, 1), (0, 1000), (0, 2**100)])
def test_long_runs_show_progress_and_stop(engine, entries):
    def interrupt(done):
        if done > 0:
            raise KeyboardInterrupt

    matrix = matrix_of(random_rows(3, 48, 48, *entries))
    with pytest.raises(KeyboardInterrupt):
        tally(engine, matrix, Budget(threads=2, progress=interrupt))
    with pytest.raises(OutOfWork):
        tally(engine, matrix, Budget().bounded(1000))


@both_engines
def test_large_orders_are_refused(engine):
    job = engine.prepare(Matrix([{i: 1} for i in range(10_000)], [1] * 10_000), Budget())
    assert job.cost == inf
    with pytest.raises(LimitError, match="limit"):
        job.run(Budget())


def test_kernels_refuse_what_they_cannot_sum_exactly():
    with pytest.raises(ValueError, match="too heavy"):
        kernel.sieve([[8] * 16] * 16, 100, "portable", Budget())
    with pytest.raises(ValueError, match="too heavy"):
        kernel.residues([[2**48] * 8] * 8, [3], "portable", Budget())
    with pytest.raises(ValueError, match="no vector path"):
        kernel.residues([[1] * 8] * 8, [3], "abacus", Budget())
