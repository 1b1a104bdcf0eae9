"""The search and the elimination that count CNFs without a general counter."""

import random
from fractions import Fraction
from itertools import pairwise, product
from math import prod

import pytest

import symcount
from symcount.engines import cnf
from symcount.engines.cnf import dpll, in_process
from symcount.model.problem import AUXILIARY, COUNTED, Problem, pack, unpack
from symcount.support.limits import UNBOUNDED, Budget

WEIGHTS = [0, -1, 2, Fraction(1, 3), Fraction(-5, 7), 3**50, -(7**90)]


def random_problem(rng):
    """Its clauses may be empty or long, and may repeat a variable."""
    size = rng.randint(1, 11)
    lengths = rng.choices(
        [0, 1, 2, 3, 4, 12], [0.1, 1, 8, 20, 8, 2], k=rng.randint(0, rng.choice([1, 3]) * size)
    )
    clauses = [[rng.randint(1, size) * rng.choice((1, -1)) for _ in range(n)] for n in lengths]
    hidden, weighted = rng.choice([0, 0.3, 0.8]), rng.choice([0, 0.5])
    roles = bytes([AUXILIARY, *(COUNTED * (rng.random() >= hidden) for _ in range(size))])
    weights = {
        v: {value: rng.choice(WEIGHTS) for value in (0, 1) if rng.random() < 0.7}
        for v in range(1, size + 1)
        if roles[v] and rng.random() < weighted
    }
    return Problem(pack(clauses), roles, weights)


def listed(problem):
    clauses, counted = list(unpack(problem.clauses)), problem.counted_variables()
    solutions = {
        tuple(values[v - 1] for v in counted)
        for values in product((0, 1), repeat=problem.variables)
        if all(any(values[abs(x) - 1] == (x > 0) for x in clause) for clause in clauses)
    }
    return sum(prod(map(problem.weight, counted, values)) for values in solutions)


def disguised(clauses, seed=0):
    rng, size = random.Random(seed), max(abs(x) for clause in clauses for x in clause)
    names = [0, *(v * rng.choice((1, -1)) for v in rng.sample(range(1, size + 1), size))]
    renamed = [[names[x] if x > 0 else -names[-x] for x in clause] for clause in clauses]
    return rng.sample(renamed, len(renamed))


def eliminated(clauses):
    size = max(abs(x) for clause in clauses for x in clause)
    problem = Problem(pack(clauses), bytes([AUXILIARY, *[COUNTED] * size]))
    tally = in_process.count(problem, Budget())
    assert tally.engine == in_process.ELIMINATION
    return tally.count, tally.details["width"]


def test_both_engines_agree_with_a_listing():
    rng, by_elimination = random.Random(1), 0
    for _ in range(400):
        problem = random_problem(rng)
        tally = in_process.count(problem, Budget())
        assert tally.count == dpll.count_within(UNBOUNDED, problem, Budget()) == listed(problem)
        by_elimination += tally.engine == in_process.ELIMINATION
    assert by_elimination > 380


@pytest.mark.parametrize("hidden", [0, 0.3, 0.9])
def test_the_engines_agree_on_bands(hidden):
    rng = random.Random(2)
    for _ in range(20):
        clauses = [
            [v * rng.choice((1, -1)) for v in rng.sample(range(first, first + 8), 3)]
            for first in rng.choices(range(1, 30), k=70)
        ]
        roles = bytes([AUXILIARY, *(COUNTED * (rng.random() >= hidden) for _ in range(36))])
        weights = {v: {1: rng.choice(WEIGHTS)} for v in range(1, 37, 5) if roles[v]}
        problem = Problem(pack(clauses), roles, weights)
        tally = in_process.count(problem, Budget())
        assert tally.engine == in_process.ELIMINATION
        assert tally.count == dpll.count_within(UNBOUNDED, problem, Budget())


def test_a_chain_a_star_and_a_tree_have_width_one_in_any_disguise():
    assert eliminated(disguised([[-v, v + 1] for v in range(1, 5000)])) == (5001, 1)
    assert eliminated(disguised([[1, v] for v in range(2, 5002)])) == (2**5000 + 1, 1)
    subtrees = 1
    for _ in range(11):
        subtrees = subtrees**2 + 1
    assert eliminated(disguised([[-v, v // 2] for v in range(2, 2**11)])) == (subtrees, 1)


def test_a_grid_is_as_wide_as_its_side():
    rows = [range(first, first + 8) for first in range(1, 65, 8)]
    lines = [*rows, *zip(*rows, strict=True)]
    clauses = [[-a, -b] for line in lines for a, b in pairwise(line)]
    assert eliminated(disguised(clauses)) == (660647962955, 8)  # OEIS A006506


def test_a_long_clause_is_narrow():
    assert eliminated([list(range(1, 301))])[0] == 2**300 - 1


def test_a_long_narrow_formula_needs_no_general_counter():
    result = symcount.run([[-v, v + 1, v + 2] for v in range(1, 6000)], over=range(1, 6000, 3))
    assert result.count == 2**2000
    assert [part.engine for part in result.parts] == [in_process.ELIMINATION]


def test_a_thin_formula_is_counted_without_a_search_for_structure():
    subtrees = 1
    for _ in range(13):
        subtrees = subtrees**2 + 1
    result = symcount.run([[-v, v // 2] for v in range(2, 2**13)], nvars=2**13 + 1)
    assert result.count == 4 * subtrees
    assert [(part.engine, part.details) for part in result.parts] == [
        (in_process.ELIMINATION, {"width": 1})
    ]


def test_without_a_general_counter_our_engines_go_on(monkeypatch):
    rng = random.Random(3)
    clauses = [[v * rng.choice((1, -1)) for v in rng.sample(range(1, 31), 3)] for _ in range(90)]
    expected = symcount.run(clauses).count
    monkeypatch.setattr(cnf._Counter, "call", lambda *_: None)
    monkeypatch.setattr(in_process, "count_if_easy", lambda *_: None)
    assert symcount.run(clauses).count == expected > 0
    assert symcount.run(clauses, memory="1M").count == expected


def test_a_count_without_a_plan_is_that_of_the_plan():
    rng = random.Random(4)
    for _ in range(100):
        problem = random_problem(rng)
        clauses = list(unpack(problem.clauses))
        query = {
            "over": problem.counted_variables(),
            "weights": problem.literal_weights,
            "assumptions": rng.sample([1, -problem.variables], rng.randint(0, 1)),
            "nvars": problem.variables,
        }
        count, planned = symcount.count(clauses, **query), symcount.run(clauses, **query).count
        assert (count, type(count)) == (planned, type(planned))
