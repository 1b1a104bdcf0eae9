"""Belief propagation and the dive on bare networks, against brute force."""

import random
from itertools import combinations, compress, product
from math import comb, prod

import pytest
from networks import random_network, satisfies

from symcount.constraints.domain import Domain
from symcount.engines.beliefs import propagation
from symcount.engines.beliefs.matchings import find_matchings
from symcount.engines.beliefs.propagation import BeliefPropagation
from symcount.structures.network import Group, Network, Sum, Table
from symcount.support.limits import Budget


def solutions(network):
    return [each for each in product(*map(range, network.sizes)) if satisfies(network, each)]


def all_different(scope, sizes):
    return [Group(tuple((v, x) for v in scope if x < sizes[v]), False) for x in range(max(sizes))]


def random_tree(rng):
    sizes, sums, tables, groups, matchings = [rng.randint(2, 3)], [], [], [], []
    while len(sizes) < 6:
        new = range(len(sizes), len(sizes) + rng.randint(1, 2))
        scope = (rng.randrange(len(sizes)), *new)
        sizes += [rng.randint(2, 3) for _ in new]
        if (kind := rng.randrange(3)) == 0:
            terms = tuple(tuple(rng.randint(-4, 4) for _ in range(sizes[v])) for v in scope)
            totals = [sum(map(rng.choice, terms)) for _ in range(rng.randint(1, 5))]
            sums.append(Sum(scope, terms, Domain.of(totals).intervals))
        elif kind == 1:
            rows = product(*(range(sizes[v]) for v in scope))
            tables.append(Table(scope, [row for row in rows if rng.random() < 0.7]))
        else:
            own = [g._replace(exact=rng.random() < 0.3) for g in all_different(scope, sizes)]
            matchings.append(range(len(groups), len(groups) + len(own)))
            groups += own
    weights = {v: [rng.randint(1, 5) for _ in range(sizes[v])] for v in (0, 3)}
    return Network(sizes, sums, tables, groups, weights=weights), matchings


def test_one_round_is_exact_on_a_tree(monkeypatch):
    monkeypatch.setattr(propagation, "ROUNDS", 1)
    rng, checked = random.Random(1), 0
    for _ in range(150):
        network, matchings = random_tree(rng)
        weighed = {
            each: prod(weights[each[v]] for v, weights in network.weights.items())
            for each in solutions(network)
        }
        marginals = BeliefPropagation(network, matchings).marginals(Budget())
        assert (marginals is None) == (not weighed)
        for v, shares in enumerate(marginals or ()):
            own = [sum(w for s, w in weighed.items() if s[v] == x) for x in range(len(shares))]
            assert shares == pytest.approx([w / sum(own) for w in own])
        checked += bool(weighed)
    assert checked > 100


@pytest.mark.parametrize(("densities", "exact"), [(False, True), (False, False), (True, True)])
def test_no_solution_is_lost_and_a_dive_finds_one(densities, exact, monkeypatch):
    if not exact:
        monkeypatch.setattr(propagation, "MAX_ARCS", 0)
        monkeypatch.setattr(propagation, "MAX_STEPS", 0)
    rng, solvable = random.Random(2), 0
    for _ in range(200):
        network = random_network(rng)
        asked, everything = BeliefPropagation(network, densities=densities), solutions(network)
        for narrowed in ({0: [rng.randrange(network.sizes[0])]}, {}):
            left = [each for each in everything if not narrowed or each[0] in narrowed[0]]
            marginals = asked.marginals(Budget(), narrowed)
            assert all(0 < marginals[v][x] < 1.001 for each in left for v, x in enumerate(each))
            values, solved, _ = asked.dive(Budget(), narrowed)
            assert solved == bool(left) == bool(values)
            assert not solved or tuple(values[v] for v in sorted(values)) in left
            solvable += solved
    assert solvable > 100


def test_a_matching_too_large_for_minors_still_prunes_fully(monkeypatch):
    monkeypatch.setattr(propagation, "MAX_ARCS", 0)
    rng = random.Random(3)
    for _ in range(200):
        choices = rng.sample(list(product(range(4), range(3))), rng.randint(8, 12))
        groups = [Group(tuple(choices[k::4]), rng.random() < 0.5) for k in range(4)]
        network = Network([3] * 4, groups=groups)
        marginals = BeliefPropagation(network, [range(4)]).marginals(Budget()) or []
        possible = {(v, x) for v, own in enumerate(marginals) for x in range(3) if own[x]}
        assert possible == {choice for each in solutions(network) for choice in enumerate(each)}


def test_the_normal_estimate_of_a_long_sum_is_close():
    """The first Boolean counts 10, and with 1,000 others makes 480."""
    long = Sum(tuple(range(1001)), ((0, 10), *[(0, 1)] * 1000), ((480, 480),))
    share = BeliefPropagation(Network([2] * 1001, [long])).marginals(Budget())[0][1]
    assert share == pytest.approx(1 / (1 + comb(1000, 480) / comb(1000, 470)), abs=0.002)


def test_a_dive_finds_a_lone_solution_after_many_probes():
    rng, failures = random.Random(4), []
    for _ in range(20):
        factors = [rng.randrange(10**12) for _ in range(14)]
        planted = [rng.randrange(2) for _ in factors]
        total = sum(compress(factors, planted))
        knapsack = Sum(tuple(range(14)), tuple((0, a) for a in factors), ((total, total),))
        outcome = BeliefPropagation(Network([2] * 14, [knapsack])).dive(Budget())
        assert outcome.values == dict(enumerate(planted))
        failures.append(outcome.failures)
    assert max(failures) > 500


def test_a_dive_refutes_or_else_guesses_when_its_work_is_spent():
    """Seven pigeons, and six holes."""
    different = [(a, b) for a, b in product(range(6), repeat=2) if a != b]
    network = Network(
        [6] * 7, tables=[Table(pair, different) for pair in combinations(range(7), 2)]
    )
    for work, guessed in [(10**12, 0), (10**6, 7)]:
        values, solved, _ = BeliefPropagation(network).dive(Budget(work=work))
        assert (len(values), solved) == (guessed, False)


def test_all_differents_are_found_again():
    sizes = [3] * 9
    lines = [range(k, k + 3) for k in (0, 3, 6)] + [range(k, 9, 3) for k in range(3)]
    groups = [group for line in lines for group in all_different(line, sizes)]
    assert list(map(sorted, find_matchings(groups))) == [[k, k + 1, k + 2] for k in range(0, 18, 3)]
