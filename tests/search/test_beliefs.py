"""Beliefs against brute force."""

import random
from itertools import product

import pytest
from latin_squares import clauses
from pysat.card import EncType

from symcount import InputError
from symcount.engines.beliefs import propagation
from symcount.questions.beliefs import beliefs, lifting
from symcount.toolkit import Beliefs

METHODS = pytest.mark.parametrize("method", beliefs.METHODS)


def random_domains(rng):
    return {x: rng.sample(range(-2, 4), rng.randint(1, 4)) for x in range(rng.randint(2, 6))}


def exact_marginals(domains, groups):
    solutions = [
        values
        for values in product(*domains.values())
        if all(len({values[x] for x in group}) == len(group) for group in groups)
    ]
    return [
        {value: column.count(value) / len(solutions) for value in column}
        for column in zip(*solutions, strict=True)
    ]


def assert_exact(marginals, expected):
    assert list((marginals or {}).values()) == [pytest.approx(shares) for shares in expected]


@METHODS
def test_one_group_is_exact_as_domains_come_and_go(method):
    rng = random.Random(1)
    for _ in range(150):
        domains = random_domains(rng)
        asked = Beliefs(domains, [domains], method=method)
        for _ in range(3):
            some = {x: rng.sample(d, rng.randint(1, len(d))) for x, d in domains.items()}
            assert_exact(asked.marginals(some), exact_marginals(some, [domains]))
            assert_exact(asked.marginals(), exact_marginals(domains, [domains]))


def test_belief_propagation_is_exact_on_a_tree():
    rng, groups = random.Random(2), [[0, 1, 2], [2, 3], [3, 4, 5]]
    for _ in range(100):
        domains = {x: rng.sample(range(4), rng.randint(1, 4)) for x in range(6)}
        assert_exact(Beliefs(domains, groups).marginals(), exact_marginals(domains, groups))


@METHODS
@pytest.mark.parametrize("max_arcs", [0, 8, propagation.MAX_ARCS])
def test_no_value_of_a_solution_is_lost(method, max_arcs, monkeypatch):
    monkeypatch.setattr(propagation, "MAX_ARCS", max_arcs)
    rng = random.Random(3)
    for _ in range(150):
        domains = random_domains(rng)
        groups = [rng.sample(list(domains), rng.randint(0, len(domains))) for _ in range(4)]
        marginals = Beliefs(domains, groups, method=method).marginals()
        for x, shares in enumerate(exact_marginals(domains, groups)):
            assert all(0 < marginals[x][value] <= 1 for value in shares)


def test_the_estimate_for_a_large_group_is_close():
    """Value 0 is open to two of the variables, which are alike."""
    domains = {x: range(x > 1, 100) for x in range(100)}
    marginals = Beliefs(domains, [domains]).marginals()
    assert marginals[0][0] == pytest.approx(0.5, abs=0.05)
    assert marginals[2][1] == pytest.approx(1 / 99)


@pytest.mark.parametrize("encoding", [EncType.pairwise, EncType.seqcounter, EncType.ladder])
def test_the_rows_and_columns_of_a_square_are_lifted(encoding):
    lifted = lifting.of_clauses(clauses([[None] * 5] * 5, encoding))
    domains = [view.values for view in lifted.views.values()]
    assert sorted(domains) == [list(range(first, first + 5)) for first in range(1, 126, 5)]
    assert [len(matching) for matching in lifted.matchings] == [5] * 10


def test_a_cnf_keeps_its_models():
    rng, checked = random.Random(4), 0
    for _ in range(200):
        formula = []
        for _ in range(rng.randint(0, 5)):
            group = [
                v * rng.choice([1, 1, 1, -1]) for v in rng.sample(range(1, 8), rng.randint(1, 4))
            ]
            formula += [[-a, -b] for a in group for b in group if a < b]
            formula += [group] * rng.randint(0, 1)
        for _ in range(rng.randint(0, 2)):
            formula.append([v * rng.choice([1, -1]) for v in rng.sample(range(1, 8), 3)])
        marginals = Beliefs.from_clauses(formula).marginals()
        for model in map(set, product(*([v, -v] for v in range(1, 8)))):
            if all(model.intersection(clause) for clause in formula):
                assert all(len(model.intersection(shares)) == 1 for shares in marginals.values())
                checked += bool(marginals)
    assert checked > 2500


def test_clauses_over_the_groups_are_heard():
    formula = [[1, 2, 3], [-1, -2], [-1, -3], [-2, -3], [4, 5, 6], [-4, -5], [-4, -6], [-5, -6]]
    marginals = Beliefs.from_clauses([*formula, [-1, 4, 5]]).marginals()
    assert marginals[0] == pytest.approx({1: 2 / 8, 2: 3 / 8, 3: 3 / 8})


def test_bad_input():
    with pytest.raises(InputError, match="effort must be a positive number"):
        Beliefs({}, []).dive(effort=0)
    with pytest.raises(InputError, match="no method 'guess'"):
        Beliefs({}, [], method="guess")
    with pytest.raises(InputError, match="group 1: the variable 'y'"):
        Beliefs({"x": [1]}, ["xy"])
    with pytest.raises(InputError, match="2 is not among"):
        Beliefs({"x": [1]}, []).marginals({"x": [2]})
    with pytest.raises(InputError, match="limit"):
        Beliefs({"x": range(10**12)}, [])
