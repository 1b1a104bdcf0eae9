"""The marginals of variables that only report a value, against the lists of solutions."""

from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from math import comb, factorial
from random import Random

import pytest
from brute_force import Case, check_questions

import symcount
from symcount.plan import reports
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.recounted import Recounted
from symcount.questions import distributions

cp = pytest.importorskip("cpmpy")

COSTS = [[(3 * i + j * j + i * j) % 7 for j in range(8)] for i in range(8)]


def costs(x):
    return [cp.cpm_array(row[: len(x)])[each] for row, each in zip(COSTS, x, strict=False)]


def cost(p):
    return sum(COSTS[i][j] for i, j in enumerate(p))


REPORTS = {
    "cost": (lambda x: cp.sum(costs(x)), cost),
    "part": (lambda x: 7 - x[0] - x[2], lambda p: 7 - p[0] - p[2]),
    "worst": (lambda x: cp.max(costs(x)), lambda p: max(COSTS[i][j] for i, j in enumerate(p))),
    "least": (lambda x: cp.min([x[0], 3 - x[0], x[1], 2]), lambda p: min(p[0], 3 - p[0], p[1], 2)),
    "gap": (lambda x: abs(x[0] - x[3]), lambda p: abs(p[0] - p[3])),
    "before": (lambda x: x[1] < x[2], lambda p: int(p[1] < p[2])),
    "element": (lambda x: x[x[0]], lambda p: p[p[0]]),
    "square": (lambda x: x[1] * x[1], lambda p: p[1] ** 2),
}


def reporting(x, names):
    return [cp.intvar(-9, 60, name=name) == REPORTS[name][0](x) for name in names]


def shares(found, name):
    return {value: share for (own, value), share in found.items() if own == name and share}


def expected(values):
    counts = Counter(values)
    return {value: Fraction(n, counts.total()) for value, n in counts.items()}


@pytest.mark.parametrize("quick", [0, 1000])
@pytest.mark.parametrize("seed", range(9))
def test_random_questions(seed, quick, monkeypatch):
    monkeypatch.setattr(reports, "_QUICK", quick)
    rng, x = Random(seed + quick), cp.intvar(0, 3, shape=4, name="x")
    core, holds = [
        (cp.AllDifferent(x), lambda p: len(set(p)) == 4),
        (2 * x[0] + x[1] + 2 * x[2] - x[3] <= 3, lambda p: 2 * p[0] + p[1] + 2 * p[2] - p[3] <= 3),
        (cp.sum(x) == 5, lambda p: sum(p) == 5),
    ][seed % 3]
    names = rng.sample(sorted(REPORTS), rng.choice((2, 4, 6)))
    domains = {each.name: range(4) for each in x} | dict.fromkeys(names, range(-9, 61))
    solutions = [
        dict(zip(domains, [*p, *(REPORTS[name][1](p) for name in names)], strict=True))
        for p in filter(holds, product(range(4), repeat=4))
    ]
    check_questions(Case(cp.Model(core, reporting(x, names)), domains, solutions), rng)


def test_a_permanent_stays_one(monkeypatch):
    monkeypatch.delattr(NetworkSpace, "_compile")
    monkeypatch.delattr(Recounted, "_shares")
    x, names = cp.intvar(0, 5, shape=6, name="x"), sorted(REPORTS.keys() - {"element"})
    total = cp.intvar(0, 10**6, name="total")
    flagged = [total == cp.sum(costs(x)), cp.boolvar(name="high") == (total > 20)]
    found = symcount.compile(cp.Model(cp.AllDifferent(x), reporting(x, names), flagged)).marginals()
    listed = list(permutations(range(6)))
    for name in names:
        assert shares(found, name) == expected(map(REPORTS[name][1], listed))
    assert shares(found, "total") == expected(map(cost, listed))
    assert shares(found, "high") == expected(cost(p) > 20 for p in listed)


def test_the_cost_of_a_large_assignment():
    x, total = cp.intvar(0, 13, shape=14, name="x"), cp.intvar(0, 10**6, name="total")
    fixed = cp.sum([cp.cpm_array([9 * (i == j) for j in range(14)])[x[i]] for i in range(14)])
    found = symcount.compile(cp.Model(cp.AllDifferent(x), total == fixed)).marginals()
    assert found["total", 9 * 12] == Fraction(comb(14, 2), factorial(14))


def test_many_easy_variables_share_a_network(monkeypatch):
    monkeypatch.delattr(reports.Reports, "_alone")
    x, rises = cp.intvar(0, 2, shape=60, name="x"), cp.boolvar(shape=59, name="rises")
    model = cp.Model([rise == (x[i] < x[i + 1]) for i, rise in enumerate(rises)])
    found = symcount.compile(model).marginals()
    assert {found[rise.name, 1] for rise in rises} == {Fraction(1, 3)}


@pytest.mark.parametrize("named", [False, True])
def test_a_part_of_a_sum(named, monkeypatch):
    monkeypatch.setattr(distributions, "_PATIENCE", 0)
    x, y = cp.intvar(0, 200, shape=6, name="x"), cp.intvar(0, 400, name="y")
    model = cp.Model(cp.sum(x) == 200, [y == x[1] + x[4]] * named)
    found = symcount.distribution(model, y if named else x[1] + x[4])
    assert found == {t: (t + 1) * comb(203 - t, 3) for t in range(201)}
