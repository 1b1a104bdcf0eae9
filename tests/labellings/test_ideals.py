"""The sweep over ideals, from each end and with and without holes, against a plain recursion."""

import random
from functools import cache
from itertools import combinations, product
from math import comb, factorial, prod

import pytest

from symcount._native import extensions
from symcount.engines.labelling.hasse import ascending, covering_arcs, neighbours
from symcount.engines.labelling.ideals import prepare
from symcount.engines.labelling.outline import outline
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget, OutOfMemory, OutOfWork


def by_recursion(size, arcs):
    below = [sum({1 << low for low, high in arcs if high == v}) for v in range(size)]

    @cache
    def count(left):
        minimal = [v for v in range(size) if left >> v & 1 and not left & below[v]]
        return sum(count(left ^ 1 << v) for v in minimal) if left else 1

    return count(2**size - 1)


def covers(size, arcs):
    return neighbours(
        size, covering_arcs(size, ascending(NumberedLabelling(size, arcs, size)).arcs, Budget())
    )


def by_each_plan(size, arcs):
    ends = covers(size, arcs)
    plans = [outline(*ends[::way], holes) for way, holes in product((1, -1), (False, True))]
    return {extensions.count(shape, 2, Budget())[0] * factor for shape, factor in plans}


def job(size, arcs):
    return prepare(NumberedLabelling(size, arcs, size), Budget())


def two_levels(side, chance, seed):
    rng = random.Random(seed)
    pairs = product(range(side), range(side, 2 * side))
    return 2 * side, [pair for pair in pairs if rng.random() < chance]


def grid(width, height):
    size = width * height
    across = [(v, v + 1) for v in range(size) if (v + 1) % width]
    return size, across + [(v, v + width) for v in range(size - width)]


@pytest.mark.parametrize("chance", [0.08, 0.15, 0.3, 0.6])
def test_small_orders(chance):
    for seed in range(104):
        rng = random.Random(seed)
        size = seed % 13
        pairs = combinations(rng.sample(range(size), size), 2)
        arcs = [pair for pair in pairs if rng.random() < chance]
        arcs += arcs[:2]
        expected = by_recursion(size, arcs)
        assert by_each_plan(size, arcs) == {expected}
        assert job(size, arcs).run(Budget()).count == expected


@pytest.mark.parametrize("size", [*range(61, 68), *range(125, 131), 140])
def test_long_orders_across_word_boundaries(size):
    rng = random.Random(size)
    pairs = combinations(range(size - 3), 2)
    arcs = [(a, b) for a, b in pairs if b - a > 5 or rng.random() < 0.3]
    arcs += [(size - 1, 30), (size - 1, 40), (size - 2, 20), (25, size - 3)]
    assert by_each_plan(size, arcs) == {by_recursion(size, arcs)}


def test_moves_with_factors_beyond_a_word():
    assert by_each_plan(*two_levels(70, 1, seed=0)) == {factorial(70) ** 2}


def test_trees_at_the_top_take_no_states():
    size = 255
    tally = job(size, [((v - 1) // 2, v) for v in range(1, size)]).run(Budget())
    assert tally.count == factorial(size) // prod((2 ** (8 - d) - 1) ** 2**d for d in range(8))
    assert tally.details["states"] < 10


def test_two_rows_give_a_catalan_number():
    assert job(*grid(150, 2)).run(Budget()).count == comb(300, 150) // 151


def test_holes_spare_the_subsets_of_a_level():
    assert job(*two_levels(22, 0.3, seed=1)).run(Budget()).details["states"] < 2**22 / 10


def test_threads_agree_with_the_hook_formula():
    hooks = prod(row + column + 1 for row, column in product(range(10), repeat=2))
    assert job(*grid(10, 10)).run(Budget(threads=3)).count == factorial(100) // hooks


def test_the_estimate_is_near_the_number_of_ideals():
    shape, _ = outline(*covers(*grid(10, 10)), with_sources=False)
    assert 1 / 3 < extensions.estimate(shape, 100, Budget())[0] / comb(20, 10) < 3


@pytest.mark.parametrize(
    ("budget", "error"), [(Budget(work=10**5), OutOfWork), (Budget(memory=2**20), OutOfMemory)]
)
def test_limits(budget, error):
    with pytest.raises(error):
        job(*grid(11, 11)).run(budget)
