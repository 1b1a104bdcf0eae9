"""The search with propagation, against brute force and known counts."""

from dataclasses import replace
from itertools import combinations, pairwise, permutations, product
from random import Random

import pytest
from networks import brute_force, random_network, random_sum
from pretend_cluster import PretendCluster, split_everything

from symcount._native import constraint_search
from symcount.engines.constraints import search
from symcount.structures.network import Connected, Group, Network, Sum, Table
from symcount.structures.network import Test as Passing
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfMemory, OutOfWork

STRATEGIES = [(*choice, []) for choice in product(range(3), [False, True])]


def count(network, **limits):
    budget = Budget(**limits)
    return search.prepare(network, budget).run(budget).count


def counts_by_all_means(network, **limits):
    return {
        constraint_search.count(network, strategy, [[]], tasks, thorough, Budget(**limits))
        for strategy in STRATEGIES
        for tasks, thorough in [(1, False), (1, True), (5, True)]
    }


def all_different(variables, values):
    exact = len(variables) == values
    return [Group(tuple((v, x) for v in variables), exact) for x in range(values)]


def costas(n):
    sizes, sums, groups = [n] * n, [], all_different(range(n), n)
    terms = (tuple(range(n)), tuple(range(0, -n, -1)), tuple(range(1 - n, n)))
    for gap in range(1, n - 1):
        row = range(len(sizes), len(sizes) + n - gap)
        sizes += [2 * n - 1] * len(row)
        sums += [Sum((i, i + gap, d), terms, ((0, 0),)) for i, d in enumerate(row)]
        groups += all_different(row, 2 * n - 1)
    return Network(sizes, sums, groups=groups, derived=frozenset(range(n, len(sizes))))


def colourings(nodes, edges, colours):
    rows = [(a, b) for a, b in product(range(colours), repeat=2) if a != b]
    return Network([colours] * nodes, tables=[Table(edge, rows) for edge in edges])


def loose_network(rng):
    """Small enough for brute force, but with components and residual problems that recur."""
    sizes = [rng.choice([2, 2, 3]) for _ in range(10)]

    def scope(length):
        start = rng.randrange(len(sizes) - 3)
        return tuple(rng.sample(range(start, start + 4), length))

    def table(scope):
        rows = product(*(range(sizes[v]) for v in scope))
        return Table(scope, [row for row in rows if rng.random() < 0.85])

    auxiliary = frozenset(v for v in range(10) if rng.random() < 0.15)
    return Network(
        sizes,
        [random_sum(rng, sizes, rng.choice([scope(3), tuple(range(10))]))],
        [table(scope(rng.randint(2, 4))) for _ in range(4)],
        [
            Group(tuple((v, rng.randrange(sizes[v])) for v in scope(3)), rng.random() < 0.5)
            for _ in range(2)
        ],
        weights={v: [rng.randint(-2, 3) for _ in range(sizes[v])] for v in {2, 7} - auxiliary},
        auxiliary=auxiliary,
        derived=frozenset(rng.sample(range(10), 3)),
    )


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("projected", [False, True])
def test_random_networks_agree_with_brute_force(threads, projected):
    rng = Random(2 * threads + projected)
    for _ in range(120):
        network = random_network(rng, projected)
        network = replace(network, derived=frozenset(rng.sample(range(len(network.sizes)), 2)))
        found = counts_by_all_means(network, threads=threads) | {count(network, threads=threads)}
        assert found == {brute_force(network)}, network


def test_components_and_the_cache_agree_with_brute_force():
    rng = Random(1)
    for _ in range(40):
        network = loose_network(rng)
        assert counts_by_all_means(network, threads=2) == {brute_force(network)}, network


def test_branches_on_a_cluster_add_up(monkeypatch):
    split_everything(monkeypatch)
    rng, cluster = Random(2), PretendCluster(3)
    for _ in range(100):
        network = random_network(rng, projected=True)
        assert count(network, cluster=cluster) == brute_force(network), network
    assert count(costas(7), cluster=cluster) == 200
    assert cluster.finished > 100


def test_costas_arrays():
    assert counts_by_all_means(costas(7), threads=3) == {200}
    assert count(costas(9), threads=2) == 760


