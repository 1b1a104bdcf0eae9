"""Checks every question on a model against the list of its solutions.

`check_questions(case, rng, **options)` is the whole check. An engine that is forced by name takes
no part in `compile`, so for that there is `check_counts(case, rng, engine=...)`.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any

import pytest
from scipy.stats import chisquare

import symcount

_WEIGHTS = [(2, 3), (0, 2, Fraction(1, 3)), (-1, -1, 0, Fraction(-1, 2), 3)]


@dataclass(frozen=True)
class Query:
    """The arguments of a count, in names and pairs (name, value)."""

    over: list | None = None
    weights: dict = field(default_factory=dict)
    assumptions: list = field(default_factory=list)


@dataclass(frozen=True)
class Case:
    model: Any
    domains: dict
    """By the name that solutions have for a variable."""
    solutions: list[dict]
    objects: dict = field(default_factory=dict)
    """By name, the toolchain's own variables, where those are to be passed."""

    @classmethod
    def of(cls, model, domains, holds, objects=()):
        rows = (dict(zip(domains, row, strict=True)) for row in product(*domains.values()))
        return cls(model, domains, list(filter(holds, rows)), dict(objects))

    def values(self, name):
        """Those to ask about: the domain, and one outside it."""
        return [*self.domains[name], max(value or 0 for value in self.domains[name]) + 1]

    def choice(self, name, value):
        return self.objects.get(name, name), value

    def pair(self, member):
        """From a member of a solution, or a key of the marginals."""
        return member

    def arguments(self, query):
        return {
            "over": query.over and [self.objects.get(name, name) for name in query.over],
            "weights": {self.choice(*pair): weight for pair, weight in query.weights.items()},
            "assumptions": [self.choice(*pair) for pair in query.assumptions],
        }

    def weighed(self, query):
        """The solutions that weigh something, each as a set of pairs, and their weights."""
        shown = self.domains if query.over is None else query.over
        kept = (x for x in self.solutions if all(x[v] == value for v, value in query.assumptions))
        found = {frozenset((name, x[name]) for name in shown) for x in kept}
        weights = {x: prod(query.weights.get(pair, 1) for pair in x) for x in found}
        return {x: weight for x, weight in weights.items() if weight}

    def count(self, query):
        return sum(self.weighed(query).values())


class ClauseCase(Case):
    """A model that speaks in the literals of DIMACS."""

    def values(self, name):
        return [0, 1]

    def choice(self, name, value):
        return name if value else -name

    def pair(self, member):
        return abs(member), int(member > 0)


def random_pairs(case, names, size, rng):
    """Mostly from one solution, so that together they seldom rule out all."""
    model = rng.choice(case.solutions) if case.solutions else None
    return [
        (name, model[name] if model and rng.random() < 0.7 else rng.choice(case.values(name)))
        for name in (rng.choices(names, k=size) if names else ())
    ]


def random_query(case, rng):
    names = list(case.domains)
    over = rng.sample(names, rng.randint(0, len(names))) if rng.random() < 0.4 else None
    weighed = random_pairs(case, names if over is None else over, rng.choice((0, 1, 3, 6)), rng)
    weights = rng.choice(_WEIGHTS)
    assumptions = random_pairs(case, names, rng.choice((0, 0, 1, 2)), rng)
    return Query(over, {pair: rng.choice(weights) for pair in weighed}, assumptions)


def check_counts(case, rng, queries=3, **options):
    for query in [Query(), *(random_query(case, rng) for _ in range(queries))]:
        arguments, expected = case.arguments(query) | options, case.count(query)
        assert symcount.count(case.model, **arguments) == expected
        if isinstance(case, ClauseCase):  # There, `count` may need no plan.
            assert symcount.run(case.model, **arguments).count == expected


def check_questions(case, rng, queries=2, **options):
    for query in [Query(), *(random_query(case, rng) for _ in range(queries))]:
        check_query(case, query, rng, **options)


def check_query(case, query, rng, **options):
    arguments, weighed = case.arguments(query) | options, case.weighed(query)
    total = sum(weighed.values())
    counted, solutions = (ask(case.model, **arguments) for ask in (symcount.run, symcount.compile))
    assert counted.count == solutions.count() == total
    assert _route(solutions._result) == _route(counted)
    assert _tally(case, solutions) == Counter(weighed.keys())
    for size in (1, 1, 2, 3):
        more = random_pairs(case, list(case.domains), size, rng)
        expected = case.count(replace(query, assumptions=query.assumptions + more))
        assert solutions.count([case.choice(*pair) for pair in more]) == expected
    if not total:
        with pytest.raises(symcount.InputError, match="count is 0"):
            solutions.marginals()
        return
    shares = {case.pair(key): share for key, share in solutions.marginals().items()}
    assert {name for name, _ in shares} == set(case.domains if query.over is None else query.over)
    for pair, share in shares.items():
        assert share == Fraction(sum(w for x, w in weighed.items() if pair in x), total)
    assert isinstance(case, ClauseCase) or shares.keys() >= set().union(*weighed)
    if min(query.weights.values(), default=1) >= 0:
        assert _tally(case, solutions.sample(4, seed=1)).keys() <= weighed.keys()


def check_samples(case, query, seed, each=12):
    """A chi-square test, with `each` samples to be expected of the lightest solution."""
    weighed = case.weighed(query)
    total = sum(weighed.values())
    size = int(each * total / min(weighed.values()))
    samples = symcount.compile(case.model, **case.arguments(query)).sample(size, seed)
    seen = _tally(case, samples)
    assert len(weighed) > 1 and seen.keys() == weighed.keys()
    expected = [float(size * weight / total) for weight in weighed.values()]
    assert chisquare([seen[x] for x in weighed], expected).pvalue > 1e-5


def _tally(case, solutions):
    return Counter(frozenset(map(case.pair, solution)) for solution in solutions)


def _route(result):
    """The general counter has no other route, though a small part may be searched in its place."""
    return [
        (part.structure, part.description, part.structure == "cnf" or part.engine)
        for part in result.parts
    ]
