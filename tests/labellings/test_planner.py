"""The labelling planner, its reductions and its polynomial cases, against brute force."""

import random
from collections import Counter
from dataclasses import replace
from itertools import accumulate, combinations, pairwise, permutations
from math import comb, factorial, prod

import pytest

from symcount.engines.labelling import plan, trees, volumes
from symcount.engines.labelling.hasse import ascending
from symcount.engines.labelling.reductions import reduce
from symcount.engines.registry import ENGINES
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.errors import LimitError
from symcount.support.limits import Budget


def run(order, engine=None):
    job = plan.prepare(order, engine, Budget())
    tally = job.run(Budget())
    assert type(tally.count) is int
    return tally.count, tally.engine or job.engine


def by_enumeration(order):
    return sum(
        all(labels[low] < labels[high] for low, high in order.arcs)
        and all(mask >> label & 1 for mask, label in zip(order.allowed or (), labels, strict=False))
        for labels in permutations(range(order.labels), order.size)
    )


def by_ideals(order):
    below = [{low for low, high in order.arcs if high == e} for e in range(order.size)]
    layer = Counter([frozenset()])
    for label in range(order.labels):
        for ideal, ways in list(layer.items()):
            for element in set(range(order.size)) - ideal:
                allows = order.allowed is None or order.allowed[element] >> label & 1
                if allows and below[element] <= ideal:
                    layer[ideal | {element}] += ways
    return layer[frozenset(range(order.size))]


def random_order(rng, size, spare=0):
    chance = rng.choice([0.1, 0.25, 0.4, 0.6])
    pairs = combinations(rng.sample(range(size), size), 2)
    return NumberedLabelling(size, [arc for arc in pairs if rng.random() < chance], size + spare)


def with_allowed(rng, order):
    def some():
        low, high = sorted(rng.randrange(order.labels + 1) for _ in range(2))
        scattered = rng.getrandbits(order.labels) | rng.getrandbits(order.labels)
        return rng.choice([scattered, (2 << high) - (1 << low), *[(1 << order.labels) - 1] * 2])

    kinds = [some() for _ in range(rng.randint(1, 6))]
    return replace(order, allowed=[rng.choice(kinds) for _ in range(order.size)])


def fence(size):
    return [(i, i + 1)[:: -1 if i % 2 else 1] for i in range(size - 1)]


def zigzag(size):
    row = [1]
    for _ in range(size):
        row = [0, *accumulate(reversed(row))]
    return row[-1]


def test_small_orders_under_every_engine():
    rng = random.Random(1)
    for _ in range(60):
        order = random_order(rng, rng.randint(0, 5), rng.randint(0, 1))
        assert {run(order, e)[0] for e in [None, *ENGINES["labelling"]]} == {by_enumeration(order)}
        order = with_allowed(rng, order)
        assert {run(order, e)[0] for e in [None, "label-sweep"]} == {by_enumeration(order)}


def test_reductions_and_spanning_trees():
    rng = random.Random(2)
    for _ in range(300):
        order = random_order(rng, rng.randint(6, 11))
        assert run(order)[0] == run(order, "spanning-trees")[0] == by_ideals(order)


def test_spanning_trees_of_unreduced_diagrams():
    rng = random.Random(3)
    for _ in range(200):
        rank = rng.sample(range(9), 9)
        edges = {(rng.randrange(v), v) for v in range(1, 9)}
        edges |= set(rng.sample(list(combinations(range(9), 2)), rng.randint(0, 5)))
        order = NumberedLabelling(
            9, [tuple(sorted(edge, key=rank.__getitem__)) for edge in edges], 9
        )
        assert trees.prepare(order, Budget()).run(Budget()).count == by_ideals(order)


def test_allowed_labels():
    rng = random.Random(4)
    routes = set()
    for _ in range(800):
        order = with_allowed(rng, random_order(rng, rng.randint(2, 8), rng.randint(0, 4)))
        count, engine = run(order)
        assert count == by_ideals(order)
        routes.add(engine)
    assert {"reductions", "label-sweep"} < routes


@pytest.mark.parametrize("size", [63, 64, 65, 130])
def test_sweep_of_long_keys(size):
    arcs = [(i, i + 2) for i in range(size - 2)]
    order = NumberedLabelling(size, arcs, size + 1)
    assert run(order, "label-sweep") == ((size + 1) * comb(size, size // 2), "label-sweep")


@pytest.mark.parametrize("engine", [None, *ENGINES["labelling"]])
def test_cycles_and_too_few_labels(engine):
    for order in (
        NumberedLabelling(3, [(0, 1), (1, 2), (2, 0)], 3),
        NumberedLabelling(1, [(0, 0)], 1),
        NumberedLabelling(2, [], 1),
    ):
        assert run(order, engine)[0] == 0


def test_series_parallel_orders_need_no_engine():
    rng = random.Random(5)
    size = 10_000
    assert run(NumberedLabelling(size, list(pairwise(range(size))), size)) == (1, "reductions")
    arcs = [(rng.randrange(max(0, v - 20), v), v) for v in range(1, size)]
    hooks = [1] * size
    for parent, child in reversed(arcs):
        hooks[parent] += hooks[child]
    expected = factorial(size) // prod(hooks), "reductions"
    assert run(NumberedLabelling(size, arcs, size)) == expected
    assert run(NumberedLabelling(size, [arc[::-1] for arc in arcs], size)) == expected
    complete = [(a, b) for a in range(100) for b in range(100, 200)]
    assert run(NumberedLabelling(200, complete, 200)) == (factorial(100) ** 2, "reductions")


def test_series_cut():
    arcs = [*fence(4), *((a + 4, b + 4) for a, b in fence(4)), (1, 4), (1, 6), (3, 4), (3, 6)]
    factor, pieces = reduce(ascending(NumberedLabelling(8, arcs, 8)), Budget())
    assert (factor, [piece.size for piece in pieces]) == (1, [4, 4])


def test_fence_with_very_many_labels():
    count = zigzag(300) * comb(10**18, 300)
    assert run(NumberedLabelling(300, fence(300), 10**18)) == (count, "spanning-trees")


def test_crown():
    assert run(NumberedLabelling(200, [*fence(200), (0, 199)], 200)) == (
        100 * zigzag(199),
        "spanning-trees",
    )


def test_long_products_in_blocks(monkeypatch):
    monkeypatch.setattr(volumes, "_PACKED_BITS", 2**19)
    assert run(NumberedLabelling(501, fence(501), 501))[0] == zigzag(501)


def test_labels_that_the_arcs_rule_out_restrict_nothing():
    every = 2**60 - 1
    allowed = [every - 1 if element % 2 else every >> 1 for element in range(60)]
    assert run(NumberedLabelling(60, fence(60), 60, allowed)) == (zigzag(60), "spanning-trees")


def test_allowed_labels_without_arcs_are_a_permanent():
    order = NumberedLabelling(4, [], 4, [15 ^ 1 << element for element in range(4)])
    assert plan.prepare(order, None, Budget()).structure == "permanent"
    assert run(order)[0] == 9


def test_named_engine_refuses_allowed_labels():
    with pytest.raises(LimitError, match="label-sweep can"):
        run(NumberedLabelling(2, [(0, 1)], 3, [3, 6]), "spanning-trees")
