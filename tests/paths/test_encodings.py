"""Hamiltonian paths and cycles as CNF: recognised in disguise, and not mistaken one clause away."""

import random
from itertools import permutations

import pytest
from encodings_of_groups import disguise, mutate
from encodings_of_orders import tour_by_positions
from slow_counts import count_models

import symcount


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
        assert symcount.count(clauses, nvars=top) == count_models(clauses, range(1, top + 1))
