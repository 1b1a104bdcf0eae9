"""Random integer models over every kind of constraint, against brute force."""

import random
from itertools import combinations, permutations, product
from math import comb, factorial

import pytest
from brute_force import random_query
from random_models import RandomModel, is_circuit

import symcount
from symcount.constraints.encoding import sums, variables
from symcount.toolkit import IntegerModel


@pytest.mark.usefixtures("quick_fallback")
@pytest.mark.parametrize("binary", [False, True])
def test_every_constraint(binary, any_seed, monkeypatch):
    if binary:
        monkeypatch.setattr(variables, "_MOST_DIRECT", 2)
        monkeypatch.setattr(sums, "_MOST_EDGES", 3)
    rng = random.Random(any_seed)
    for _ in range(40):
        case = RandomModel(rng).case()
        assert symcount.count(case.model) == len(case.solutions)
        query = random_query(case, rng)
        assert symcount.count(case.model, **case.arguments(query)) == case.count(query)


def route(model):
    result = symcount.run(model, fallback="none")
    return result.count, {part.structure for part in result.parts}


def test_precedences_with_domains(any_seed):
    rng, model = random.Random(any_seed), IntegerModel()
    domains = [rng.sample(range(-3, 4), rng.randint(5, 7)) for _ in range(5)]
    xs = [model.new_variable(domain) for domain in domains]
    arcs = [(0, 1), *(arc for arc in combinations(range(5), 2) if rng.random() < 0.2)]
    model.add_all_different(xs)
    for a, b in arcs:
        model.add_linear([xs[b], -xs[a]], range(rng.randint(0, 1), 99))
    expected = sum(
        len(set(x)) == 5 and all(x[a] < x[b] for a, b in arcs) for x in product(*domains)
    )
    assert route(model) == (expected, {"labelling"})


@pytest.mark.parametrize("successors", [False, True])
def test_circuits(successors, any_seed):
    rng = random.Random(any_seed)
    for _ in range(10):
        model, n = IntegerModel(), rng.randint(1, 6)
        arcs = {
            (a, b) for a, b in product(range(n), repeat=2) if b == (a + 1) % n or rng.random() < 0.4
        }
        arcs |= {(b, a) for a, b in arcs} if rng.random() < 0.5 else set()
        forced = {(n - 1, 0)} if rng.random() < 0.4 and not successors else set()
        xs = [model.new_variable(b for a, b in arcs if a == v) for v in range(n * successors)]
        model.add_circuit(
            (
                a,
                b,
                (xs[a], b)
                if successors
                else (1 if (a, b) in forced else model.new_variable([0, 1]), 1),
            )
            for a, b in sorted(arcs)
        )
        tours = [list(enumerate(after)) for after in permutations(range(n))]
        count, structures = route(model)
        assert count == sum(forced <= set(t) <= arcs and is_circuit(t, [1] * n) for t in tours)
        assert structures <= {"paths"}


def test_differences_and_inverses_are_permanents():
    model = IntegerModel()
    xs, ys, zs = ([model.new_variable(range(14)) for _ in range(14)] for _ in range(3))
    model.add_inverse(xs, ys)
    for a, b in combinations(zs, 2):
        model.add_linear([a, -b], [range(-99, 0), range(1, 99)])
    assert route(model) == (factorial(14) ** 2, {"permanent"})


def test_queens_are_an_exact_cover():
    model = IntegerModel()
    rows = [model.new_variable(range(9)) for _ in range(9)]
    for slope in (-1, 0, 1):
        model.add_all_different(row + slope * k for k, row in enumerate(rows))
    assert route(model) == (352, {"exact-cover"})


def test_wide_domains_are_not_listed():
    model = IntegerModel()
    xs = [model.new_variable(range(10**12)) for _ in range(4)]
    model.add_all_different(xs)
    assert route(model) == (24 * comb(10**12, 4), {"labelling"})
    model = IntegerModel()
    model.add_linear([model.new_variable(range(10**6)) for _ in range(2)], range(10**6))
    assert symcount.count(model) == comb(10**6 + 1, 2)
