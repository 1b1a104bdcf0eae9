"""Formulas from the real encoders, disguised and mutated, against enumeration by a SAT solver."""

from fractions import Fraction
from itertools import product
from math import comb, prod
from random import Random

import pytest
from encodings_of_groups import disguise, mutate
from pysat.solvers import Solver
from real_encoders import CARDINALITIES, PINDAKAAS, SUMS, encode

import symcount
from symcount.constraints.among import Among
from symcount.constraints.decision_diagram import DecisionDiagram
from symcount.constraints.parity import Parity
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.engines import cnf
from symcount.model import passes
from symcount.model.problem import COUNTED, Problem, pack, unpack
from symcount.model.query import Query
from symcount.questions.intake import take
from symcount.rules import general
from symcount.rules.encoding import as_clauses
from symcount.rules.lifting import constraints, meanings
from symcount.support.limits import Budget

ENCODINGS = [*CARDINALITIES, *SUMS, *PINDAKAAS]
_MOST_SOLUTIONS = 3_000


def random_formula(encoding, rng, size=9, sums=3):
    clauses, top = [], size
    for _ in range(sums):
        scope = rng.sample(range(1, size + 1), rng.randint(4, size - 2))
        literals = [v * rng.choice((1, 1, -1)) for v in scope]
        weights = [1 if encoding in CARDINALITIES else rng.randint(1, 5) for _ in scope]
        bound = sum(weights[: rng.randint(2, len(scope) - 2)])
        more, top = encode(encoding, literals, weights, rng.choice(["<=", ">=", "=="]), bound, top)
        clauses += more
    return clauses, top


def enumerated(clauses, over):
    """None if there are too many."""
    found = []
    with Solver(bootstrap_with=[*filter(None, clauses), *([v, -v] for v in over)]) as solver:
        while all(clauses) and solver.solve():
            true = set(solver.get_model())
            found.append([v if v in true else -v for v in over])
            solver.add_clause([-literal for literal in found[-1]])
            if len(found) > _MOST_SOLUTIONS:
                return None
    return found


def lifted_count(clauses, **arguments):
    """None if some clauses are not lifted."""
    try:
        return symcount.count(clauses, fallback="none", **arguments)
    except symcount.LimitError:
        return None


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_no_wrong_count_and_nearly_all_is_lifted(encoding):
    lifted = tried = 0
    for seed in range(8):
        clauses, top = random_formula(encoding, rng := Random(f"{encoding} {seed}"))
        clauses, name = disguise(clauses, top, rng)
        clauses = mutate(clauses, top, rng) if seed % 2 else clauses
        over = sorted(abs(name[v]) for v in range(1, 10))
        weights = {rng.choice(over): Fraction(-2, 3), -rng.choice(over): 5} if seed % 3 else {}
        expected = sum(prod(weights.get(x, 1) for x in each) for each in enumerated(clauses, over))
        count = lifted_count(clauses, nvars=top, over=over, weights=weights)
        assert count in (None, expected)
        lifted, tried = lifted + (count is not None), tried + 1
        if (everything := enumerated(clauses, range(1, top + 1)) if top < 40 else None) is not None:
            assert lifted_count(clauses, nvars=top) in (None, len(everything))
    assert lifted >= 0.85 * tried


@pytest.mark.parametrize("encoding", ["seqcounter", "totalizer", "pb-adder", "TOTALIZER"])
def test_questions(encoding, any_seed):
    clauses, top = random_formula(encoding, Random(any_seed), size=7, sums=2)
    found = enumerated(clauses, over := range(1, 8))
    solutions = symcount.compile(clauses, nvars=top, over=over, fallback="none")
    assert sorted(solutions) == sorted(found)
    assert solutions.count([-2, 3]) == sum({-2, 3} <= set(each) for each in found)
    if found:
        shares = {v: Fraction(sum(v in each for each in found), len(found)) for v in over}
        assert solutions.marginals() == shares
        assert all(each in found for each in solutions.sample(20, seed=1))


def meaning(clauses, over, read=meanings.of_gadgets):
    problem = take(clauses, Query(over=over), Budget()).subject
    return read(passes.propagate(problem, Budget()).problem, Budget())


