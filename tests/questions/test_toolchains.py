"""Every question on the models of every toolchain, in the user's own names.

MiniZinc, which runs as a program, has a file of its own.
"""

import pickle
import random
from fractions import Fraction

import cpmpy
import pytest
import toolchain_models as models
from brute_force import Query, check_counts, check_questions, check_samples, random_pairs
from dd import autoref
from ortools.sat.python import cp_model
from pysat.formula import Atom
from random_models import RandomModel

import symcount
from symcount.constraints.encoding import sums, variables
from symcount.toolkit import IntegerModel

pytestmark = pytest.mark.usefixtures("quick_fallback")


def integer_model(rng, folder):
    return RandomModel(rng).case()


NAMED = [integer_model, models.cp_sat, models.cpm, models.flatzinc, models.formula, models.bdd]
ALL = [*NAMED, models.cnf, models.cnf_plus]


@pytest.mark.parametrize("engine", ["constraint-sweep", "constraint-search"])
@pytest.mark.parametrize("toolchain", [each for each in ALL if each is not models.bdd])
def test_counts_by_an_engine_for_any_constraints(toolchain, engine, tmp_path):
    """The sweep refuses the projections that no rewrite removes."""
    rng, checked = random.Random(4), 0
    for _ in range(12):
        try:
            check_counts(toolchain(rng, tmp_path), rng, queries=2, engine=engine)
            checked += 1
        except symcount.LimitError as error:
            assert engine == "constraint-sweep" and "projection" in str(error)
    assert checked >= 5


def case_with_solutions(toolchain, rng, folder):
    while not 4 <= len((case := toolchain(rng, folder)).solutions) <= 16:
        pass
    return case


@pytest.mark.parametrize("toolchain", ALL)
def test_questions(toolchain, any_seed, tmp_path):
    rng = random.Random(any_seed)
    for _ in range(5 if toolchain is integer_model else 1):
        check_questions(toolchain(rng, tmp_path), rng)


def test_questions_on_wide_variables(any_seed, monkeypatch):
    monkeypatch.setattr(variables, "_MOST_DIRECT", 2)
    monkeypatch.setattr(sums, "_MOST_EDGES", 3)
    rng = random.Random(-1 - any_seed)
    for _ in range(2):
        check_questions(RandomModel(rng).case(), rng)


@pytest.mark.parametrize("toolchain", ALL)
def test_samples(toolchain, tmp_path):
    rng = random.Random(1)
    case = case_with_solutions(toolchain, rng, tmp_path)
    pairs = random_pairs(case, list(case.domains), 2, rng)
    check_samples(case, Query(weights=dict(zip(pairs, (2, Fraction(1, 2)), strict=True))), seed=1)


@pytest.mark.parametrize("toolchain", NAMED)
def test_an_unknown_name_is_named(toolchain, tmp_path):
    model = case_with_solutions(toolchain, random.Random(1), tmp_path).model
    check_refused(model, "nobody", "nobody")


def check_refused(model, variable, name):
    for place, value in [
        ("over", [variable]),
        ("assumptions", [(variable, 1)]),
        ("weights", {(variable, 1): 2}),
    ]:
        with pytest.raises(symcount.InputError, match=f"{place}.*{name}"):
            symcount.count(model, **{place: value})
    with pytest.raises(symcount.InputError, match=name):
        symcount.compile(model).count([(variable, 1)])


@pytest.mark.parametrize("toolchain", [integer_model, models.cp_sat, models.cpm, models.formula])
def test_a_variable_of_another_model_is_named(toolchain, tmp_path):
    other = IntegerModel()
    other.set_name(term := other.new_variable(range(2)), "stranger")
    stranger = {
        integer_model: term,
        models.cp_sat: cp_model.CpModel().new_bool_var("stranger"),
        models.cpm: cpmpy.boolvar(name="stranger"),
        models.formula: Atom("stranger"),
    }[toolchain]
    model = case_with_solutions(toolchain, random.Random(1), tmp_path).model
    check_refused(model, stranger, "stranger")


def test_a_variable_of_another_manager_is_named():
    ours, other = autoref.BDD(), autoref.BDD()
    for manager in (ours, other):
        manager.declare("stranger")
    check_refused(ours.var("stranger"), other.var("stranger"), "stranger")


@pytest.mark.parametrize("toolchain", NAMED)
def test_a_value_outside_a_domain_counts_zero(toolchain, tmp_path):
    case = case_with_solutions(toolchain, random.Random(1), tmp_path)
    name, solutions = next(iter(case.domains)), symcount.compile(case.model)
    for value in (-7, 10**30):
        assert solutions.count([(name, value)]) == solutions.marginals()[name, value] == 0
    assert symcount.count(case.model, assumptions={name: 99}) == 0
    assert symcount.count(case.model, weights={(name, 99): 5}) == len(case.solutions)


@pytest.mark.parametrize("toolchain", [integer_model, models.cp_sat, models.cpm, models.formula])
def test_marginals_take_the_toolchains_own_variables(toolchain, tmp_path):
    rng = random.Random(1)
    while not (case := case_with_solutions(toolchain, rng, tmp_path)).objects:
        pass
    shares = symcount.compile(case.model).marginals()
    assert all(shares[case.choice(*pair)] == share for pair, share in shares.items())
    assert pickle.loads(pickle.dumps(shares)) == shares
    with pytest.raises(KeyError):
        shares["nobody", 0]
