"""Tseitin gates go, the words of log encodings become integers, and no count changes."""

from fractions import Fraction
from itertools import combinations, product
from math import factorial, perm, prod
from random import Random

import pytest
import z3
from encodings_of_circuits import binary_pigeonhole, bit_blasted, preprocessed, random_circuit
from encodings_of_groups import disguise, mutate
from pysat.solvers import Solver
from slow_counts import by_variable, count_models

import symcount
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED, Problem, pack, unpack
from symcount.rules.lifting import gates, integers
from symcount.rules.planner import Planning
from symcount.scheduling.options import Options
from symcount.support.limits import Budget


def _problem(clauses, top, shown, weights):
    roles = bytes(COUNTED if v in shown else AUXILIARY for v in range(top + 1))
    return Problem(pack(clauses), roles, by_variable(weights))


def _count(lifted, weights):
    """By plain search, with each table as the clauses of the rows that it rules out."""
    clauses = list(unpack(lifted.clauses))
    for each in lifted.constraints:
        for row in product((0, 1), repeat=len(each.variables)):
            values = dict(zip(each.variables, row, strict=True))
            if not each.holds(values):
                clauses.append([-v if value else v for v, value in values.items()])
    assert all(lifted.roles[abs(literal)] != DEFINED for clause in clauses for literal in clause)
    return count_models(clauses, lifted.counted_variables(), weights)


@pytest.mark.parametrize("projection", ["inputs", "none", "some"])
def test_random_circuits_keep_their_counts(projection):
    lifted = 0
    for seed in range(30):
        rng, inputs, top = Random(seed), 6, 13
        clauses = random_circuit(rng, inputs, top - inputs, one_way=seed % 2)
        clauses, name = disguise(mutate(clauses, top, rng) if seed % 3 else clauses, top, rng)
        shown = {
            "inputs": [abs(name[v]) for v in range(1, inputs + 1)],
            "none": range(1, top + 1),
            "some": rng.sample(range(1, top + 1), 9),
        }[projection]
        weights = {rng.choice(shown): Fraction(-2, 3)} if seed % 5 == 0 else {}
        if found := gates.of_cones(_problem(clauses, top, shown, weights), Budget()):
            lifted += 1
            assert _count(found, weights) == count_models(clauses, shown, weights)
    assert lifted >= 15


def test_exactly_one_groups_are_no_gates():
    clauses = [[1, 2, 3], [-1, -2], [-1, -3], [-2, -3]]
    assert gates.of_cones(_problem(clauses, 3, {1, 2, 3}, {}), Budget()) is None


def _different(words):
    return [z3.Distinct(words), *(z3.ULT(word, 13) for word in words)]


def _heap(words):
    return [*_different(words), *(z3.ULT(words[(k - 1) // 2], words[k]) for k in range(1, 13))]


def _queens(words):
    wide = [z3.ZeroExt(2, word) for word in words]
    return [z3.Distinct([x + step * k for k, x in enumerate(wide)]) for step in (-1, 0, 1)]


def _sums(words):
    return [a + b != c for a, b, c in combinations(words, 3)]


@pytest.mark.parametrize(
    ("model", "size", "width", "count", "structure", "projected"),
    [
        (_different, 11, 4, perm(13, 11), "permanent", True),
        (_different, 11, 4, perm(13, 11), "permanent", False),
        (_heap, 13, 4, factorial(13) // prod([13, 7, 5, 3, 3, 3]), "labelling", True),
        (_queens, 8, 3, 92, "constraints", True),
        (_queens, 8, 3, 92, "constraints", False),
    ],
)
def test_bit_vectors_in_disguise(model, size, width, count, structure, projected):
    clauses, top, bits = bit_blasted(size, width, model)
    clauses, name = disguise(clauses, top, Random(0))
    over = [abs(name[bit]) for bit in bits] if projected else None
    result = symcount.run(clauses, nvars=top, over=over, fallback="none", timeout=10)
    assert (result.count, result.parts[-1].structure) == (count, structure)


def test_the_binary_pigeonhole_after_preprocessing():
    clauses, top = binary_pigeonhole(12, 14)
    clauses = disguise(preprocessed(clauses, range(1, top + 1)), top, Random(0))[0]
    result = symcount.run(clauses, fallback="none", timeout=10)
    assert (result.count, result.parts[-1].structure) == (perm(14, 12), "permanent")


def _comparisons(words):
    return [z3.Distinct(words), z3.ULT(words[0], words[1]), z3.ULT(words[2], words[1])]


@pytest.mark.parametrize("model", [_comparisons, _queens, _sums])
def test_words_one_clause_away(model):
    written, top, bits = bit_blasted(4, 3, model)
    planning, restated = Planning(Options(fallback="none")), 0
    for seed in range(10):
        rng, budget = Random(seed), Budget()
        clauses, name = disguise(mutate(written, top, rng), top, rng)
        shown = [abs(name[bit]) for bit in bits]
        weights = {shown[0]: Fraction(1, 3)}
        lifted = gates.of_cones(_problem(clauses, top, shown, weights), budget)
        if lifted and (found := integers.restate(lifted, budget)):
            restated += 1
            with Solver(bootstrap_with=clauses) as solver:
                cases = product(*((v, -v) for v in shown))
                expected = sum(weights.get(case[0], 1) for case in cases if solver.solve(case))
            assert planning.count(found.problem, budget) == expected
    assert restated >= 3


def test_questions_are_answered_in_bits():
    clauses, _, bits = bit_blasted(9, 4, _different)
    space = symcount.compile(clauses, over=bits, fallback="none")
    assert space.marginals()[1] == Fraction(5, 13)
    assert space.count(assumptions=[1, 2]) == perm(12, 8)
    with Solver(bootstrap_with=clauses) as solver:
        assert all(len(each) == len(bits) and solver.solve(each) for each in space.sample(5, 0))


def test_samples_give_counted_gates_their_values():
    clauses, top, _ = bit_blasted(9, 4, _different)
    for each in symcount.compile(clauses, fallback="none").sample(3, 0):
        assert len(each) == top
        assert not any(map(set(each).isdisjoint, clauses))
