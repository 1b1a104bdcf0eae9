"""Permanents must be recognised in every encoding: here there is no fallback to hide behind."""

import random
from math import factorial

import pytest
from encodings_of_groups import ENCODINGS, cells, cover_cnf, disguise
from slow_counts import count_models, permanent

import symcount


def random_matrix(rng, height, width):
    """Rows of very different lengths, with at least one way to match them."""
    densities = rng.choice([(0.15,), (0.3,), (0.9,), (0.1, 0.3, 1)])
    rows = [(i, rng.choice(densities)) for i in range(height)]
    return [[j in (i, (i + 1) % width) or rng.random() < p for j in range(width)] for i, p in rows]


def lifted(clauses, top, **query):
    result = symcount.run(clauses, nvars=top, fallback="none", **query)
    assert {part.structure for part in result.parts} <= {"permanent"}
    return result.count


@pytest.mark.parametrize("encodings", [*([name] for name in ENCODINGS), ENCODINGS], ids="+".join)
@pytest.mark.parametrize("style", ["square", "wide", "pigeons"])
def test_projected(encodings, style, any_seed):
    rng = random.Random(any_seed)
    matrix = random_matrix(rng, 9, 11 if style == "wide" else 9)
    options = cells(matrix)
    columns = [column for _, column in options if style != "square"]
    rows = [row for row, _ in options if style == "pigeons"]
    clauses, top = cover_cnf(options, encodings, columns, rows)
    clauses, name = disguise(clauses, top, rng)
    over = [abs(name[v]) for v in range(1, len(options) + 1)]
    assert lifted(clauses, top, over=over) == permanent(matrix)


@pytest.mark.parametrize("encodings", [*([name] for name in ENCODINGS), ENCODINGS], ids="+".join)
@pytest.mark.parametrize("style", ["square", "wide", "pigeons"])
def test_over_all_variables(encodings, style, any_seed):
    """A disguise keeps the count, and the two values of a variable share it out."""
    rng = random.Random(any_seed)
    options = cells(random_matrix(rng, 7, 9 if style == "wide" else 7))
    columns = [column for _, column in options if style != "square"]
    rows = [row for row, _ in options if style == "pigeons"]
    clauses, top = cover_cnf(options, encodings, columns, rows)
    count = lifted(clauses, top)
    assert lifted(disguise(clauses, top, rng)[0], top) == count > 0
    halves = (symcount.count(clauses, assumptions=[lit], fallback="none") for lit in (1, -1))
    assert sum(halves) == count


@pytest.mark.parametrize("encoding", ENCODINGS[:7] + ENCODINGS[9:])
def test_sparse_with_forced_entries(encoding, any_seed):
    """Lines of one and two entries let simplification eat into the encodings."""
    rng = random.Random(any_seed)
    matrix = [[i == j or rng.random() < 0.09 for j in range(36)] for i in range(36)]
    clauses, top = cover_cnf(cells(matrix), [encoding])
    count = symcount.count(disguise(clauses, top, rng)[0], nvars=top, fallback="none")
    expected = symcount.permanent(matrix)
    assert count == expected or (encoding in ("totalizer", "product") and count > expected)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_auxiliary_variables_become_weights(encoding):
    clauses, top = cover_cnf(cells([[1] * 4] * 3), [encoding], [("column", j) for j in range(4)])
    assert lifted(clauses, top) == count_models(clauses, range(1, top + 1))


@pytest.mark.parametrize("encoding", ["pairwise", "seqcounter", "bitwise", "product"])
def test_at_most_one_on_both_sides(encoding):
    options = cells([[1] * 6] * 6)
    clauses, top = cover_cnf(options, [encoding], [item for option in options for item in option])
    assert lifted(clauses, top, over=range(1, 37)) == 13327
    assert lifted(clauses, top) >= 13327


def test_rows_exactly_once_and_columns_at_least_once():
    options = cells([[1] * 12] * 12)
    clauses, top = cover_cnf(options, ["ladder"], at_least_only=[column for _, column in options])
    assert lifted(clauses, top) == factorial(12)


def test_more_pigeons_than_holes():
    options = cells([[1] * 30] * 31)
    rows, columns = zip(*options, strict=True)
    assert lifted(*cover_cnf(options, ["pairwise"], columns, rows)) == 0


def test_implied_clauses_are_dropped():
    clauses, top = cover_cnf(cells([[1] * 12] * 12))
    assert lifted([*clauses, [-1, -2, 50], [*range(1, 13), -77]], top) == factorial(12)


def test_like_parts_are_counted_once():
    options = [[(k, item) for item in option] for k in range(50) for option in cells([[1] * 4] * 4)]
    result = symcount.run(cover_cnf(options)[0], fallback="none")
    assert (result.count, len(result.parts)) == (24**50, 1)
