"""Each counter against brute force, and on the corners where counters are known to differ."""

import random
from fractions import Fraction
from itertools import product
from math import prod

import pytest
from slow_counts import by_variable

from symcount import InputError, LimitError
from symcount.engines import cnf as fallback
from symcount.engines.cnf.cnf import normalise
from symcount.engines.cnf.race import Win
from symcount.model.problem import Problem, pack, unpack
from symcount.plan.leaf import Leaf
from symcount.plan.schedule import Schedule
from symcount.scheduling.options import Options
from symcount.support.limits import Budget

WEIGHTS = [0, 1, -1, 2, 7, Fraction(1, 3), Fraction(-2, 5), Fraction(3, 4)]


@pytest.fixture(params=fallback.NAMES)
def count(request):
    pytest.importorskip({"d4": "py_d4", "ganak": "pyganak", "sharpsat-td": "aspmc"}[request.param])

    def run(model):
        if model.projected and request.param == "sharpsat-td":
            with pytest.raises(LimitError, match="projection"):
                fallback.prepare(model, request.param)
            pytest.skip("sharpSAT-TD cannot project")
        job = fallback.prepare(model, request.param)
        assert job.engine == request.param
        return job.run(Budget()).count

    return run


def model_of(clauses, counted, weights=None):
    return Problem(pack(clauses), bytes([0, *map(int, counted)]), by_variable(weights or {}))


