"""Beliefs about whole models, by the user's names."""

import random
from itertools import combinations, permutations, product

import pytest
from ortools.sat.python import cp_model
from random_models import RandomModel

import symcount
from symcount.toolkit import Beliefs, IntegerModel


def test_no_solution_of_a_random_model_is_lost_and_a_dive_finds_one():
    rng, solvable = random.Random(1), 0
    for _ in range(300):
        case = RandomModel(rng).case()
        beliefs = Beliefs.from_model(case.model)
        for narrowed in ({}, {0: [rng.choice(case.domains[0])]}):
            left = [each for each in case.solutions if not narrowed or each[0] in narrowed[0]]
            marginals, dive = beliefs.marginals(narrowed), beliefs.dive(narrowed)
            assert all(marginals[name][value] > 0 for each in left for name, value in each.items())
            assert dive.solved == bool(left)
            assert dive.values in (left or [{}])
            solvable += dive.solved
    assert solvable > 200


def test_an_automaton_is_exact():
    model = cp_model.CpModel()
    word = [model.new_int_var(0, 2, f"w{k}") for k in range(30)]
    arcs = [(s, x, (s + x) % 4) for s in range(4) for x in range(3) if (s, x) != (3, 1)]
    model.add_automaton(word, 0, [1], arcs)
    marginals = Beliefs.from_model(model).marginals()
    for (name, value), share in symcount.compile(model).marginals().items():
        assert marginals[name].get(value, 0) == pytest.approx(share)


def test_names_may_be_views_and_constants():
    model = IntegerModel()
    x, y = (model.new_variable(range(3)) for _ in range(2))
    model.add_all_different([2 * x, y + 1])
    for term, name in [(x, "x"), (y, "y"), (10 - x, "rest"), (7, "seven")]:
        model.set_name(term, name)
    beliefs = Beliefs.from_model(model)
    assert beliefs.marginals()["rest"] == pytest.approx({10: 3 / 8, 9: 2 / 8, 8: 3 / 8})
    assert beliefs.marginals({"rest": [9, 0]})["x"] == {1: 1}
    assert beliefs.marginals({"rest": [9], "x": [0]}) is None
    assert beliefs.marginals()["seven"] == {7: 1}


def test_a_constraint_that_cannot_be_lowered_is_left_out():
    model = IntegerModel()
    xs = [model.new_variable(range(12)) for _ in range(12)]
    model.add_all_different(xs)
    model.add_function(0, xs, lambda *values: values[0], name="first")
    values, solved, _ = Beliefs.from_model(model).dive()
    assert sorted(values.values()) == list(range(12))
    assert not solved


def structures(rng):
    yield symcount.Permanent([[rng.choice([0, 1, 2]) for _ in range(4)] for _ in range(4)])
    yield symcount.ExactCover([rng.sample(range(5), rng.randint(1, 2)) for _ in range(9)])
    yield symcount.Labelling(rng.sample(list(combinations(range(4), 2)), 3))
    for directed, cycles in product([False, True], repeat=2):
        pairs = permutations(range(4), 2) if directed else combinations(range(5), 2)
        edges = rng.sample(list(pairs), 8)
        ends = rng.choice([(), (0, 3)]) * (not cycles)
        yield symcount.Paths(edges, *ends, directed=directed, cycles=cycles)


def test_a_structure_keeps_just_its_solutions():
    rng, found = random.Random(2), 0
    for structure in (each for _ in range(4) for each in structures(rng)):
        expected = set(map(frozenset, symcount.compile(structure)))
        assert listing(Beliefs.from_model(structure), {}) == expected
        found += len(expected)
    assert found > 200


def listing(beliefs, given):
    if (marginals := beliefs.marginals(given)) is None:
        return set()
    for choice, shares in marginals.items():
        if len(shares) > 1:
            return set().union(*(listing(beliefs, {**given, choice: [x]}) for x in shares))
    solution = frozenset(choice for choice, shares in marginals.items() if 1 in shares)
    return {solution} if beliefs.dive(given).solved else set()
