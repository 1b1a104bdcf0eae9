"""RysersADD and its rank orders, against their definitions."""

import random
from itertools import combinations, permutations, product
from math import factorial, prod

import pytest

from symcount._native import add
from symcount.engines import registry
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.rank_orders import lexm, lexp, mcs, primal_graph
from symcount.engines.permanent.rysers_add import prepare
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfWork

ENTRIES = [[1], [-1, 1], [-3, 1, 2], [-(2**63), 2**63 - 1, 2**63, -(2**64), -1, 3**90]]

ENGINES = [name for name in registry.ENGINES["permanent"] if name.startswith("rysers-add")]


def run(matrix, engine="rysers-add", **limits):
    budget = Budget(**limits)
    job = prepare(matrix, budget, engine)
    assert job.engine == engine
    return job.run(budget)


def random_matrix(rng, height, width, density, entries):
    rows = [
        {j: rng.choice(entries) for j in range(width) if rng.random() < density}
        for _ in range(height)
    ]
    return Matrix(rows, [rng.choice([0, *entries, *entries]) for _ in range(width)])


def by_definition(matrix):
    return sum(
        prod(row.get(j, 0) for row, j in zip(matrix.rows, chosen, strict=True))
        * prod(weight for j, weight in enumerate(matrix.spare) if j not in chosen)
        for chosen in permutations(range(matrix.width), matrix.height)
    )


def by_subsets(matrix):
    ways = {0: 1}
    for row in matrix.rows:
        before, ways = ways, {}
        for (used, weight), (j, entry) in product(before.items(), row.items()):
            if not used >> j & 1:
                ways[used | 1 << j] = ways.get(used | 1 << j, 0) + weight * entry
    return sum(ways.values())


def ones(n):
    return Matrix([dict.fromkeys(range(n), 1)] * n, [1] * n)


@pytest.mark.parametrize("engine", ENGINES)
def test_small_matrices(engine):
    rng = random.Random(engine)
    for width, density, entries, _ in product(range(7), [0.3, 0.6, 1], ENTRIES, range(2)):
        height = rng.choice([width, rng.randint(0, width)])
        matrix = random_matrix(rng, height, width, density, entries)
        assert run(matrix, engine).count == by_definition(matrix)


@pytest.mark.parametrize(("n", "density"), [(16, 0.8), (18, 0.35)])
def test_threads_build_the_same_diagrams(n, density):
    matrix = random_matrix(random.Random(n), n, n, density, [-5, 1, 7, 90])
    alone = run(matrix)
    assert alone.count == by_subsets(matrix) != 0
    assert alone.details["nodes"] > 30_000
    assert run(matrix, threads=3) == alone


def test_size_is_that_of_the_canonical_diagram():
    """Figure 1 of the paper: ten inner nodes and five leaves."""
    tally = run(ones(4), "rysers-add-monolithic")
    assert tally.details == {"configuration": "monolithic", "clusters": 1, "nodes": 15, "leaves": 5}


def test_equal_rows_stay_small():
    tally = run(ones(50))
    assert tally.count == factorial(50)
    assert tally.details["nodes"] == 51 * 52 // 2


@pytest.mark.parametrize("engine", [name for name in ENGINES if "monolithic" not in name])
def test_early_abstraction_keeps_a_band_small(engine):
    n = 90
    band = Matrix([{j: 1 for j in (i - 1, i, i + 1) if 0 <= j < n} for i in range(n)], [1] * n)
    tally = run(band, engine)
    assert tally.count == 4660046610375530309  # The 91st Fibonacci number.
    assert tally.details["nodes"] < 40


def test_dead_nodes_do_not_count_against_the_memory_limit():
    assert run(ones(60), memory=2**18).count == factorial(60)


@pytest.mark.parametrize(
    ("limits", "error", "message"),
    [
        ({"memory": 2**22}, LimitError, "memory limit"),
        ({"timeout": 0.1}, LimitError, "time limit"),
        ({"work": 10**7}, OutOfWork, None),
    ],
)
def test_limits_stop_a_hopeless_count(limits, error, message):
    matrix = random_matrix(random.Random(0), 40, 40, 0.7, [1])
    with pytest.raises(error, match=message):
        run(matrix, threads=2, **limits)


@pytest.mark.parametrize("finished", [[], [1]])
def test_the_kernel_rejects_a_wrong_schedule(finished):
    with pytest.raises(ValueError, match="variable"):
        add.alternating_sum([([[(0, 1)]], finished)], Budget())


def reaches(graph, start, goal, inner):
    return goal in graph[start] or any(
        reaches(graph, vertex, goal, inner - {vertex}) for vertex in graph[start] & inner
    )


def order_by_definition(graph, search):
    labels = {vertex: [] for vertex in range(len(graph))}
    for number in range(len(graph), 0, -1):
        vertex = max(labels, key=lambda v: len(labels[v]) if search is mcs else labels[v])
        yield vertex
        del labels[vertex]
        lower = {v: {u for u in labels if search is lexm and labels[u] < labels[v]} for v in labels}
        for v in labels:
            if reaches(graph, vertex, v, lower[v]):
                labels[v].append(number)


@pytest.mark.parametrize("search", [mcs, lexp, lexm])
def test_rank_orders(search):
    rng = random.Random(0)
    for _ in range(200):
        n = rng.randint(0, 10)
        graph = primal_graph(n, [e for e in combinations(range(n), 2) if rng.random() < 0.3])
        assert list(search(graph)) == list(order_by_definition(graph, search))


def test_the_diagram_can_keep_the_order_of_the_columns():
    """Column j belongs with column j + 8, which is far from it in that order."""
    rows = [{j: 1 for j in range(16) if j % 8 != i % 8} for i in range(16)]
    ours, theirs = (
        run(Matrix(rows, [0] * 16), f"rysers-add-monolithic{order}") for order in ("", "-columns")
    )
    assert ours.count == theirs.count and ours.details["nodes"] < theirs.details["nodes"]
