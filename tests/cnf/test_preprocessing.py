"""Preprocessing keeps the count of circuits with side clauses, projected and weighted."""

import random
from fractions import Fraction

import pytest
from slow_counts import by_variable, count_models

from symcount.engines.cnf.cnf import normalise
from symcount.engines.cnf.preprocessing import preprocessed
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED, Problem, pack, unpack

WEIGHTS = [0, 1, -1, 2, Fraction(1, 3)]


def circuit(rng, projected, weighted):
    def some(count, below):
        return [v * rng.choice((1, -1)) for v in rng.choices(range(1, below), k=count)]

    inputs, variables = rng.randint(2, 6), 12
    clauses = [some(rng.randint(1, 4), variables + 1) for _ in range(rng.randint(0, 9))]
    roles = [AUXILIARY] + [rng.choice([COUNTED, COUNTED - projected]) for _ in range(variables)]
    for gate in range(inputs + 1, variables):
        a, b = some(2, gate)
        both = [[-gate, a], [-gate, b], [gate, -a, -b]]
        xor = [[-gate, a, b], [-gate, -a, -b], [gate, -a, b], [gate, a, -b]]
        clauses += (chosen := rng.choice([both, both[:2], xor]))
        if len(chosen) > 2 and not projected and rng.random() < 0.3:
            roles[gate] = DEFINED
    counted = [v for v, role in enumerate(roles) if role == COUNTED]
    literals = [x for v in counted if weighted and rng.random() < 0.4 for x in (v, -v)]
    return Problem(
        pack(clauses), bytes(roles), by_variable({x: rng.choice(WEIGHTS) for x in literals})
    )


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("projected", [False, True])
def test_the_count_is_kept(projected, weighted, any_seed):
    rng, changed = random.Random(any_seed), 0
    for _ in range(20):
        problem = circuit(rng, projected, weighted)
        changed += (simpler := preprocessed(problem)) is not problem
        factor, cnf = normalise(simpler)
        clauses, counted = list(unpack(problem.clauses)), problem.counted_variables()
        expected = count_models(clauses, counted, problem.literal_weights)
        assert factor * count_models(cnf.clauses, cnf.counted, cnf.weights) == expected
    assert changed >= 15


def test_a_projection_on_the_inputs_of_a_circuit_goes():
    gates = [[-4, 1], [-4, 2], [4, -1, -2], [4, 3]]
    assert not preprocessed(Problem(pack(gates), bytes([0, 1, 1, 1, 0]))).projected
