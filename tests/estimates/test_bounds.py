"""Each certain bound holds by itself, and is near enough to be worth reading."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import factorial
from random import Random

import pytest
from networks import brute_force, random_network

import symcount
from symcount._native.constraint_sweep import Sweeper
from symcount.engines import registry
from symcount.engines.constraints.search import short_search
from symcount.engines.cover.as_network import as_network
from symcount.engines.cover.problem import as_problem
from symcount.engines.estimates import bounds
from symcount.structures import Cover, NumberedPaths
from symcount.structures.network import Group, Network, Table
from symcount.support.limits import Budget

BUDGET = Budget()
WEIGHTS = [1, 1, 1, 0, 2, Fraction(1, 3)]


def queens(n):
    lines = [lambda i, j: j, lambda i, j: i + j, lambda i, j: i - j]
    squares = list(product(range(n), repeat=2))
    groups = [
        Group(tuple(each for each in squares if line(*each) == k), False)
        for line in lines
        for k in sorted({line(*each) for each in squares})
    ]
    return Network([n] * n, groups=groups)


@pytest.mark.parametrize("projected", [False, True])
def test_networks(projected, any_seed):
    for seed in range(10 * any_seed, 10 * any_seed + 10):
        network = random_network(Random(seed), projected)
        weights = {v: list(map(abs, own)) for v, own in network.weights.items()}
        if max(network.sizes) < 10:
            network = replace(network, weights=weights)
            assert brute_force(network) <= bounds.above_network(network, BUDGET)


def test_an_all_different_with_weights_and_spare_values(any_seed):
    rng = Random(any_seed)
    rows, columns = rng.randint(2, 4), rng.randint(3, 5)
    groups = [Group(tuple((v, x) for v in range(rows)), False) for x in range(columns - 1)]
    weights = {v: rng.choices([0, 1, 1, 1, 5], k=columns) for v in range(rows)}
    network = Network([columns] * rows, groups=groups, weights=weights)
    assert brute_force(network) <= bounds._by_matchings(weights, groups)


def test_queens_are_fewer_than_permutations():
    at_least, at_most = bounds.of_network(queens(27), BUDGET)
    assert 100 < at_least < 234907967154122528 < at_most < 1.001 * factorial(27)


@pytest.mark.parametrize("seed", range(6))
def test_a_search_that_is_stopped_anywhere_has_a_lower_bound(seed):
    rng, size = Random(seed), 22
    pairs = list(product(range(3), repeat=2))
    scopes = rng.sample(list(combinations(range(size), 2)), 36)
    tables = [Table(scope, rng.sample(pairs, 8)) for scope in scopes]
    network = Network([3] * size, tables=tables, weights={0: [1, 2, 3]})
    count = Sweeper(network).run(range(size), BUDGET)[0]
    found = [short_search(network, 1e-4 * 1.5**k, BUDGET) for k in range(12)]
    assert all(some == count if is_all else some <= count for some, is_all in found)
    assert any(some and not is_all for some, is_all in found)


@pytest.mark.parametrize("directed", [False, True])
def test_paths(directed, any_seed):
    rng = Random(any_seed)
    for kind in ["ends", "pairs", "cycles"] * 3:
        edges = [(rng.randrange(5), rng.randrange(5)) for _ in range(rng.randint(4, 12))]
        weights = rng.choices(rng.choice([WEIGHTS, [1]]), k=len(edges))
        paths = NumberedPaths(5, edges, weights, directed, kind == "cycles")
        paths = replace(
            paths,
            ends=(0, 4) if kind == "ends" else None,
            required=frozenset(rng.sample(range(5), rng.choice([0, 1, 5]))),
            max_length=rng.choice([None, None, 1, 3]),
        )
        count = registry.prepare(paths, None, BUDGET).count(BUDGET)
        assert count <= bounds.of_paths(paths, BUDGET)


@pytest.mark.filterwarnings("ignore:option")
@pytest.mark.parametrize("coloured", [False, True])
def test_a_cover_as_a_network_keeps_its_count(coloured, any_seed):
    rng = Random(any_seed)
    options = [[*rng.sample(range(3), rng.randint(1, 2)), rng.choice([3, 4])] for _ in range(12)]
    cover = Cover(options, rng.choices(WEIGHTS, k=12), [0, 0, rng.choice([0, 2]), 1, 1])
    if coloured:
        colours = {(k, each[-1]): rng.randint(1, 2) for k, each in enumerate(options[2:], 2)}
        cover = replace(cover, spare=[0, 0, 0, 1, 1], colours=colours)
    else:
        side = [[(k, rng.random() < 0.4) for k in rng.sample(range(12), 3)] for _ in range(3)]
        cover = replace(cover, options=[each[: rng.randint(1, 3)] for each in options], side=side)
    scale, problem = as_problem(cover)
    count = registry.prepare(cover, None, BUDGET).count(BUDGET)
    assert scale * brute_force(as_network(problem, cover.side)) == count


def test_a_grid_has_fewer_paths_than_even_subgraphs():
    edges = [(v, v + 1) for v in range(400) if v % 20 < 19] + [(v, v + 20) for v in range(380)]
    assert bounds.of_paths(symcount.Paths(edges, 0, 399)._structure(), BUDGET) == 2**361
