"""Hamiltonian paths and cycles as CNF or a circuit: recognised, not mistaken, and read back."""

import random
from itertools import permutations, product

import pytest
from brute_force import Case, ClauseCase, Query, check_query, check_samples
from encodings_of_groups import disguise, mutate
from encodings_of_orders import tour_by_positions
from pysat.solvers import Solver
from random_models import is_circuit
from slow_counts import count_models

import symcount
from symcount.plan.spaces.paths import PathSpace
from symcount.toolkit import IntegerModel


def random_arcs(rng, n, directed):
    """With the ring 0, 1, ..., so that there are solutions, and no arc between 0 and 2."""
    arcs = {(u, v) for u, v in permutations(range(n), 2) if v == (u + 1) % n or rng.random() < 0.3}
    return (arcs if directed else arcs | {(v, u) for u, v in arcs}) - {(0, 2), (2, 0)}


@pytest.mark.parametrize("style", [{}, {"encoding": "seqcounter"}, {"supports": True}], ids=str)
@pytest.mark.parametrize("ring", [False, True])
def test_recognised_in_disguise(ring, style, any_seed):
    rng, n = random.Random(any_seed), 7
    arcs = random_arcs(rng, n, directed=any_seed % 2)
    starts_at_0 = rng.random() < 0.4
    clauses, top = tour_by_positions(n, arcs, ring, **style)
    expected = sum(
        arcs.issuperset(zip(tour, tour[1:] + tour[:ring], strict=False))
        for tour in permutations(range(n))
        if tour[0] == 0 or not starts_at_0
    )
    result = symcount.run(disguise(clauses + [[1]] * starts_at_0, top, rng)[0], fallback="none")
    assert result.count == expected
    assert starts_at_0 or [part.structure for part in result.parts] == ["paths"]


@pytest.mark.usefixtures("quick_fallback")
@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize("supports", [False, True])
def test_near_misses(ring, supports, any_seed):
    rng = random.Random(any_seed)
    for _ in range(5):
        n = rng.choice((3, 4, 4, 5))
        clauses, top = tour_by_positions(
            n, random_arcs(rng, n, rng.random() < 0.5), ring, supports=supports
        )
        clauses = disguise(mutate(clauses, top, rng), top, rng)[0]
        assert symcount.run(clauses, nvars=top).count == count_models(clauses, range(1, top + 1))


@pytest.fixture
def compiled(monkeypatch):
    """The spaces of paths that were compiled."""
    spaces, original = [], PathSpace.compile
    monkeypatch.setattr(PathSpace, "compile", lambda *a: spaces.append(a[0]) or original(*a))
    return spaces


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_positions_are_read_from_the_paths(ring, directed, compiled):
    rng = random.Random(2)
    clauses, top = tour_by_positions(5, random_arcs(rng, 5, directed), ring)
    for banned in ([], [[-1]], [[-2]], [[-3]]):
        disguised = disguise(clauses + banned, top, rng)[0]
        with Solver(bootstrap_with=disguised) as solver:
            found = [{abs(x): int(x > 0) for x in model} for model in solver.enum_models()]
        case = ClauseCase(disguised, dict.fromkeys(range(1, top + 1), (0, 1)), found)
        check_query(case, Query(), rng)
    check_samples(case, Query(), seed=1)
    assert compiled


def circuit_case(rng):
    """Arcs may be parallel, forced or loops. They have a Boolean each, or a successor a node."""
    arcs = sorted(random_arcs(rng, 5, directed=rng.random() < 0.5))
    arcs += [(v, v) for v in range(5)][: rng.choice((0, 0, 1, 2, 5))]
    arcs += [(3, 4), (4, 3)] * rng.randint(0, 1)
    leaving = [[k for k, (tail, _) in enumerate(arcs) if tail == v] for v in range(5)]
    forced = [arcs.index((0, 1))] * (rng.random() < 0.4)
    tours = [
        tour
        for tour in product(*leaving)
        if is_circuit([arcs[k] for k in tour], [1] * 5) and set(forced) <= set(tour)
    ]
    model = IntegerModel()
    if rng.random() < 0.5:
        domains = {k: [1] if k in forced else [0, 1] for k in range(len(arcs))}
        xs = [model.new_variable(domain) for domain in domains.values()]
        model.add_circuit((a, b, (xs[k], 1)) for k, (a, b) in enumerate(arcs))
        return Case(model, domains, [{k: int(k in tour) for k in domains} for tour in tours])
    domains = dict(enumerate([forced or leaving[0], *leaving[1:]]))
    xs = [model.new_variable(domain) for domain in domains.values()]
    model.add_circuit((a, b, (xs[a], k)) for k, (a, b) in enumerate(arcs))
    return Case(model, domains, [dict(enumerate(tour)) for tour in tours])


@pytest.mark.usefixtures("quick_fallback")
def test_circuits_are_read_from_the_paths(compiled):
    rng, through_paths = random.Random(1), 0
    for _ in range(24):
        case = circuit_case(rng)
        compiled.clear()
        check_query(case, Query(), rng)
        through_paths += bool(compiled)
        if len(case.solutions) > 1:
            check_samples(case, Query(), seed=1)
    assert through_paths >= 14
