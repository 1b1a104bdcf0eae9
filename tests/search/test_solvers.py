"""The guided solvers find the same solutions as before, with fewer failures."""

import random
import subprocess
import sys
from itertools import product

import pytest
from latin_squares import clauses, with_holes
from ortools.constraint_solver import pywrapcp
from ortools.sat.python import cp_model
from pysat.card import EncType
from pysat.solvers import Solver

from symcount import InputError
from symcount_ortools import CountingSearch, add_decision_strategy, add_hints
from symcount_pysat import CountingPropagator


def all_solutions(solver, search, variables):
    found = []
    solver.NewSearch(search)
    while solver.NextSolution():
        found.append(tuple(x.Value() for x in variables))
    solver.EndSearch()
    return sorted(found)


@pytest.mark.parametrize("method", ["belief", "maxsd"])
def test_search_is_complete(method):
    rng = random.Random(1)
    for _ in range(25):
        domains = [sorted(rng.sample(range(-2, 3), rng.randint(1, 4))) for _ in range(6)]
        groups = [rng.sample(range(6), 3), rng.sample(range(6), 3), [0, 1, 2], [3, 4, 5]]
        expected = [
            values
            for values in product(*domains)
            if all(len({values[i] for i in group}) == 3 for group in groups)
            and values[0] + values[3] != values[5]
        ]
        solver = pywrapcp.Solver("random")
        xs = [solver.IntVar(domain) for domain in domains]
        for group in groups:
            solver.Add(solver.AllDifferent([xs[i] for i in group], False))
        solver.Add(xs[0] + xs[3] != xs[5])
        search = CountingSearch([[xs[i] for i in group] for group in groups], method=method)
        assert all_solutions(solver, search, xs) == expected
        assert all_solutions(solver, search, xs) == expected


def test_groups_may_hold_expressions():
    solver = pywrapcp.Solver("queens")
    queens = [solver.IntVar(0, 7) for _ in range(8)]
    groups = [[queen + slope * i for i, queen in enumerate(queens)] for slope in (0, 1, -1)]
    for group in groups:
        solver.Add(solver.AllDifferent(group))
    assert len(all_solutions(solver, CountingSearch(groups), queens)) == 92


def test_a_group_must_hold_variables():
    with pytest.raises(InputError, match="group 1: 3 is not a variable"):
        CountingSearch([[3]])


@pytest.mark.parametrize("method", ["belief", "maxsd"])
def test_search_is_complete_with_all_it_can_be_told(method):
    rng, found = random.Random(2), 0
    for _ in range(10):
        solver = pywrapcp.Solver("random")
        xs = [solver.IntVar(0, 3) for _ in range(6)]
        factors, low = [rng.randint(-3, 3) for _ in xs], rng.randint(-3, 3)
        rows = rng.sample(list(product(range(4), repeat=2)), 10)
        arcs = [(s, x, rng.randrange(3)) for s in range(3) for x in range(4) if rng.random() < 0.9]
        solver.Add(solver.AllDifferent([xs[0], 2 * xs[1] - 1, xs[2] + 1]))
        solver.Add(solver.BetweenCt(solver.ScalProd(xs, factors).Var(), low, low + 1))
        solver.Add(solver.AllowedAssignments(xs[3:5], rows))
        solver.Add(solver.TransitionConstraint(xs, arcs, 0, [0, 2]))
        search = CountingSearch([], method=method)
        search.add_all_different(xs[:3], factors=[1, 2, 1], offsets=[0, -1, 1])
        search.add_sum(xs, low, low + 1, factors=factors)
        search.add_table(xs[3:5], rows)
        search.add_automaton(xs, arcs, 0, [0, 2])
        plain = solver.Phase(xs, solver.CHOOSE_FIRST_UNBOUND, solver.ASSIGN_MIN_VALUE)
        expected = all_solutions(solver, plain, xs)
        assert all_solutions(solver, search, xs) == expected
        found += len(expected)
    assert found > 200


def test_search_assigns_variables_that_are_too_wide_for_beliefs(monkeypatch):
    monkeypatch.setattr("symcount.questions.beliefs.models._MOST_CELLS", 1000)
    solver = pywrapcp.Solver("wide")
    xs, search = [solver.IntVar(0, top) for top in (2000, 2000, 1)], CountingSearch([])
    solver.Add(solver.Sum(xs) == 2000)
    search.add_sum(xs, 2000, 2000)
    solver.Add(xs[0] <= 2)
    assert len(all_solutions(solver, search, xs)) == 6


