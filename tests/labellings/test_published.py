"""The four algorithms of van Dongen's paper, and its rule for independent groups."""

import random
from itertools import combinations, permutations, product
from math import comb, factorial, prod

import pytest

from symcount.engines import registry
from symcount.engines.labelling.groups import Group, combine
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfMemory

MAC = ["mac-binary", "mac-alldifferent"]
FREQUENCY = ["frequency", "frequency-sets"]
ENGINES = MAC + FREQUENCY


def run(engine, order, **limits):
    budget = Budget(**limits)
    job = registry.named("labelling", engine, order, budget)
    assert (job.engine, job.cost) == (engine, None)
    return job.run(budget)


def brute_force(order):
    return sum(
        all(labels[a] < labels[b] for a, b in order.arcs)
        and all(bits >> label & 1 for bits, label in zip(order.allowed or (), labels, strict=False))
        for labels in permutations(range(order.labels), order.size)
    )


def count_by_ideals(size, arcs):
    below = [{a for a, b in arcs if b == element} for element in range(size)]
    layer = {frozenset(): 1}
    for _ in range(size):
        previous, layer = layer, {}
        for (ideal, count), element in product(previous.items(), range(size)):
            if element not in ideal and below[element] <= ideal:
                layer[ideal | {element}] = layer.get(ideal | {element}, 0) + count
    return sum(layer.values())


def random_arcs(rng, size):
    """Acyclic, over shuffled elements, with implied and repeated arcs."""
    density = rng.uniform(0.1, 0.7)
    arcs = [arc for arc in combinations(rng.sample(range(size), size), 2) if rng.random() < density]
    arcs += arcs[:2]
    return rng.sample(arcs, len(arcs))


def bipartite(side):
    return NumberedLabelling(2 * side, list(product(range(side), range(side, 2 * side))), 2 * side)


@pytest.mark.parametrize("engine", ENGINES)
def test_counts_with_any_number_of_labels(engine, any_seed):
    rng = random.Random(any_seed)
    for size in range(7):
        order = NumberedLabelling(
            size, random_arcs(rng, size), rng.randint(max(size - 1, 0), min(size + 2, 7))
        )
        assert run(engine, order).count == brute_force(order)


@pytest.mark.parametrize("engine", MAC)
def test_allowed_labels(engine, any_seed):
    rng = random.Random(any_seed)
    for size in 3 * [*range(1, 7)]:
        labels = rng.randint(size, 7)
        allowed = [rng.getrandbits(labels) | rng.getrandbits(labels) for _ in range(size)]
        order = NumberedLabelling(size, random_arcs(rng, size)[:3], labels, allowed)
        assert run(engine, order).count == brute_force(order)


@pytest.mark.parametrize("engine", FREQUENCY)
def test_larger_orders(engine, any_seed):
    rng = random.Random(any_seed)
    for size in range(7, 13):
        arcs = random_arcs(rng, size)
        assert run(engine, NumberedLabelling(size, arcs, size)).count == count_by_ideals(size, arcs)


def test_the_global_filter_leaves_no_dead_end(any_seed):
    rng = random.Random(any_seed)
    for labels in 5 * [6, 7, 8]:
        allowed = [sum(1 << k for k in rng.sample(range(labels), 3)) for _ in range(6)]
        tally = run("mac-alldifferent", NumberedLabelling(6, [], labels, allowed))
        assert tally.details["nodes"] == max(2 * tally.count - 1, 1)


def test_only_the_global_filter_sees_too_few_holes():
    pigeons = NumberedLabelling(5, [], 5, [0b1111] * 5)
    assert run("mac-alldifferent", pigeons).details["nodes"] == 1
    assert run("mac-binary", pigeons).details["nodes"] == 2 * factorial(4) - 1


def test_a_complete_bipartite_order_loses_a_level_at_once():
    tally = run("frequency-sets", bipartite(16))
    assert (tally.count, tally.details) == (factorial(16) ** 2, {"set_size": 16})


@pytest.mark.parametrize("engine", ENGINES)
def test_a_long_chain(engine):
    assert run(engine, NumberedLabelling(3000, [(k + 1, k) for k in range(2999)], 3000)).count == 1


@pytest.mark.parametrize("reach", [3, 10_000])
def test_large_trees_follow_the_hook_formula(reach):
    rng, size = random.Random(reach), 10_000
    arcs = [(rng.randrange(max(child - reach, 0), child), child) for child in range(1, size)]
    hooks = [1] * size
    for parent, child in reversed(arcs):
        hooks[parent] += hooks[child]
    assert run("frequency", NumberedLabelling(size, arcs, size)).count == factorial(size) // prod(
        hooks
    )


@pytest.mark.parametrize("engine", FREQUENCY)
def test_very_many_spare_labels(engine):
    assert run(engine, NumberedLabelling(3, [(0, 1), (0, 2)], 10**12)).count == 2 * comb(10**12, 3)


@pytest.mark.parametrize("engine", FREQUENCY)
def test_allowed_labels_are_refused(engine):
    with pytest.raises(LimitError, match=f"{engine} cannot .* allowed labels"):
        registry.named("labelling", engine, NumberedLabelling(2, [], 2, [0b01, 0b11]), Budget())


@pytest.mark.parametrize("engine", ENGINES)
def test_limits(engine):
    class Stop(Exception):
        pass

    ticks = iter(range(5000))

    def progress(_):
        if next(ticks, None) is None:
            raise Stop

    fence = NumberedLabelling(60, [(k, k + 1) if k % 2 else (k + 1, k) for k in range(59)], 60)
    with pytest.raises(Stop):
        run(engine, fence, progress=progress)
    with pytest.raises(OutOfMemory):
        run(engine, fence, memory=1000)


@pytest.mark.parametrize("values", range(4, 9))
def test_groups_under_any_comparisons(values):
    def peak(x, y, z):
        return (x < y) == (z < y)

    groups = [Group(3, sum(peak(*xs) for xs in permutations(range(3)))), Group(2, 1)]
    expected = sum(peak(x, y, z) and v < w for x, y, z, v, w in permutations(range(values), 5))
    assert combine(groups, values) == expected
