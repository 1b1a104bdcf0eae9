"""Sweeps that sort interchangeable lanes, against brute force and against sweeps that do not."""

import random
from functools import cache
from itertools import combinations, product
from math import comb, factorial, prod

import pytest
from networks import brute_force, random_network
from symmetric_networks import bounded, random_margins, random_rows, random_values, spoilt

from symcount._native.constraint_sweep import Sweeper
from symcount.engines.constraints import sweep
from symcount.engines.constraints.orders import Orders
from symcount.engines.constraints.symmetries import sweeper
from symcount.engines.constraints.symmetries.disguises import with_lanes
from symcount.structures.network import Network, Table
from symcount.support.limits import Budget


@pytest.mark.parametrize("generate", [random_rows, random_values, random_margins])
def test_sorting_keeps_the_count(generate):
    budget, shrunk, tried = Budget(), 0, 0
    for seed in range(300):
        network = generate(rng := random.Random(seed))
        network = spoilt(network, rng) if seed % 2 else network
        if not (found := with_lanes(network)):
            continue
        variables = list(range(len(network.sizes)))
        shuffled = rng.sample(variables, len(variables))
        for order in [variables, shuffled, *Orders(network).across(found[1])]:
            count, states = Sweeper(*found).run(order, budget)
            expected, unsorted = Sweeper(network).run(order, budget)
            assert count == expected, seed
            shrunk += bool(count) and states < unsorted
        if prod(network.sizes) <= 300:
            assert count == brute_force(network), seed
            tried += 1
    assert shrunk > 80 and tried > 5


def test_accidental_symmetries_keep_the_count():
    checked = 0
    for seed in range(600):
        network = random_network(random.Random(seed))
        if max(network.sizes) < 10 and (found := with_lanes(network)):
            order = range(len(network.sizes))
            assert Sweeper(*found).run(list(order), Budget())[0] == brute_force(network), seed
            checked += 1
    assert checked > 20


@cache
def matrices(rows, columns):
    if not rows:
        return int(not any(columns))
    chosen = combinations([k for k, need in enumerate(columns) if need], rows[0])
    rests = (sorted(need - (k in some) for k, need in enumerate(columns)) for some in chosen)
    return sum(matrices(rows[1:], tuple(rest)) for rest in rests)


@pytest.mark.parametrize("margins", [(3,) * 10, (2, 2, 2, 3, 3, 3, 4, 4, 5, 5)])
def test_margins_take_few_states(margins):
    lines = [(range(10 * k, 10 * k + 10), total) for k, total in enumerate(margins)]
    lines += [(range(k, 100, 10), total) for k, total in enumerate(margins)]
    sums = [bounded(line, [(0, 1)] * 10, total, total) for line, total in lines]
    tally = sweep.prepare(Network([2] * 100, sums), Budget()).run(Budget())
    assert tally.count == matrices(margins, margins)
    assert tally.details["states"] < 5_000


@pytest.mark.parametrize("at_once", [0, 1])
def test_each_value_twice_and_never_side_by_side(monkeypatch, at_once):
    monkeypatch.setattr(sweeper, "_AT_ONCE", at_once)
    unequal = [pair for pair in product(range(16), repeat=2) if pair[0] != pair[1]]
    sums = [
        bounded(range(32), [tuple(int(x == k) for x in range(16))] * 32, 2, 2) for k in range(16)
    ]
    network = Network([16] * 32, sums, [Table((v, v + 1), unequal) for v in range(31)])
    tally = sweep.prepare(network, Budget()).run(Budget())
    terms = ((-1) ** k * comb(16, k) * factorial(32 - k) // 2 ** (16 - k) for k in range(17))
    assert tally.count == sum(terms)
    assert tally.details["states"] < 100
