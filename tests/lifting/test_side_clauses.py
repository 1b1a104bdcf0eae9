"""Structures with leftovers: a few side clauses, or rows that want at least one."""

import random
from math import comb, factorial

import pytest
from encodings_of_groups import cells, cover_cnf, disguise
from slow_counts import count_models

import symcount
from symcount.engines.cover import plan
from symcount.structures.cover import Cover
from symcount.support.limits import Budget


@pytest.mark.parametrize("encoding", ["pairwise", "seqcounter"])
def test_a_few_side_clauses(encoding, any_seed):
    rng = random.Random(any_seed)
    clauses, _ = cover_cnf(cells([[1] * 5] * 5), [encoding])
    for _ in range(rng.randint(1, 3)):
        clauses.append(
            [v * rng.choice((1, -1, -1)) for v in rng.sample(range(1, 26), rng.randint(2, 4))]
        )
    counted = symcount.count(clauses, over=range(1, 26), fallback="none")
    assert counted == count_models(clauses, range(1, 26))


def ways(on, off):
    """The permutations of 25 that fix `on` given points and move `off` others."""
    return sum((-1) ** k * comb(off, k) * factorial(25 - on - k) for k in range(off + 1))


@pytest.mark.parametrize("encoding", ["pairwise", "seqcounter", "ladder"])
def test_side_clauses_on_a_large_permanent(encoding):
    clauses, top = cover_cnf(cells([[1] * 25] * 25), [encoding])
    clauses, _ = disguise([*clauses, [-1, -27], [53, 79], [-105, -131, 157]], top, random.Random(1))
    result = symcount.run(clauses, fallback="none")
    # Seven cells of the diagonal: each pattern on them has the same number of extensions.
    patterns = [[bits >> k & 1 for k in range(7)] for bits in range(128)]
    fitting = [p for p in patterns if not (p[0] and p[1]) and (p[2] or p[3]) and p[4:] != [1, 1, 0]]
    assert result.count == sum(ways(sum(p), 7 - sum(p)) for p in fitting)
    assert [part.structure for part in result.parts] == ["permanent"]


@pytest.mark.parametrize("encoding", ["pairwise", "seqcounter"])
def test_more_holes_than_pigeons(encoding):
    options = cells([[1] * 45] * 30)
    rows, columns = zip(*options, strict=True)
    clauses, _ = cover_cnf(options, [encoding], columns, rows)
    expected = sum((-1) ** k * comb(30, k) * (31 - k) ** 45 for k in range(31))
    assert symcount.count(clauses, over=range(1, 1351), fallback="none") == expected


def test_uneven_pigeons(any_seed):
    rng = random.Random(any_seed)
    options = cells([[rng.random() < 0.7 for _ in range(7)] for _ in range(4)])
    rows, columns = zip(*options, strict=True)
    clauses, top = cover_cnf(options, ["pairwise"], columns, rows)
    weights = {v: rng.randint(-2, 3) for v in range(1, top + 1)}
    counted = symcount.count(clauses, weights=weights, fallback="none")
    assert counted == count_models(clauses, range(1, top + 1), weights)


def test_one_long_clause():
    assert symcount.count([range(1, 5001)], fallback="none") == 2**5000 - 1


@pytest.mark.parametrize("first", [False, True])
def test_a_side_clause_with_both_signs_always_holds(first):
    cover = Cover([[0]] * 3, [1, 2, 4], [0], side=[[(0, first), (0, not first)]])
    assert plan.prepare(cover, None, Budget()).run(Budget()).count == 7