def differences(n, most):
    """Sequences of `n` different numbers up to `most`, with different absolute steps."""
    steps = range(n, 2 * n - 1)
    terms = (tuple(range(most + 1)), tuple(range(0, -most - 1, -1)), tuple(range(-most, most + 1)))
    groups = [
        Group(tuple((d, x) for d in steps for x in {most - size, most + size}), False)
        for size in range(most + 1)
    ]
    return Network(
        [most + 1] * n + [2 * most + 1] * (n - 1),
        [Sum((i, i + 1, d), terms, ((0, 0),)) for i, d in enumerate(steps)],
        groups=groups + [Group(g.choices, False) for g in all_different(range(n), most + 1)],
        derived=frozenset(steps),
    )


@pytest.mark.parametrize(("n", "most"), [(7, 6), (6, 6), (5, 3), (3, 40)])
def test_groups_are_taken_as_exact_only_where_they_are(n, most):
    rows = permutations(range(most + 1), n)
    expected = sum(len({abs(a - b) for a, b in pairwise(row)}) == n - 1 for row in rows)
    assert counts_by_all_means(differences(n, most), threads=2) == {expected}


def test_a_strategy_that_overruns_makes_way(monkeypatch):
    monkeypatch.setattr(search, "_OVERRUN", 0.3)
    monkeypatch.setattr(search, "_SHORTEST_TURN", 0)
    attempts, forecasts = [], constraint_search.forecasts

    def too_low(*arguments):
        attempts.append(arguments)
        return [(strategy, 1e6 * 2 ** len(attempts)) for strategy, _ in forecasts(*arguments)]

    monkeypatch.setattr(constraint_search, "forecasts", too_low)
    assert count(costas(8)) == 444
    assert len(attempts) > 2


def test_connected_stretches_of_a_long_ring():
    n = 70
    chosen = [Passing(v, frozenset([1])) for v in range(2 * n)]
    edges = tuple((v, (v + 1) % n) for v in range(n))
    both = [(a, b, a & b) for a, b in product(range(2), repeat=2)]
    network = Network(
        [2] * (2 * n),
        tables=[Table((a, b, n + a), both) for a, b in edges],
        graphs=[Connected(tuple(chosen[:n]), edges, tuple(chosen[n:]))],
    )
    assert count(network) == n * (n - 1) + 2


def test_circuits_of_a_complete_graph():
    n = 7
    arcs = tuple((a, b) for a, b in product(range(n), repeat=2) if a != b)
    nodes = tuple(Passing(v, frozenset(range(n))) for v in range(n))
    graph = Connected(nodes, arcs, tuple(Passing(a, frozenset([b])) for a, b in arcs))
    network = Network([n] * n, groups=all_different(range(n), n), graphs=[graph])
    assert counts_by_all_means(network) == {720}


def test_domains_of_thousands():
    n = 3000
    squares = tuple((x - 1000) ** 2 for x in range(n))
    network = Network(
        [n] * 3, [Sum((0, 1, 2), (squares, squares, tuple(range(n))), ((5000,) * 2,))]
    )
    near = [square for square in squares if square <= 5000]
    assert count(network) == sum(0 <= 5000 - a - b < n for a in near for b in near)


def test_the_cache_counts_what_cannot_be_listed():
    cycle = colourings(200, [(v, (v + 1) % 200) for v in range(200)], 4)
    assert count(cycle, threads=2, work=10**9) == 3**200 + 3


def test_a_full_cache_forgets():
    ladder = [(v, v + step) for v in range(13) for step in (1, 2) if v + step < 13]
    assert count(colourings(13, ladder, 5), memory=30_000, threads=2) == 5 * 4 * 3**11


def test_a_deep_search_keeps_within_the_stack():
    n = 10_000
    path = colourings(n, [(v, v + 1) for v in range(n - 1)], 3)
    assert count(replace(path, auxiliary=frozenset(range(1, n)))) == 3


def test_limits_end_the_search():
    job = search.prepare(costas(16), Budget())
    with pytest.raises(OutOfWork):
        job.run(Budget(threads=2, work=10**7))
    with pytest.raises(LimitError, match="time limit"):
        job.run(Budget(threads=2, timeout=0.1))
    with pytest.raises(OutOfMemory):
        job.run(Budget(memory=1000))


def test_the_cost_is_seeded_and_grows_with_the_tree():
    costs = [search.prepare(costas(n), Budget()).cost for n in (8, 8, 12)]
    assert costs[0] == costs[1] < costs[2] / 50


def test_cliques_of_different_values():
    assert counts_by_all_means(colourings(5, list(combinations(range(5), 2)), 6)) == {720}
