"""The forms that assumptions, projections and seeds may take."""

import gc
import sys
from fractions import Fraction

import numpy as np
import pytest
from dd import autoref
from ortools.sat.python import cp_model

import symcount


def test_a_mapping_gives_values():
    clauses = [[1, 2], [-1, 3], [3, 4]]
    assert symcount.count(clauses, assumptions={1: False, 3: np.False_}) == 1
    assert symcount.compile(clauses).count({1: 1, -4: 0}) == 2
    assert symcount.compile(symcount.Permanent([[1, 2], [3, 4]])).count({(0, 0): False}) == 6
    assert symcount.compile(symcount.Labelling([("a", "b")], labels=4)).count({"a": 2}) == 2
    with pytest.raises(symcount.InputError, match="True or False for 1"):
        symcount.count(clauses, assumptions={1: "no"})


def test_what_is_no_assumption():
    model = cp_model.CpModel()
    a, b = model.new_bool_var("a"), model.new_bool_var("b")
    for bad in [(b, 0), [True], [(a, b)], [(a, np.array([0, 1]))], [(a, 0.5)], [(a, None)], None]:
        with pytest.raises(symcount.InputError, match="assumptions"):
            symcount.count(model, assumptions=bad)
    assert symcount.count(model, assumptions=(a, ~b)) == 1
    matrix = symcount.Permanent([[1]])
    with pytest.raises(symcount.InputError, match="assumptions"):
        symcount.count(matrix, assumptions=None)
    with pytest.raises(symcount.InputError, match="assumptions"):
        symcount.compile(matrix).count([([0], 0)])


def test_an_entry_of_zero_is_in_no_solution():
    solutions = symcount.compile(symcount.Permanent([[1, 0], [3, 4]]))
    assert (solutions.count([(0, 1)]), solutions.count({(0, 1): False})) == (0, 4)
    with pytest.raises(symcount.InputError, match="assumptions"):
        solutions.count([(0, 2)])


def test_an_undirected_edge_may_be_turned():
    edges = [("a", "b"), ("b", "c"), ("a", "c")]
    solutions = symcount.compile(symcount.Paths(edges, "a", "c", weights=[2, 3, 5]))
    assert (solutions.count([("b", "a")]), solutions.count({("b", "a"): False})) == (6, 5)
    with pytest.raises(symcount.InputError, match="assumptions"):
        symcount.compile(symcount.Paths(edges, "a", "c", directed=True)).count([("b", "a")])


@pytest.mark.parametrize("model", [[[1, 2]], symcount.Labelling([(0, 1), (0, 2)])])
def test_samples_keep_to_the_limits(model):
    with pytest.raises(symcount.LimitError, match="memory"):
        symcount.compile(model, memory="1G").sample(10**30)


def test_a_seed_of_numpy():
    solutions = symcount.compile([[1, 2, 3]])
    assert solutions.sample(9, np.int64(5)) == solutions.sample(9, 5)


@pytest.fixture
def either():
    manager = autoref.BDD()
    manager.declare("a", "b", "c")
    return manager.add_expr(r"a \/ b")


def test_a_bdd_takes_its_literals(either):
    a = either.bdd.var("a")
    assert symcount.count(either, over=[a, "c"], assumptions=[~a]) == 2
    with pytest.raises(symcount.InputError, match="assumptions: expected a literal"):
        symcount.count(either, assumptions=[either])


def test_a_bdd_lists_as_many_solutions_as_it_counts(either):
    solutions = symcount.compile(either, nvars=4, assumptions=[(3, 1)])
    assert solutions.count() == len(set(map(tuple, solutions))) == 3 * 2


def test_no_cycle_keeps_a_bdd_alive(either):
    """A manager that is collected before its functions complains of them."""
    gc.collect()
    gc.disable()
    try:
        before = sys.getrefcount(either)
        solutions = symcount.compile(either, weights={"a": 2})
        assert (symcount.count(either), solutions.marginals()["a", 1]) == (3, Fraction(4, 5))
        del solutions
        assert sys.getrefcount(either) == before
    finally:
        gc.enable()
