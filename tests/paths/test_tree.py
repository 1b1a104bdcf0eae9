"""Paths over a tree decomposition, against brute force and against the frontier sweep."""

from dataclasses import replace
from random import Random

import pytest
import slow_paths

import symcount
from symcount.engines.paths import tree
from symcount.support.limits import Budget


def without_zeros(by_length):
    return {length: count for length, count in enumerate(by_length) if count}


def test_against_brute_force():
    found = 0
    for seed in range(400):
        problem = replace(slow_paths.random_problem(Random(seed)), by_length=True)
        expected = slow_paths.by_length(problem)
        tally = tree.prepare(problem, Budget()).run(Budget())
        assert without_zeros(tally.by_length) == without_zeros(expected)
        plain = tree.prepare(replace(problem, by_length=False), Budget()).run(Budget())
        assert plain.count == sum(expected)
        found += any(expected)
    assert found > 150


def k_tree(k, size, rng):
    cliques, edges = [list(range(k))], [(a, b) for a in range(k) for b in range(a)]
    for vertex in range(k, size):
        clique = rng.choice(cliques)
        edges += [(other, vertex) for other in clique]
        cliques += [[vertex, *clique[:i], *clique[i + 1 :]] for i in range(k)]
    return edges


@pytest.mark.parametrize("ends", [(0, 29), ()])
@pytest.mark.parametrize("directed", [False, True])
def test_long_signed_weights_on_all_threads(ends, directed):
    rng = Random(1)
    edges = k_tree(3, 30, rng)
    edges += [edge[::-1] for edge in edges if directed and rng.random() < 0.7]
    weights = rng.choices([1, -2, 3**20], k=len(edges))
    model = symcount.Paths(edges, *ends, directed=directed, weights=weights, max_length=18)
    by_tree = symcount.count_by_length(model, engine="path-tree", threads=3)
    assert len(by_tree) > 10 and by_tree == symcount.count_by_length(model, engine="path-frontier")


def test_a_graph_that_branches_takes_it():
    model = symcount.Paths(k_tree(3, 300, Random(2)), 0, 299, max_length=40)
    assert symcount.run(model).parts[0].engine == "path-tree"
