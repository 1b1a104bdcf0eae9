"""Any CNF of groups must land on an exact cover, with no fallback to hide behind."""

import random
from itertools import combinations, product

import pytest
from encodings_of_groups import ENCODINGS, cover_cnf, disguise
from slow_counts import count_models

import symcount
from symcount.model.query import Query
from symcount.questions.intake import take
from symcount.rules import covers, general
from symcount.rules.planner import Planning
from symcount.rules.rule import Planner
from symcount.scheduling.options import Options
from symcount.support.limits import Budget

SUDOKU = [
    [("cell", r, c), ("row", r, d), ("column", c, d), ("box", r // 2, c // 2, d)]
    for r, c, d in product(range(4), repeat=3)
]


def queens(n):
    options = [
        [("r", i), ("c", j), ("/", i + j), ("\\", i - j)] for i, j in product(range(n), repeat=2)
    ]
    return options, [item for option in options for item in option[2:]]


def lifted(clauses, top, **query):
    result = symcount.run(clauses, nvars=top, fallback="none", **query)
    assert "exact-cover" in {part.structure for part in result.parts}
    return result.count


def items(options, *kinds):
    return [item for option in options for item in option if item[0] in kinds]


@pytest.mark.parametrize("encodings", [*([name] for name in ENCODINGS), ENCODINGS], ids="+".join)
def test_queens(encodings):
    options, diagonals = queens(9)
    clauses, top = cover_cnf(options, encodings, diagonals)
    clauses, name = disguise(clauses, top, random.Random(1))
    assert lifted(clauses, top, over=[abs(name[v]) for v in range(1, 82)]) == 352
    assert lifted(clauses, top) >= 352


def test_free_auxiliary_variables_count():
    options, diagonals = queens(4)
    clauses, top = cover_cnf(options, ["seqcounter"], diagonals)
    assert lifted(clauses, top) == count_models(clauses, range(1, top + 1))


@pytest.mark.parametrize("encoding", ["pairwise", "seqcounter", "ladder"])
@pytest.mark.parametrize(
    ("secondary", "at_least_only"),
    [
        ((), ()),
        (("row", "column", "box"), ()),
        (("row", "column", "box"), ("cell",)),
        ((), ("cell",)),
        ((), ("row", "column", "box")),
    ],
)
def test_sudoku_as_people_write_it(encoding, secondary, at_least_only):
    clauses, top = cover_cnf(
        SUDOKU, [encoding], items(SUDOKU, *secondary), items(SUDOKU, *at_least_only)
    )
    assert lifted(clauses, top, over=range(1, 65)) == 288
    given = symcount.count([*clauses, [1], [6]], nvars=top, over=range(1, 65), fallback="none")
    assert given == 24


@pytest.mark.parametrize("at_least_only", ["digit", "slot"])
def test_langford_pairs_with_half_their_constraints(at_least_only):
    options = [
        [("digit", d), ("slot", s), ("slot", s + d + 1)] for d in range(1, 8) for s in range(13 - d)
    ]
    assert lifted(*cover_cnf(options, at_least_only=items(options, at_least_only))) == 52


def test_redundant_clauses(any_seed):
    rng = random.Random(any_seed)
    options, diagonals = queens(8)
    clauses, top = cover_cnf(options, ["pairwise"], diagonals)
    weaker = [[*rng.choice(clauses), rng.choice((1, -1)) * rng.randint(1, 64)] for _ in range(30)]
    assert lifted(*disguise(clauses + weaker + rng.sample(clauses, 50), top, rng)[:1], top) == 92


def test_graph_colouring():
    edges = [(v, (v + 1) % 40) for v in range(40)]
    options = [
        [v, *((edge, c) for edge in edges if v in edge)] for v in range(40) for c in range(3)
    ]
    assert lifted(*cover_cnf(options, secondary=list(product(edges, range(3))))) == 2**40 + 2


def test_bare_binary_clauses_are_no_sure_cover_if_there_is_a_fallback():
    cube = [[-a - 1, -b - 1] for a, b in combinations(range(16), 2) if (a ^ b).bit_count() == 1]
    assert lifted(cube, 16) == 743
    planner = Planner((), Options(), Budget(), Planning(Options()), general.leaf)
    declined = covers.apply(take(cube, Query(), Budget()).subject, planner)
    assert "mostly single clauses" in declined.reason
    assert symcount.run(cube).count == 743
