"""The sweep over a network, in any order and from either viewpoint."""

import random
from dataclasses import replace

import pytest
from networks import brute_force, random_network

import symcount
from symcount._native.constraint_sweep import Sweeper
from symcount.constraints.domain import Domain
from symcount.engines.constraints import sweep
from symcount.engines.constraints.orders import Orders
from symcount.engines.constraints.viewpoints import by_value
from symcount.structures.network import Group, Network, Sum, Table
from symcount.support.limits import Budget, OutOfWork


def swept(network, order=None, threads=1):
    return Sweeper(network).run(list(order or range(len(network.sizes))), Budget(threads))


@pytest.mark.parametrize("seed", range(8))
def test_any_order_gives_the_count(seed):
    rng, solvable = random.Random(seed), 0
    for _ in range(60):
        network = random_network(rng)
        variables = range(len(network.sizes))
        network = replace(network, derived=frozenset(rng.sample(variables, 2)))
        expected, orders = brute_force(network), Orders(network)
        (search := orders.search(lambda _: 0.0)).improve(Budget())
        shuffled = rng.sample(variables, len(variables))
        for order in [*orders.plain(), orders.of_vertices(search.order), shuffled]:
            assert sorted(order) == list(variables)
            assert swept(network, order)[0] == expected
        solvable += expected != 0
    assert solvable > 10


@pytest.mark.parametrize("seed", range(10))
def test_sums_too_large_for_an_automaton(seed):
    rng = random.Random(seed)
    terms = [[rng.randint(-1000, 1000) for _ in range(rng.randint(20, 70))] for _ in range(5)]
    terms = [tuple(rng.choice([term, sorted(term), sorted(term)[::-1]])) for term in terms]
    ways = {0: 1}
    for term in terms:
        before, ways = ways, {}
        for amount in term:
            for total, count in before.items():
                ways[total + amount] = ways.get(total + amount, 0) + count
    ends = sorted(rng.choices([min(ways), max(ways), *rng.sample(list(ways), 3)], k=4))
    allowed = Domain.spanning([tuple(ends[:2]), tuple(ends[2:])][: rng.randint(1, 2)])
    network = Network(list(map(len, terms)), [Sum(tuple(range(5)), terms, allowed.intervals)])
    assert swept(network)[0] == sum(count for total, count in ways.items() if total in allowed)


def test_by_value():
    rng, seen = random.Random(1), 0
    for _ in range(1500):
        network = random_network(rng)
        values = [rng.sample(range(size + 2), size) for size in network.sizes]
        if viewpoint := by_value(replace(network, values=values)):
            assert sweep.prepare(viewpoint[0], Budget()).run(Budget()).count == brute_force(network)
            if (seen := seen + 1) == 25:
                break
    assert seen == 25


def hertzsprung(n):
    apart = [(a, b) for a in range(n) for b in range(n) if abs(a - b) != 1]
    groups = [Group(tuple((v, x) for v in range(n)), True) for x in range(n)]
    return Network([n] * n, tables=[Table((v, v + 1), apart) for v in range(n - 1)], groups=groups)


def test_threads_share_large_layers():
    assert swept(hertzsprung(16), threads=2)[0] == 2_806_878_055_610


def test_a_hopeless_attempt_ends():
    with pytest.raises(OutOfWork):
        Sweeper(hertzsprung(40)).run(list(range(40)), Budget().bounded(1e7))


def test_keys_of_several_words():
    """Each of 70 variables differs from one that comes 70 places later."""
    differ = [(a, b) for a in range(3) for b in range(3) if a != b]
    follow = [Table((v, v + 1), [(a, a) for a in range(3)]) for v in range(69)]
    network = Network([3] * 140, tables=follow + [Table((v, v + 70), differ) for v in range(70)])
    assert swept(network) == (3 * 2**70, 3)


def test_a_projection_is_refused():
    network = replace(hertzsprung(4), auxiliary=frozenset([1]))
    with pytest.raises(symcount.LimitError, match="projection"):
        sweep.prepare(network, Budget())
