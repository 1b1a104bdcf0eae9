"""The engines that find a structure in a network, against brute force."""

import random
from dataclasses import replace
from itertools import pairwise, product
from math import comb

import pytest
from networks import brute_force, random_network, random_sum

from symcount.constraints.domain import Domain
from symcount.engines.constraints import (
    covers,
    hamiltonian,
    nogoods,
    parities,
    polynomial,
    remainder,
)
from symcount.structures.network import Group, Network, Sum, Table
from symcount.support.limits import Budget


def count(engine, network):
    job = engine.prepare(network, Budget())
    return job and job.run(Budget()).count


def all_different(domains):
    values = sorted(set().union(*domains))
    choices = ([(v, d.index(x)) for v, d in enumerate(domains) if x in d] for x in values)
    return Network(list(map(len, domains)), groups=[Group(tuple(c), False) for c in choices])


def random_parities(rng):
    size, sums, tables, groups = rng.randint(2, 7), [], [], []
    for _ in range(rng.randint(1, 5)):
        scope = tuple(rng.sample(range(size), rng.randint(2, min(size, 4))))
        unit, odd, spoilt = rng.choice([1, 1, 3]), rng.randrange(2), rng.random() < 0.1
        terms = tuple(tuple(unit * t + 1 for t in rng.sample(range(-2, 3), 2)) for _ in scope)
        rows = list(product(range(2), repeat=len(scope)))
        kind = rng.random()
        if kind < 0.5:
            totals = sorted(set(map(sum, product(*terms))))
            allowed = {t for t in totals if (t - totals[0]) // unit % 2 == odd}
            allowed ^= {rng.choice(totals)} if spoilt else set()
            sums.append(Sum(scope, terms, Domain.of(allowed).intervals))
        elif kind < 0.9:
            kept = [r for r in rows if sum(r) % 2 == odd and (kind < 0.8 or r[0] == r[-1])]
            tables.append(Table(scope, rng.sample(rows, len(kept)) if spoilt else kept))
        else:
            groups.append(Group(tuple((v, rng.randrange(2)) for v in scope[:2]), not spoilt))
    auxiliary = frozenset(v for v in range(size) if rng.random() < 0.25)
    return Network([2] * size, sums, tables, groups, auxiliary=auxiliary)


def random_groups(rng):
    """An AllDifferent, a matrix of Booleans, or any groups, some of them exact."""
    if (kind := rng.random()) < 0.5:
        network = all_different([rng.sample(range(5), rng.randint(2, 4)) for _ in range(4)])
    elif kind < 0.7:
        lines = [range(3), range(3, 6), (0, 3), (1, 4), (2, 5)]
        network = Network([2] * 6, groups=[Group(tuple((v, 1) for v in x), False) for x in lines])
    else:
        network = all_different([range(3)] * 4)
        choices = list(product(range(4), range(3)))
        network = replace(network, groups=[Group(rng.sample(choices, 4), False) for _ in range(4)])
    weights = {
        v: rng.choices([-3, 0, 1, 2, 2**70], k=size)
        for v, size in enumerate(network.sizes)
        if rng.random() < 0.25
    }
    groups = [group._replace(exact=rng.random() < 0.2) for group in network.groups]
    return replace(network, groups=groups, weights=weights)


def with_sums(rng):
    network = random_groups(rng)
    scopes = [tuple(rng.sample(range(4), rng.randint(1, 4))) for _ in range(rng.randint(1, 2))]
    return replace(network, sums=[random_sum(rng, network.sizes, scope) for scope in scopes])


def with_tables(rng):
    network, tables = rng.choice([random_groups, with_sums])(rng), []
    for share in rng.choices([0.4, 0.9], k=rng.randint(1, 3)):
        scope = tuple(rng.sample(range(4), rng.randint(1, 3)))
        rows = product(*(range(network.sizes[v]) for v in scope))
        tables.append(Table(scope, [row for row in rows if rng.random() < share]))
    return replace(network, tables=tables)


def random_tour(rng):
    size, both_ways = rng.randint(3, 5), rng.random() < 0.5
    arcs = {arc for arc in product(range(size), repeat=2) if rng.random() < 0.7 - both_ways / 4}
    arcs |= {(v, u) for u, v in arcs if both_ways}
    order = rng.sample(range(size), size)
    domains = [rng.sample(range(size), size) for _ in order]
    for v in (order[0], order[-1], *order[1 : 1 + (rng.random() < 0.2)]):
        del domains[v][: rng.choice([0, 0, 1, 2])]
    tables = []
    for a, b in pairwise(order + order[: rng.randrange(2)]):
        own = arcs ^ {tuple(rng.sample(range(size), 2))} if rng.random() < 0.1 else arcs
        rows = [
            (domains[a].index(u), domains[b].index(v))
            for u, v in own
            if u in domains[a] and v in domains[b]
        ]
        way = rng.choice([1, -1])
        tables.append(Table((a, b)[::way], [row[::way] for row in rows]))
    return replace(all_different(domains), tables=tables)


@pytest.mark.parametrize(
    ("engine", "generate"),
    [
        (parities, random_parities),
        (covers, random_groups),
        (polynomial, with_sums),
        (remainder, with_tables),
        (hamiltonian, random_tour),
    ],
)
def test_against_brute_force(engine, generate):
    solvable = 0
    for seed in range(250):
        rng = random.Random(seed)
        network = generate(rng) if seed % 5 else random_network(rng, projected=seed % 2)
        if (found := count(engine, network)) is not None:
            assert found == brute_force(network), seed
            solvable += found != 0
    assert solvable > 40


def test_long_sums_stay_beside_the_remainder(monkeypatch):
    monkeypatch.setattr(remainder, "_MOST_ROWS", 20)
    checked = 0
    for seed in range(200):
        network = with_tables(random.Random(seed))
        if any(len(list(product(*each.terms))) > 20 for each in network.sums):
            found = count(remainder, network)
            assert found in (None, brute_force(network)), seed
            checked += bool(found)
    assert checked > 5


def test_fixed_points():
    derangements = 1
    for n in range(1, 38):
        derangements = n * derangements + (-1) ** n
    terms = tuple(tuple(int(v == x) for x in range(40)) for v in range(40))
    network = replace(
        all_different([range(40)] * 40), sums=[Sum(tuple(range(40)), terms, ((3, 3),))]
    )
    assert count(polynomial, network) == comb(40, 3) * derangements


def test_forbidden_pairs():
    """Pairs that share a choice are near misses, which must be declined or counted right."""
    rng, taken = random.Random(3), 0
    for _ in range(300):
        network, tables = random_groups(rng), []
        for _ in range(rng.randint(1, 4)):
            scope = tuple(rng.sample(range(len(network.sizes)), 2))
            rows = list(product(*(range(network.sizes[v]) for v in scope)))
            tables.append(Table(scope, rng.sample(rows, len(rows) - rng.randint(1, 2))))
        network = replace(network, tables=tables)
        if (found := count(nogoods, network)) is not None:
            assert found == brute_force(network)
            taken += 1
    assert 80 < taken < 250


def test_steps_that_are_written_as_sums():
    terms = tuple(range(6)), tuple(range(0, -6, -1))
    sums = [Sum((v, v + 1), terms, ((-2, -1), (2, 3))) for v in range(5)]
    network = replace(all_different([range(6)] * 6), sums=sums)
    assert count(hamiltonian, network) == brute_force(network) > 0