def test_what_a_search_is_told_is_checked():
    solver = pywrapcp.Solver("bad")
    xs, search = [solver.IntVar(0, 1) for _ in range(2)], CountingSearch([])
    with pytest.raises(InputError, match="add_sum, factors: expected 2 integers"):
        search.add_sum(xs, 0, 1, factors=[1])
    with pytest.raises(InputError, match="add_table, row 2: expected 2 integers"):
        search.add_table(xs, [(0, 1), (0, "1")])
    with pytest.raises(InputError, match="add_automaton, transition 1: expected 3 integers"):
        search.add_automaton(xs, [(0, 1)], 0, [0])


def hints_hold(model):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.fix_variables_to_their_hinted_value = True
    complete = len(model.proto.solution_hint.vars) == len(model.proto.variables)
    return complete and solver.solve(model) == cp_model.OPTIMAL


def test_hints_keep_offsets_and_go_along_with_those_of_the_user():
    model = cp_model.CpModel()
    queens = [model.new_int_var(0, 19, f"q{i % 18}") for i in range(20)]
    for slope in (0, 1, -1):
        model.add_all_different([queen + slope * i for i, queen in enumerate(queens)])
    model.add_hint(queens[0], 7)
    model.add_hint(queens[5], 0)
    add_hints(model)
    assert hints_hold(model)


def test_hints_keep_sums_beside_wide_variables_and_an_objective():
    model = cp_model.CpModel()
    xs = [model.new_int_var(1, 25, "") for _ in range(25)]
    model.add_all_different(xs)
    for k in range(5):
        model.add(sum(xs[5 * k : 5 * k + 5]) == 65)
        model.add(sum(xs[k::5]) == 65)
    cost = model.new_int_var(0, 10**12, "cost")
    model.add(cost >= 10**6 * xs[0])
    model.minimize(cost)
    add_hints(model)
    assert hints_hold(model)


def cp_sat_square(square):
    model, top = cp_model.CpModel(), len(square) - 1
    rows = [
        [model.new_int_var(*((0, top) if v is None else (v, v)), "") for v in row] for row in square
    ]
    for group in [*rows, *zip(*rows, strict=True)]:
        model.add_all_different(group)
    return model


def test_hints_are_a_solution_and_keep_those_of_the_user():
    square = with_holes(15, 0.5, seed=1)
    model = cp_sat_square(square)
    add_hints(model)
    add_hints(model)
    assert len(model.proto.solution_hint.vars) == sum(row.count(None) for row in square)
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    assert solver.solve(model) == cp_model.OPTIMAL


def test_a_fixed_search_follows_the_strategy():
    square = with_holes(15, 0.5, seed=1)
    hinted = cp_sat_square(square)
    add_hints(hinted)
    model = cp_sat_square(square)
    add_decision_strategy(model)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.cp_model_presolve = False
    solver.parameters.search_branching = cp_model.FIXED_SEARCH
    assert solver.solve(model) == cp_model.OPTIMAL
    hint = hinted.proto.solution_hint
    assert [solver.response_proto.solution[index] for index in hint.vars] == list(hint.values)


def test_steered_cadical_finds_all_models():
    formula = clauses([[0, 1, 2, 3], *[[None] * 4] * 3])
    with Solver("cadical195", bootstrap_with=formula) as solver:
        CountingPropagator(formula).attach(solver)
        assert len({tuple(model) for model in solver.enum_models()}) == 24


def test_steering_saves_conflicts():
    formula = clauses(with_holes(23, 0.45, seed=1), EncType.seqcounter)
    conflicts = []
    for steered in (True, False):
        with Solver("cadical195", bootstrap_with=formula) as solver:
            if steered:
                CountingPropagator(formula).attach(solver)
            assert solver.solve()
            conflicts.append(solver.accum_stats()["conflicts"])
    assert 10 * conflicts[0] < conflicts[1]


def test_importing_the_package_loads_no_solver():
    script = "import sys, symcount_ortools; assert 'ortools' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)
