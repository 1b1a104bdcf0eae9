"""Integers are found behind the encodings that PySAT and CPMpy write, and no count changes."""

from collections import Counter
from fractions import Fraction
from itertools import chain
from math import comb, perm, prod
from random import Random

import integer_encodings as models
import pytest
from brute_force import ClauseCase, check_questions
from encodings_of_groups import disguise, mutate
from pysat.solvers import Solver

from symcount.model.problem import AUXILIARY, COUNTED, Problem, pack
from symcount.rules import table
from symcount.rules.lifting import integers
from symcount.rules.planner import Planning
from symcount.rules.rule import Rule
from symcount.scheduling.options import Options
from symcount.support.limits import Budget

_SMALL = [
    (models.derangements, 4, 4),
    (models.derangements, 3, 5),
    (models.queens, 3, 5),
    (models.heap, 4, 5),
    (models.ring, 4, 3),
    (models.budget, 3, 4),
    (models.latin, 4, 4),
]


def _top(clauses):
    return max(abs(literal) for clause in clauses for literal in clause)


def _problem(clauses, shown, weights=None):
    roles = (COUNTED if v in shown else AUXILIARY for v in range(max(_top(clauses), *shown) + 1))
    return Problem(pack(clauses), bytes(roles), weights or {})


def _solutions(clauses, shown, most=1000):
    found = []
    with Solver(bootstrap_with=[*clauses, *([v, -v] for v in shown)]) as solver:
        while solver.solve():
            true = set(solver.get_model())
            found.append({v: int(v in true) for v in shown})
            if len(found) > most:
                return None
            solver.add_clause([-v if v in true else v for v in shown])
    return found


def _random_formula(rng):
    write, encoding = rng.choice(models.WRITERS)
    clauses, rows = write(*rng.choice(_SMALL), encoding)
    top = _top(clauses)
    if rng.random() < 0.5:
        clauses = mutate(clauses, top, rng)
    if rng.random() < 0.5:
        clauses, name = disguise(clauses, top, rng)
        rows = [[name[abs(literal)] for literal in row] for row in rows]
    literals = [literal for row in rows for literal in row]
    some = rng.sample(literals, len(literals) // 2), rng.sample(range(1, top + 1), min(top, 8))
    shown = rng.choice([literals, literals, chain(*rows[1:]), range(1, top + 1), *some])
    return clauses, sorted(set(map(abs, shown)))


def test_the_count_is_kept_under_disguises_mutations_projections_and_weights():
    restated = 0
    for seed in range(38):
        clauses, shown = _random_formula(rng := Random(seed))
        weighted = rng.sample(shown, rng.choice((0, 3)))
        weights = {v: {rng.randrange(2): rng.choice((0, -2, Fraction(1, 3)))} for v in weighted}
        problem = _problem(clauses, shown, weights)
        if not all(clauses) or (solutions := _solutions(clauses, shown)) is None:
            continue
        if found := integers.restate(problem, Budget()):
            expected = sum(prod(problem.weight(*pair) for pair in x.items()) for x in solutions)
            assert Planning(Options()).count(found.problem, Budget()) == expected, seed
            restated += 1
    assert restated >= 20


def test_questions_are_answered_in_the_literals(monkeypatch):
    first = Rule(lambda problem: bool(problem.clauses), integers.apply)
    monkeypatch.setattr(table, "RULES", (first, *table.RULES))
    checked = 0
    for seed in range(14):
        clauses, _ = _random_formula(rng := Random(seed))
        every = range(1, _top(clauses) + 1)
        if len(every) < 60 and (solutions := _solutions(clauses, every, 150)):
            check_questions(ClauseCase(clauses, dict.fromkeys(every, (0, 1)), solutions), rng)
            checked += 1
    assert checked >= 3


@pytest.mark.parametrize(("write", "encoding"), models.WRITERS)
@pytest.mark.parametrize(
    ("model", "size", "values", "expected"),
    [
        (models.derangements, 6, 6, {"AllDifferent": 1}),
        (models.pairs, 6, 7, {"AllDifferent": 1, "Linear": 3}),
        (models.ring, 6, 5, {"Linear": 6}),
        (models.latin, 16, 4, {"AllDifferent": 8}),
    ],
)
def test_the_model_is_read_as_it_was_written(model, size, values, expected, write, encoding):
    clauses, rows = write(model, size, values, encoding)
    found = integers.restate(_problem(clauses, set(map(abs, chain(*rows)))), Budget())
    kinds = Counter(type(c).__name__ for c in found.problem.constraints if len(c.variables) > 1)
    assert len(found.problem.domains) == size and kinds == expected


def test_hidden_rows_of_a_permutation_leave_a_permanent():
    clauses, rows = models.by_pysat(models.derangements, 10, 10, "direct")
    found = integers.restate(_problem(clauses, set(chain(*rows[:5]))), Budget())
    planning = Planning(Options())
    result = (
        planning.schedule(planning.plan(found.problem, Budget()), Budget()).run(Budget()).result
    )
    assert result.count == sum((-1) ** k * comb(5, k) * perm(10 - k, 5 - k) for k in range(6))
    assert [part.structure for part in result.parts] == ["permanent"]