@pytest.mark.parametrize("encoding", CARDINALITIES)
def test_a_long_cardinality_is_one_constraint(encoding):
    clauses, top = encode(encoding, list(range(1, 25)), [], "==", 7, 24)
    clauses, name = disguise(clauses, top, Random(1))
    over = [abs(name[v]) for v in range(1, 25)]
    [constraint] = (lifted := meaning(clauses, over)).constraints
    assert isinstance(constraint, Among) and not lifted.clauses
    assert lifted_count(clauses, over=over) == comb(24, 7)


@pytest.mark.parametrize("relation", ["<=", "=="])
@pytest.mark.parametrize("encoding", ["pb-bdd", "pb-adder", "pb-binmerge", *PINDAKAAS])
def test_the_weights_of_a_sum_are_recovered(encoding, relation):
    weights, over = [3, 7, 2, 9, 4, 4, 11, 6, 5, 8, 1, 10, 3, 2], list(range(1, 15))
    ways = [1] + [0] * 37
    for weight in weights:
        ways = [n + (total >= weight and ways[total - weight]) for total, n in enumerate(ways)]
    clauses, _ = encode(encoding, over, weights, relation, 37, 14)
    assert {type(each) for each in meaning(clauses, over).constraints} == {PseudoBoolean}
    assert lifted_count(clauses, over=over) == (sum(ways) if relation == "<=" else ways[37])


def test_parities_as_truth_tables():
    rng, clauses = Random(1), []
    for k in range(1, 59):
        scope, odd = [k, *rng.sample(range(k + 1, 91), 3)], rng.random() < 0.5
        cases = [[v if case >> i & 1 else -v for i, v in enumerate(scope)] for case in range(16)]
        clauses += [each for each in cases if sum(x > 0 for x in each) % 2 == odd]
    lifted = meaning(clauses, None, meanings.of_clusters)
    assert {type(each) for each in lifted.constraints} == {Parity} and not lifted.clauses
    assert lifted_count(clauses, nvars=90) == 2**32
    result = symcount.run(clauses[1:], nvars=90, fallback="none")
    assert result.count == 9 * 2**29


def test_a_gadget_that_is_no_sum_stays_a_diagram():
    """A multiple of 5 in binary. Variable 30 + 5 v + r says that the first v bits leave r."""
    clauses, over = [[30], [-131], [-132], [-133], [-134]], range(1, 21)
    for v, rest, bit in product(over, range(5), range(2)):
        clauses.append([-(25 + 5 * v + rest), -v if bit else v, 30 + 5 * v + (2 * rest + bit) % 5])
    [diagram] = meaning(clauses, over).constraints
    assert isinstance(diagram, DecisionDiagram)
    assert lifted_count(clauses, over=over) == 2**20 // 5 + 1
    problem = Problem(pack([]), bytes([0] + [COUNTED] * 20), constraints=[diagram])
    encoded = as_clauses(problem)[0]
    assert symcount.count(list(unpack(encoded.clauses)), over=over) == 2**20 // 5 + 1
    assert all(diagram.holds({v: n >> 20 - v & 1 for v in over}) == (n % 5 == 0) for n in range(99))


def test_a_gadget_that_repeats_a_variable_is_left_alone():
    problem = Problem(pack([[1, 3, -3], [2, -3]]), bytes([0, COUNTED, COUNTED, 0]))
    assert meanings.of_gadgets(problem, Budget()) is None


def test_a_part_that_is_lifted_late_names_the_structure_that_counted_it(monkeypatch):
    monkeypatch.setattr(constraints, "_GLANCE", 1)
    monkeypatch.setattr(general, "in_process_first", lambda job, *_: job)
    monkeypatch.setattr(cnf, "rivalled", lambda job, *_: job)
    clauses, _ = encode("sortnetwrk", over := list(range(1, 25)), [], "==", 7, 24)
    assert str(symcount.explain(clauses, over=over)).startswith("cnf:")
    result = symcount.run(clauses, over=over)
    assert (result.count, result.parts[0].structure) == (comb(24, 7), "constraints")
