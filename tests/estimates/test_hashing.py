"""ApproxMC for clauses, and the routes where it cannot be used."""

from fractions import Fraction
from random import Random

import pytest

import symcount
from symcount.engines.cnf import in_process
from symcount.engines.estimates import hashing
from symcount.model.query import Query
from symcount.questions import estimation
from symcount.questions.intake import take
from symcount.rules.clauses import as_constraints
from symcount.rules.network.lowering import as_networks
from symcount.support.limits import Budget

pytest.importorskip("pyapproxmc")

RNG = Random(1)
CLAUSES = [[v * RNG.choice((1, -1)) for v in RNG.sample(range(1, 25), 3)] for _ in range(50)]
OVER = range(1, 19)


@pytest.fixture
def hard(monkeypatch):
    """As if no exact count, and no search, came in time."""
    monkeypatch.setattr(estimation._Part, "count", lambda *_: False)
    monkeypatch.setattr(in_process, "count_if_easy", lambda *_: None)
    monkeypatch.setattr(hashing.Hashing, "bound_by", lambda *_: None)


@pytest.mark.parametrize(
    "query",
    [
        {"nvars": 90},
        {"over": [*OVER, 30], "nvars": 40},
        {"over": OVER, "weights": {1: Fraction(3, 10), -1: Fraction(7, 10), 2: 0, -3: 5}},
    ],
)
def test_the_guarantee(query, request):
    count = symcount.count(CLAUSES, **query)
    request.getfixturevalue("hard")
    found = symcount.estimate(CLAUSES, epsilon=2, seed=1, **query)
    assert found.kind == "guaranteed"
    assert 0 < found.at_least <= found.low <= count <= found.high <= found.at_most
    assert found.value <= 3 * found.low and found.high <= 3 * found.value


@pytest.mark.parametrize("more", [[[v] for v in range(1, 8)], [[1, 2], [1, -2], [-1, 2], [-1, -2]]])
def test_few_solutions_are_listed(more):
    estimator = hashing.Hashing(take(CLAUSES[:5] + more, Query(range(1, 10)), Budget()).subject)
    estimator.refine(0.1, 0.05, Random(1), Budget())
    count = symcount.count(CLAUSES[:5] + more, over=range(1, 10))
    assert estimator.factor * estimator.at_least == estimator.factor * estimator.at_most == count


def test_a_sweep_stands_in_before_the_first_run():
    rng, budget = Random(2), Budget()
    clauses = [[v * rng.choice((1, -1)) for v in rng.sample(range(1, 51), 3)] for _ in range(110)]
    problem = take(clauses, Query(), budget).subject
    estimator = hashing.Hashing(problem)
    estimator.bound_by(*as_networks(as_constraints(problem)), budget)
    estimator.refine(0.1, 0.001, rng, budget)
    found = estimator.interval(0.001)
    assert not found.proven and not estimator.is_settled
    assert found.low <= symcount.count(clauses) / estimator.factor <= found.high


def test_without_the_package(hard, monkeypatch):
    monkeypatch.setattr(hashing, "find_spec", lambda _: None)
    found = symcount.estimate(CLAUSES, seed=1)
    assert found.kind != "guaranteed" and found.low <= symcount.count(CLAUSES) <= found.high
    with pytest.raises(symcount.LimitError, match=r"projection.*pip install pyapproxmc"):
        symcount.estimate(CLAUSES, over=OVER)


@pytest.mark.parametrize(("weight", "reason"), [(3**400, "limit of 512 bits"), (-1, "can cancel")])
def test_weights_that_are_refused(weight, reason, hard):
    with pytest.raises(symcount.LimitError, match=reason):
        symcount.estimate(CLAUSES, over=OVER, weights={3: weight})
