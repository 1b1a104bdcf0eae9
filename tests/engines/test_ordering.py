"""The search for an order finds the known width of shuffled graphs."""

import random

import pytest

from symcount.engines.ordering import OrderSearch
from symcount.support.limits import Budget


def shuffled(n, edges):
    name = random.Random(0).sample(range(n), n)
    neighbours = [[] for _ in range(n)]
    for a, b in edges:
        neighbours[name[a]].append(name[b])
        neighbours[name[b]].append(name[a])
    return neighbours


def grid(width, height):
    n = width * height
    across = [(v, v + 1) for v in range(n) if (v + 1) % width]
    return shuffled(n, across + [(v, v + width) for v in range(n - width)])


def frontiers(neighbours, order):
    placed, frontier = set(), set()
    for vertex in order:
        placed.add(vertex)
        frontier = frontier.union(neighbours[vertex]).difference(placed)
        yield len(frontier)


def searched(neighbours, threads=1):
    search = OrderSearch(neighbours, lambda order: sum(2**w for w in frontiers(neighbours, order)))
    search.improve(Budget(threads), effort=0.1)
    return search.order


@pytest.mark.parametrize(
    ("neighbours", "width"),
    [
        (grid(12, 12), 12),
        (grid(5, 200), 5),
        (shuffled(31, [(v, (v - 1) // 2) for v in range(1, 31)]), 2),
        (shuffled(30, [(v, v + 3) for v in range(20)]), 1),
    ],
    ids=["square", "strip", "tree", "forest"],
)
def test_finds_the_pathwidth(neighbours, width):
    order = searched(neighbours)
    assert sorted(order) == list(range(len(neighbours)))
    assert max(frontiers(neighbours, order)) == width


def test_is_the_same_on_any_number_of_threads():
    assert searched(grid(7, 9)) == searched(grid(7, 9), threads=3)
