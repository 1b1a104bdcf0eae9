"""Marginals, samples and listings of networks, by each engine that compiles them."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, islice, pairwise
from math import prod
from random import Random

import pytest
from networks import random_network, solutions
from scipy.stats import chisquare
from symmetric_networks import bounded, random_margins, random_rows, random_values, spoilt

from symcount._native import constraint_search
from symcount._native.constraint_sweep import Sweeper
from symcount.engines.constraints import search, sweep
from symcount.engines.constraints.symmetries.disguises import with_lanes
from symcount.engines.constraints.symmetries.unsorted import Unsorted
from symcount.engines.solved import Solved, plainly
from symcount.structures.network import Group, Network, Table
from symcount.support.limits import Budget, OutOfMemory

BUDGET = Budget(threads=2)


def by_choices(network, sizes=None):
    first = list(accumulate(sizes or network.sizes, initial=0))
    found = solutions(network).items()
    return {frozenset(first[v] + x for v, x in pairs): weight for pairs, weight in found if weight}


def check(solved, weighed, rng, bars=True):
    total, through = sum(weighed.values()), Counter()
    for made, weight in weighed.items():
        through.update(dict.fromkeys(made, weight))
    shares = {choice: share for choice, share in solved.shares(BUDGET).items() if share}
    assert shares == {choice: Fraction(each, total) for choice, each in through.items() if each}
    if bars:
        barred = rng.sample(sorted(through), min(2, len(through)))
        left = sum(weight for made, weight in weighed.items() if made.isdisjoint(barred))
        assert solved.share_without(barred, BUDGET) == Fraction(left, total)
    if min(weighed.values()) < 0:
        return
    assert Counter(map(frozenset, solved.listing(BUDGET))) == Counter(weighed.keys())
    size = min(10 * total // min(weighed.values()), 2000)
    seen = Counter(map(frozenset, solved.samples(size, rng, BUDGET)))
    assert seen.keys() <= weighed.keys()
    if len(weighed) > 1 and size < 2000:
        expected = [size * weight / total for weight in weighed.values()]
        assert chisquare([seen[made] for made in weighed], expected).pvalue > 1e-6


def swept(network, rng):
    values = [rng.sample(range(size), size) for size in network.sizes]
    jobs = sweep.compilers(replace(network, values=values), BUDGET)
    return [job.run(BUDGET).solved for job in jobs]


def searched(network, rng):
    strategy = rng.randrange(3), rng.random() < 0.5, []
    thorough, choices = constraint_search.record(
        network, strategy, rng.choice([0, 5]), True, BUDGET
    )
    return [
        search.compiler(network, BUDGET).run(BUDGET).solved,
        Solved.of(thorough, [*zip(choices)]),
    ]


@pytest.mark.parametrize(
    ("engine", "projected"), [(swept, False), (searched, False), (searched, True)]
)
def test_against_brute_force(engine, projected):
    checked = 0
    for seed in range(150):
        network = random_network(rng := Random(seed), projected)
        if sum((weighed := by_choices(network)).values()):
            if min(weighed.values()) > 0:  # Negative weights that no solution has are still there.
                weights = {v: list(map(abs, own)) for v, own in network.weights.items()}
                weighed = by_choices(network := replace(network, weights=weights))
            for solved in engine(network, rng):
                check(solved, weighed, rng, bars=not isinstance(solved.parts[0][0], Unsorted))
                checked += 1
    assert checked > 50


@pytest.mark.parametrize("generate", [random_rows, random_values, random_margins])
def test_sorted_lanes_are_unsorted(generate):
    checked = 0
    for seed in range(200):
        network = generate(rng := Random(seed))
        network = spoilt(network, rng) if seed % 3 == 0 else network
        network = replace(network, weights={v: [*map(abs, w)] for v, w in network.weights.items()})
        if prod(network.sizes) > 5000 or not (found := with_lanes(network, pinning=False)):
            continue
        if weighed := by_choices(network, found[0].sizes):
            order = list(range(len(network.sizes)))
            order = rng.sample(order, len(order)) if seed % 2 else order
            compiled = Unsorted(Sweeper(*found), *found, order, BUDGET)
            check(Solved.of(compiled, plainly(sum(found[0].sizes))), weighed, rng, bars=False)
            checked += 1
    assert checked > 5


def permutations_apart(n, weights):
    apart = [(a, b) for a in range(n) for b in range(n) if abs(a - b) != 1]
    groups = [Group(tuple((v, x) for v in range(n)), True) for x in range(n)]
    tables = [Table(pair, apart) for pair in pairwise(range(n))]
    return Network([n] * n, tables=tables, groups=groups, weights=weights)


def answers(compiled, budget):
    solved = Solved.of(compiled, plainly(len(through := compiled.through(budget))))
    listed = list(islice(solved.listing(budget), 100))
    return through, compiled.count_without([3], budget), compiled.samples(50, 1, budget), listed


def test_checkpoints_and_threads_change_no_answer():
    """Its layers do not fit in the memory together."""
    digits = [tuple(range(0, 3 * step, step)) for step in range(1, 201)]
    network = Network([3] * 200, sums=[bounded(range(200), digits, 9000, 9000)])
    sweeper, order = Sweeper(network), list(range(200))
    whole, tight = sweeper.spec(order, BUDGET).keep(BUDGET), Budget(memory=8 * 2**20)
    with pytest.raises(OutOfMemory):
        whole.through(tight)
    assert answers(sweeper.spec(order, tight).keep(tight), tight) == answers(whole, BUDGET)


def test_long_signed_weights_on_wide_layers():
    weights = {v: [(-1) ** x * (3**50 + x * v) for x in range(14)] for v in (0, 6, 13)}
    network, order = permutations_apart(14, weights), list(range(14))
    through = Sweeper(network).spec(order, BUDGET).keep(BUDGET).through(BUDGET)
    for variable, value in [(0, 1), (6, 6), (9, 2)]:
        pinned = replace(network, groups=[*network.groups, Group(((variable, value),), True)])
        assert through[14 * variable + value] == Sweeper(pinned).run(order, BUDGET)[0]


def test_a_search_gives_the_same_samples_on_any_threads():
    network, strategy = permutations_apart(9, {}), (2, True, [])
    budgets = [Budget(threads=threads) for threads in (1, 2, 5)]
    found = [
        answers(constraint_search.record(network, strategy, 9, False, b)[0], b) for b in budgets
    ]
    assert found[0] == found[1] == found[2]
