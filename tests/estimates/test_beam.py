"""The sweep of capped width: unbiased, with a lower bound that holds, and exact once all fits."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import prod, sqrt
from random import Random
from statistics import fmean, median, stdev

import pytest
from networks import brute_force, random_network

import symcount
from symcount._native.constraint_sweep import Sweeper
from symcount.engines import registry
from symcount.engines.estimates import covers, networks, paths
from symcount.engines.estimates.estimator import Estimator
from symcount.structures.network import Network, Sum
from symcount.support.limits import Budget

BUDGET = Budget(threads=2)
WEIGHTS = [1, 1, 1, 2, Fraction(2, 3), 10**30]


def unsigned(network):
    return replace(network, weights={v: list(map(abs, own)) for v, own in network.weights.items()})


@pytest.mark.parametrize("guided", [False, True])
def test_runs_are_unbiased_and_their_bounds_hold(guided):
    thinned = 0
    for seed in range(150):
        network = replace(random_network(Random(seed)), weights={})
        spec = Sweeper(network).spec(list(range(len(network.sizes))), BUDGET)
        guides = spec.learn(b"", 50, seed, BUDGET) if guided else b""
        runs, count = spec.estimate(guides, 2, range(400), BUDGET), brute_force(network)
        assert all(2**at_least <= count + 1e-6 for _, at_least, _, _ in runs)
        assert 2 ** spec.at_least(guides, 2, BUDGET) <= count + 1e-6
        values = [2**estimate for estimate, *_ in runs]
        assert abs(fmean(values) - count) <= 5 * stdev(values) / sqrt(len(runs)) + 0.01 * count
        thinned += not runs[0][3] and count > 0
    assert thinned > 20


def test_a_guide_finds_rare_solutions():
    """The tables with the margins of a staircase, which has room for a few changes."""
    rng, size = Random(1), 9
    table = [[(i + j < size) != (rng.random() < 0.1) for j in range(size)] for i in range(size)]
    lines = [range(size * k, size * (k + 1)) for k in range(size)]
    lines += [range(k, size**2, size) for k in range(size)]
    totals = map(sum, [*table, *zip(*table, strict=True)])
    sums = [Sum(tuple(x), ((0, 1),) * size, ((n, n),)) for x, n in zip(lines, totals, strict=True)]
    sweeper, order = Sweeper(Network([2] * size**2, sums)), list(range(size**2))
    spec, count, guides = sweeper.spec(order, BUDGET), sweeper.run(order, BUDGET)[0], b""
    for seed in range(4):
        guides = spec.learn(guides, 1000, seed, BUDGET)
    plain, guided = (
        median(2**estimate / count for estimate, *_ in spec.estimate(each, 40, range(60), BUDGET))
        for each in (b"", guides)
    )
    assert plain < 0.3 and guided > 0.6


def closed_in(factors):
    """Small problems fit the first width, so their bounds meet."""
    numbers = []
    for each in factors:
        if isinstance(each, Estimator):
            at_most = each.at_most
            each.refine(0.1, 0.05, Random(1), BUDGET)
            assert each.at_least == each.at_most <= at_most
        numbers.append(each.at_least if isinstance(each, Estimator) else each)
    return prod(numbers)


def test_networks(any_seed):
    for seed in range(10 * any_seed, 10 * any_seed + 10):
        network = unsigned(random_network(Random(seed)))
        if max(network.sizes) < 10:
            assert closed_in(networks.factors(network, BUDGET)) == brute_force(network)


@pytest.mark.filterwarnings("ignore:option")
def test_covers(any_seed):
    rng = Random(any_seed)
    options = [rng.sample(range(7), rng.randint(1, 3)) for _ in range(14)]
    secondary = [item for item in (5, 6) if any(item in option for option in options)]
    cover = symcount.ExactCover(options, secondary, weights=rng.choices(WEIGHTS, k=14))
    assert closed_in(covers.factors(cover._structure(), BUDGET)) == symcount.count(cover)


@pytest.mark.parametrize(("directed", "kind"), list(product([False, True], range(5))))
def test_paths(directed, kind, any_seed):
    rng = Random(any_seed)
    pairs = [*zip(range(5), range(1, 6), strict=True), *rng.sample([*combinations(range(6), 2)], 7)]
    edges = [pair if k < 5 or rng.random() < 0.5 else pair[::-1] for k, pair in enumerate(pairs)]
    model = symcount.Paths(edges, directed=directed)
    structure = replace(
        model._structure(),
        weights=rng.choices(WEIGHTS, k=len(edges)),
        ends=(0, 5) if kind < 2 else None,
        cycles=kind == 2,
        required=frozenset(range(6) if kind == 3 else [2] * (any_seed % 2)),
        max_length=4 if kind in (1, 4) else None,
    )
    count = registry.prepare(structure, None, BUDGET).count(BUDGET)
    assert closed_in(paths.factors(structure, BUDGET)) == count