def brute_force(model):
    clauses = list(unpack(model.clauses))
    assignments = map(set, product(*[(v, -v) for v in range(1, model.variables + 1)]))
    solutions = {
        frozenset(literal for literal in true if model.counted[abs(literal)])
        for true in assignments
        if all(true.intersection(clause) for clause in clauses)
    }
    return sum(prod(model.weight(abs(x), x > 0) for x in solution) for solution in solutions)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("projected", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_brute_force(count, seed, projected, weighted):
    rng = random.Random(f"{seed} {projected} {weighted}")
    literals = [sign * v for v in range(1, 11) for sign in (1, -1)]
    clauses = [rng.choices(literals, k=rng.randint(2, 4)) for _ in range(12)]
    counted = [not projected or rng.random() < 0.6 for _ in range(10)]
    weights = {
        literal: rng.choice(WEIGHTS)
        for literal in literals
        if weighted and counted[abs(literal) - 1] and rng.random() < 0.6
    }
    model = model_of(clauses, counted, weights)
    assert count(model) == brute_force(model)


@pytest.mark.parametrize("seed", range(100))
def test_diagrams_agree_with_brute_force(seed):
    pytest.importorskip("dd.cudd")
    from symcount.engines.cnf import bdd

    rng = random.Random(seed)
    literals = [sign * v for v in range(1, 9) for sign in (1, -1)]
    clauses = [rng.sample(literals, rng.randint(2, 4)) for _ in range(rng.randint(3, 30))]
    model = model_of(clauses, [rng.random() < 0.5 for _ in range(8)])
    factor, cnf = normalise(model)
    assert factor * bdd.count(cnf, 2**24) == brute_force(model)


CORNERS = {
    "nothing at all": model_of([], ""),
    "empty clause": model_of([[1, 2], []], "11"),
    "only a tautology": model_of([[1, -1, 2]], "101"),
    "nothing counted": model_of([[1, 2], [-1, 3]], "000"),
    "nothing counted, no solution": model_of([[1, 2], [1, -2], [-1, 2], [-1, -2]], "00"),
    "counted only outside the clauses": model_of([[1, 2]], "0011", {3: Fraction(1, 3)}),
    "weights that cancel": model_of([[1, 2], [2, 3]], "111", {1: 3, -1: -3, -2: 5}),
    "determined": model_of([[-3, 1], [-3, 2], [3, -1, -2]], "112", {1: 4}),
    "beyond floats": model_of([[1, 2]], "11", {1: 10**20 + 1, -1: 10**20 + 1, -2: Fraction(1, 3)}),
}


@pytest.mark.parametrize("corner", CORNERS)
def test_corner(count, corner):
    assert count(CORNERS[corner]) == brute_force(CORNERS[corner])


@pytest.mark.parametrize("seed", range(6))
def test_rounded_count_is_close_and_says_so(seed, monkeypatch):
    pytest.importorskip("pyganak")
    rng = random.Random(seed)
    literals = [sign * v for v in range(1, 11) for sign in (1, -1)]
    clauses = [rng.sample(literals, 3) for _ in range(12)]
    counted = [seed % 2 or rng.random() < 0.7 for _ in range(10)]
    weights = {x: Fraction(rng.randint(1, 99), 7) for x in literals[4:] if counted[abs(x) - 1]}
    model = model_of(clauses, counted, weights)
    rounding = [each for each in fallback._field(model, "auto", True) if not each.exact]
    monkeypatch.setattr(fallback, "_field", lambda *_, **__: rounding)
    schedule = Schedule(1, {Leaf(None, 1, fallback.prepare(model, "auto")): 1}, 1)
    with pytest.warns(RuntimeWarning, match="rounded"):
        result = schedule.run(Budget()).result
    assert not result.exact
    assert abs(result.count / brute_force(model) - 1) < 1e-11


@pytest.mark.parametrize(
    ("weights", "name"), [({}, "auto"), ({1: -2}, "auto"), ({1: 2}, "exact"), ({1: 2}, "ganak")]
)
def test_nothing_else_may_be_rounded(weights, name, monkeypatch):
    pytest.importorskip("pyganak")
    field = []

    def race(candidates, *_):
        field.extend(candidates)
        return Win(candidates[0], 1)

    monkeypatch.setattr("symcount.engines.cnf.race.race", race)
    fallback.prepare(model_of([[1, 2]], "11", weights), name).run(Budget(exact=False))
    assert {candidate.exact for candidate in field} == {True}


def test_rounding_at_once_warns_of_nothing(monkeypatch, recwarn):
    pytest.importorskip("pyganak")
    model = model_of([[1, 2], [-1, 3]], "111", {1: Fraction(1, 3)})
    field = fallback._field
    monkeypatch.setattr(fallback, "_field", lambda *given, **named: field(*given, **named)[:1])
    schedule = Schedule(1, {Leaf(None, 1, fallback.prepare(model, "auto")): 1}, 1)
    result = schedule.run(Options.parse({"exact": "no"}).budget()).result
    assert (result.exact, result.count, len(recwarn)) == (False, Fraction("2.66666666667"), 0)


def test_a_tiny_count_is_not_rounded_to_0():
    tiny = Fraction(1, 10**200)
    model = model_of([[1], [2], [3, 4]], "1111", {1: tiny, 2: tiny})
    assert fallback.prepare(model, "auto").run(Budget(exact=False)).count == 3 * tiny**2


@pytest.mark.parametrize("value", ["maybe", 0, 1.5])
def test_exact_is_yes_or_no(value):
    with pytest.raises(InputError, match="exact must be yes or no"):
        Options.parse({"exact": value})


def test_count_with_more_digits_than_python_converts():
    pytest.importorskip("py_d4")
    clauses = [range(first, first + 10) for first in range(1, 15_000, 10)]
    job = fallback.prepare(model_of(clauses, "1" * 15_000), "d4")
    assert job.run(Budget()).count == 1023**1500


def test_auto_takes_the_first_counter_installed(monkeypatch):
    model = model_of([[1]], "1")
    for installed, expected in [({"py_d4", "pyganak"}, "d4"), ({"pyganak"}, "ganak")]:
        monkeypatch.setattr(fallback, "find_spec", dict.fromkeys(installed, True).get)
        assert fallback.prepare(model, "auto").engine == expected


def test_missing_counters_are_explained(monkeypatch):
    model = model_of([[1]], "1")
    monkeypatch.setattr(fallback, "find_spec", {}.get)
    with pytest.raises(InputError, match="pip install d4solver"):
        fallback.prepare(model, "d4")
    with pytest.raises(LimitError, match="pip install pyganak"):
        fallback.prepare(model, "auto")
    with pytest.raises(InputError, match="no fallback 'abacus'"):
        fallback.prepare(model, "abacus")
