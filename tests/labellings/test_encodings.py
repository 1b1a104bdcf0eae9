"""Orders written as CNF: recognised in disguise, and never mistaken one clause away."""

import random
from itertools import combinations, permutations

import pytest
from encodings_of_circuits import asserted, preprocessed
from encodings_of_groups import disguise, mutate
from encodings_of_orders import by_pairs, by_positions
from slow_counts import count_models

import symcount


def random_arcs(rng, n):
    rank = rng.sample(range(n), n)
    return [(rank[0], rank[1]), *(arc for arc in combinations(rank, 2) if rng.random() < 0.2)]


def extensions(n, arcs):
    return sum(all(place[a] < place[b] for a, b in arcs) for place in permutations(range(n)))


WRITERS = {
    "pairs": by_pairs,
    "ordered pairs": lambda n, arcs: by_pairs(n, arcs, both_ways=True),
    "positions": by_positions,
    "positions, seqcounter": lambda n, arcs: by_positions(n, arcs, "seqcounter"),
    "positions, supports": lambda n, arcs: by_positions(n, arcs, supports=True),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_recognised_in_disguise(writer, any_seed):
    rng = random.Random(any_seed)
    arcs = random_arcs(rng, 7)
    clauses, top = WRITERS[writer](7, arcs)
    result = symcount.run(disguise(clauses, top, rng)[0], fallback="none")
    assert result.count == extensions(7, arcs)
    assert {part.structure for part in result.parts} <= {"labelling"}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("cycle", [[(0, 1), (1, 0)], [(0, 1), (1, 2), (2, 0)]])
def test_a_cycle_counts_zero(writer, cycle):
    assert symcount.count(WRITERS[writer](15, cycle)[0], fallback="none") == 0


@pytest.mark.parametrize("tool", ["tseitin", "cadical"])
def test_positions_after_other_tools(tool):
    labellings = 0
    for seed in range(2):
        rng, n = random.Random(seed), 14
        arcs = random_arcs(rng, n)
        clauses, top = by_positions(n, arcs, ("seqcounter", "pairwise")[seed], supports=True)
        if tool == "tseitin":
            clauses, top = asserted(clauses, top)
        else:
            clauses = preprocessed(clauses, range(1, n * n + 1))
        clauses, name = disguise(clauses, top, rng)
        over = [abs(name[cell]) for cell in range(1, n * n + 1)]
        result = symcount.run(clauses, nvars=top, over=over, fallback="none")
        assert result.count == symcount.count(by_pairs(n, arcs)[0])
        labellings += "labelling" in {part.structure for part in result.parts}
    assert labellings == 2


@pytest.mark.parametrize("others", [(1, 2, 3, 4, 5), (1, 2, 3, 4)])
@pytest.mark.parametrize("sign", [1, -1])
def test_something_is_below_or_above_an_element(sign, others):
    clauses, top = by_pairs(6, [(1, 2)])
    clauses.append([sign * other for other in others])
    result = symcount.run(disguise(clauses, top, random.Random(0))[0], fallback="none")
    assert result.count == sum(
        place[1] < place[2] and any(sign * (place[other] - place[0]) > 0 for other in others)
        for place in permutations(range(6))
    )
    assert len(others) < 5 or result.parts[0].structure == "labelling"


def test_assumptions_restrict_the_labels():
    clauses, _ = by_positions(20, [(0, 1)])
    first = symcount.run(clauses, assumptions=[1], fallback="none")
    assert first.count == symcount.permanent([[1] * 19] * 19)


@pytest.mark.usefixtures("quick_fallback")
@pytest.mark.parametrize("writer", WRITERS)
def test_near_misses(writer, any_seed):
    rng = random.Random(any_seed)
    for _ in range(4):
        n = rng.choice((3, 4, 4))
        clauses, top = WRITERS[writer](n, random_arcs(rng, n))
        clauses = disguise(mutate(clauses, top, rng), top, rng)[0]
        over = [v for v in range(1, top + 1) if any_seed % 3 or rng.random() < 0.9]
        assert symcount.run(clauses, nvars=top, over=over).count == count_models(clauses, over)
