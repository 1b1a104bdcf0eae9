"""The item sweep, and through it the layered engine, against brute force and closed forms."""

import random
from functools import cache
from math import comb, factorial, prod

import pytest

from symcount.engines.sweep import Option, Sweep
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfWork


def by_recursion(options, spare):
    @cache
    def count(items):
        if not items:
            return {0: 1}
        first = min(items)
        total = {}
        for covered, weight, degree in [Option((first,), spare[first]), *options]:
            if first in covered and items.issuperset(covered):
                for rest, ways in count(items.difference(covered)).items():
                    total[rest + degree] = total.get(rest + degree, 0) + weight * ways
        return total

    return {d: ways for d, ways in count(frozenset(range(len(spare)))).items() if ways}


def swept(options, spare, threads=1):
    coefficients = Sweep(options, spare).run(Budget(threads=threads)).coefficients
    return {degree: ways for degree, ways in enumerate(coefficients) if ways}


def complete(n, weight=1, degree=0):
    return [Option((i, n + j), weight, degree) for i in range(n) for j in range(n)]


@pytest.mark.parametrize(
    "weights",
    [[1], [-2, -1, 0, 1, 3], [2**63 - 1, -(2**63), 2**64, -(2**64), 2**128 - 1, 1], [-(3**900), 7]],
    ids=["ones", "signed", "word-edges", "huge"],
)
def test_agrees_with_recursion(weights):
    rng = random.Random(1)
    for _ in range(200):
        n, top = rng.randint(0, 10), rng.choice([0, 2])
        options = [
            Option(
                tuple(rng.sample(range(n), rng.randint(1, min(n, 4)))),
                rng.choice(weights),
                rng.randint(0, top),
            )
            for _ in range(rng.randint(0, 3 * n))
        ]
        spare = [rng.choice([0, 1, rng.choice(weights)]) for _ in range(n)]
        assert swept(options, spare) == by_recursion(options, spare)


def test_frontier_of_several_words():
    rng = random.Random(2)
    options = [Option(tuple(rng.sample(range(400), 8)), k + 2) for k in range(12)]
    options += [Option(tuple(range(k, k + 150)), -k) for k in range(1, 250, 40)]
    outcome = Sweep(options, [1] * 400).run(Budget())

    def packings(rest):
        if not rest:
            return 1
        apart = [option for option in rest[1:] if set(option.items).isdisjoint(rest[0].items)]
        return packings(rest[1:]) + rest[0].weight * packings(apart)

    assert outcome.frontier > 128
    assert outcome.coefficients == [packings(options)]


@pytest.mark.parametrize("threads", [1, 3])
def test_layers_of_many_buckets_and_waves(threads):
    assert swept(complete(21, weight=-5), [0] * 42, threads) == {0: factorial(21) * (-5) ** 21}


def test_large_layers_of_polynomials():
    rooks = {k: comb(14, k) ** 2 * factorial(k) * 99**k for k in range(15)}
    assert swept(complete(14, weight=99, degree=1), [1] * 28, threads=2) == rooks


def test_values_outgrow_the_chunks():
    spare = [(-3) ** (5000 + k) for k in range(30)]
    assert swept([], spare) == {0: prod(spare)}


def test_limits_stop_a_sweep():
    sweep = Sweep(complete(20), [0] * 40, left=20)
    with pytest.raises(LimitError, match="memory limit"):
        sweep.run(Budget(threads=2, memory=2**20))
    with pytest.raises(OutOfWork):
        sweep.run(Budget().bounded(10_000))


def test_an_attempt_that_cannot_finish_gives_up_early():
    """The work would last until the layers outgrew the memory."""
    with pytest.raises(OutOfWork):
        Sweep(complete(40), [0] * 80, left=40).run(Budget(memory=2**26).bounded(5e8))
