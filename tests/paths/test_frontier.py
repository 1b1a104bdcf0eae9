"""The frontier sweep for paths, against brute force and known counts."""

import random
from dataclasses import replace
from math import comb, inf, perm

import pytest
import slow_paths

from symcount.engines.paths import frontier
from symcount.engines.paths.problem import PathProblem
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfWork


def plain(vertices, edges, **variant):
    return PathProblem(vertices, edges, [1] * len(edges), [1] * len(edges), **variant)


def grid(side, seed=None, **variant):
    name = list(range(side * side))
    if seed is not None:
        random.Random(seed).shuffle(name)
    edges = [(name[v], name[v + 1]) for v in range(side * side) if (v + 1) % side]
    edges += [(name[v], name[v + side]) for v in range(side * side - side)]
    return plain(side * side, edges, **{"ends": (name[0], name[-1]), **variant})


def count(problem, threads=1):
    budget = Budget(threads=threads)
    return frontier.prepare(problem, budget).run(budget)


def trimmed(counts):
    counts = list(counts)
    while counts and not counts[-1]:
        counts.pop()
    return counts


def check(tally, problem, expected):
    assert tally.count == sum(expected), problem
    assert trimmed(tally.by_length) == (expected if problem.by_length else []), problem


@pytest.mark.parametrize("seed", range(4))
def test_every_variant_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    for _ in range(250):
        problem = slow_paths.random_problem(rng)
        expected = slow_paths.by_length(problem)
        check(count(problem), problem, expected)
        order = rng.sample(range(problem.vertices), problem.vertices)
        for prune in {False, bool(problem.max_length)}:
            check(frontier.sweep(problem, order, prune, Budget()), problem, expected)


@pytest.mark.parametrize("seed", range(30))
def test_pruning_among_many_pieces_loses_nothing(seed):
    rng = random.Random(seed)
    variant = [{}, {"ends": None}, {"ends": None, "cycles": True}][seed % 3]
    problem = grid(
        7, by_length=True, required=frozenset(rng.sample(range(49), seed % 4)), **variant
    )
    problem = replace(problem, lengths=[rng.choice([1, 1, 1, 2]) for _ in problem.edges])
    limit = rng.randint(16, 40)
    expected = trimmed(count(problem).by_length[: limit + 1])
    problem = replace(problem, max_length=limit, by_length=seed % 2 == 0)
    check(frontier.sweep(problem, list(range(49)), True, Budget()), problem, expected)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("width", [12, 14, 15, 24, 30, 31, 50, 62, 63, 118])
def test_keys_of_every_size(width, directed):
    edges = [edge for v in range(1, width + 1) for edge in ((0, v), (v, width + 1))]
    order = list(range(width + 2))
    paths = plain(width + 2, edges, directed=directed, ends=(0, width + 1), max_length=2)
    assert frontier.sweep(paths, order, True, Budget()).count == width
    cycles = plain(width + 2, edges, directed=directed, cycles=True)
    assert frontier.sweep(cycles, order, False, Budget()).count == (not directed) * comb(width, 2)


@pytest.mark.parametrize("seed", range(60))
def test_merging_twins_keeps_the_count(seed):
    rng = random.Random(seed)
    edges = [(a, b) for a in range(7) for b in range(a) if rng.random() < 0.9]
    variant = [{"ends": (2, 5)}, {}, {"cycles": True}][seed % 3]
    problem = plain(7, edges + edges[: seed % 2], by_length=rng.random() < 0.5, **variant)
    problem = replace(
        problem,
        weights=[*problem.weights[:-1], rng.choice([1, -3])],
        required=frozenset(rng.sample(range(7), rng.randint(0, 3))),
        max_length=rng.choice([None, 4, 5]),
    )
    tally = frontier.sweep(problem, rng.sample(range(7), 7), bool(problem.max_length), Budget())
    check(tally, problem, slow_paths.by_length(problem))


def test_twins_make_a_clique_easy():
    clique = plain(22, [(a, b) for a in range(22) for b in range(a)], ends=(0, 21))
    tally = count(clique)
    assert tally.count == sum(perm(20, inner) for inner in range(21))
    assert tally.details["peak states"] < 1000


def test_known_counts_of_grids():
    assert count(grid(12, seed=1), threads=2).count == 182413291514248049241470885236
    tours = grid(10, ends=None, cycles=True, required=frozenset(range(100)))
    assert count(tours).count == 467260456608
    assert count(grid(14, seed=2, max_length=26)).count == comb(26, 13)


def test_a_shuffled_grid_is_swept_as_well_as_by_rows():
    by_rows = frontier.sweep(grid(11), list(range(121)), False, Budget())
    assert count(grid(11, seed=3)).details["states"] <= by_rows.details["states"]


def test_an_attempt_stops_when_its_work_is_spent():
    with pytest.raises(OutOfWork):
        frontier.prepare(grid(14), Budget()).run(Budget().bounded(1e6))


def test_too_wide_a_graph_is_refused():
    complete = plain(122, [(a, b) for a in range(122) for b in range(a)], directed=True)
    job = frontier.prepare(complete, Budget())
    assert job.cost == inf
    with pytest.raises(LimitError, match="limit"):
        job.run(Budget())
