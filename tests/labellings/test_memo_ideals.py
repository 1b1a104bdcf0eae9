"""The search over components, from each end, against a plain recursion and against the sweep."""

import random
from itertools import combinations
from math import factorial

import pytest
from labellings.test_ideals import by_recursion, covers

from symcount._native import extensions, memo_ideals
from symcount.engines.labelling import ideals, plan
from symcount.engines.labelling.memo_ideals import prepare, upper_bound
from symcount.engines.labelling.outline import outline
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget, OutOfMemory, OutOfWork


def random_arcs(size, chance, reach, seed):
    rng = random.Random(seed)
    pairs = combinations(range(size), 2)
    return [(low, high) for low, high in pairs if high - low <= reach and rng.random() < chance]


def count(engine, size, arcs):
    return engine(NumberedLabelling(size, arcs, size), Budget()).run(Budget()).count


@pytest.mark.parametrize("chance", [0.1, 0.2, 0.35, 0.6])
def test_small_orders_from_each_end(chance):
    for seed in range(130):
        size = seed % 13
        arcs = random_arcs(size, chance, size, seed)
        expected = by_recursion(size, arcs)
        for way in (1, -1):
            shape, factor = outline(*covers(size, arcs)[::way], with_sources=True)
            found, _ = memo_ideals.count(shape, 64, Budget())
            assert found * factor == expected
            assert found <= upper_bound(shape)


@pytest.mark.parametrize("size", [40, 58, 64, 65, 72, 128, 129, 200])
def test_each_width_agrees_with_the_sweep(size):
    for seed in range(3):
        arcs = random_arcs(size, 0.4, 8, seed)
        assert count(prepare, size, arcs) == count(ideals.prepare, size, arcs)


@pytest.mark.parametrize("side", [10, 25, 32, 70])
def test_factors_beyond_a_word(side):
    arcs = [(low, side + high) for low in range(side) for high in range(side)]
    assert count(prepare, 2 * side, arcs) == factorial(side) ** 2


SPARSE = NumberedLabelling(44, random_arcs(44, 0.11, 44, seed=1), 44)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_sparse_orders_take_this_route(threads):
    tally = plan.prepare(SPARSE, None, Budget()).run(Budget(threads=threads))
    assert (tally.count, tally.engine) == (count(ideals.prepare, 44, SPARSE.arcs), "memo-ideals")


@pytest.mark.parametrize(("size", "seed"), [(130, 2), (200, 0)])
def test_long_sparse_orders_take_this_route(size, seed):
    arcs = random_arcs(size, 0.35, 6, seed)
    job = plan.prepare(NumberedLabelling(size, arcs, size), None, Budget())
    assert job.engine == "memo-ideals"
    assert job.run(Budget()).count == count(ideals.prepare, size, arcs)


def test_the_estimate_sees_components():
    """Four chains of 30 above one element have 31^4 ideals, but few connected sets."""
    firsts = range(1, 121, 30)
    below = [[], *([0] if element in firsts else [element - 1] for element in range(1, 121))]
    shape = 0, 121, below, [1] * 121
    assert extensions.estimate_connected(shape, 32, Budget())[0] == pytest.approx(121, rel=0.3)
    assert extensions.estimate(shape, 32, Budget())[0] == pytest.approx(31**4, rel=0.5)


def test_limits():
    job = prepare(SPARSE, Budget())
    with pytest.raises(OutOfWork):
        job.run(Budget().bounded(1000))
    with pytest.raises(OutOfMemory):
        job.run(Budget(memory=100_000))
