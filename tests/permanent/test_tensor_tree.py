"""The tensor tree, against the definition, closed forms and the other engines."""

import random
from math import factorial, inf, prod

import pytest
from slow_counts import permanent

import symcount
from symcount._native import tensor_tree as kernel
from symcount.engines.permanent import frontier, tensor_tree
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.trees import Shape, TreeSearch, sliced
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

MODULUS = kernel.MAX_MODULUS - 1
VALUES = {
    "short": [1],
    "signed": [-3, -1, 1, 2],
    "long": [1, 7, -50, 300],
    "modular": [1, -(2**30), 3**19, 2**49],
    "huge": [1, -(2**63), 2**49 + 1, 7**50],
}


def sparse(rng, n, degree, values):
    return [
        {j: rng.choice(values) for j in range(n) if j == i or rng.random() < (degree - 1) / n}
        for i in range(n)
    ]


def tally(rows, budget=None, path=None):
    budget = budget or Budget()
    return tensor_tree.prepare(Matrix(rows, [0] * len(rows)), budget, path=path).run(budget)


def swept(rows):
    return frontier.prepare(Matrix(rows, [0] * len(rows)), Budget()).run(Budget()).count


def network(rows):
    entries = [(i, len(rows) + j) for i, row in enumerate(rows) for j in row]
    return Shape(len(rows), entries), [entry for row in rows for entry in row.values()]


def random_tree(rng, entries):
    forest = [[entry] for entry in range(entries)]
    while len(forest) > 1:
        rng.shuffle(forest)
        forest.append([*forest.pop(), *forest.pop(), kernel.JOIN])
    return forest[0]


@pytest.mark.parametrize("path", kernel.vector_paths())
@pytest.mark.parametrize("kind", ["short", "signed", "long", "modular"])
def test_every_tree_gives_the_permanent(any_seed, kind, path):
    rng = random.Random(any_seed)
    n = rng.randint(1, 7)
    rows = sparse(rng, n, rng.uniform(1, n), VALUES[kind])
    rng.shuffle(rows)
    if n > 1 and rng.random() < 0.3:
        rows[0].popitem()
    shape, weights = network(rows)
    forest = [random_tree(rng, len(weights)) for _ in range(10)]
    expected = permanent([[row.get(j, 0) for j in range(n)] for row in rows])
    for value, exact in kernel.permanents(shape, forest, weights, MODULUS, path, Budget()):
        assert value == expected if exact else (value - expected) % MODULUS == 0
        assert exact or kind in ("long", "modular")


@pytest.mark.parametrize("kind", VALUES)
def test_agrees_with_the_sweep(any_seed, kind):
    rng = random.Random(any_seed)
    rows = sparse(rng, rng.randint(15, 26), rng.uniform(2, 5.5), VALUES[kind])
    assert tally(rows, path=rng.choice(kernel.vector_paths())).count == swept(rows)


@pytest.mark.parametrize("bits", [14, 15, 16, 24, 25, 26, 30, 31, 32, 49, 50])
@pytest.mark.parametrize("sign", [1, -1])
def test_sums_at_the_limits_of_the_cells(bits, sign):
    for n in (2, 3, 4, 6):
        for entry in (sign * (2**bits - 1), sign * 2**bits):
            assert tally([dict.fromkeys(range(n), entry)] * n).count == factorial(n) * entry**n


def test_rows_of_many_terms_stay_exact():
    rng = random.Random(1)
    scales = [rng.randrange(2**48, 2**49) for _ in range(14)]
    shape, weights = network([dict.fromkeys(range(14), scale) for scale in scales])

    def chain(entries):
        return [entries[0], *(symbol for e in entries[1:] for symbol in (e, kernel.JOIN))]

    # The first two parts meet in C(14, 6) patterns of the columns.
    tree = [*chain(range(84)), *chain(range(84, 126)), kernel.JOIN, *chain(range(126, 196))]
    tree = [*tree, kernel.JOIN]
    ((value, exact),) = kernel.permanents(shape, [tree], weights, MODULUS, "portable", Budget())
    assert not exact and (value - factorial(14) * prod(scales)) % MODULUS == 0


def test_slices_add_up(any_seed):
    rng = random.Random(any_seed)
    rows = sparse(rng, rng.randint(18, 24), 6, VALUES["signed"])
    shape, weights = network(rows)
    search = TreeSearch(shape)
    search.improve(Budget(), 0)
    most = search.best.cells / 4
    slices = sliced(shape, search.best, inf, most, 1, Budget())
    assert len(slices) > 1 and all(piece.cells <= most for piece in slices)
    forest = [piece.postfix for piece in slices]
    values = kernel.permanents(shape, forest, weights, MODULUS, "portable", Budget(threads=3))
    assert all(exact for _, exact in values) and sum(value for value, _ in values) == swept(rows)


@pytest.mark.parametrize("values", [[1], [1, 1, -6, 9]], ids=["short", "modular"])
def test_little_memory_means_more_slices(values):
    rows = sparse(random.Random(2), 36, 6.5, values)
    ample, tight = tally(rows), tally(rows, Budget(threads=2, memory=2**22))
    assert ample.count == tight.count == swept(rows)
    assert ample.details["cells"] > 2**17 and tight.details["slices"] > ample.details["slices"]


def test_a_long_matrix_is_not_cut_for_time_and_not_for_ever():
    n = 120
    shape, _ = network([{j: 1 for j in range(n) if abs(i - j) < 5} for i in range(n)])
    search = TreeSearch(shape)
    search.improve(Budget(), 0)
    assert sliced(shape, search.best, search.best.seconds / 8, inf, 0, Budget()) == [search.best]
    with pytest.raises(LimitError, match="memory"):
        sliced(shape, search.best, inf, search.best.cells / 4, 0, Budget())


def test_many_rows():
    n = 300
    band = [{j: 1 for j in (i - 1, i, i + 1) if 0 <= j < n} for i in range(n)]
    fibonacci = [1, 1]
    while len(fibonacci) <= n:
        fibonacci.append(sum(fibonacci[-2:]))
    assert tally(band).count == fibonacci[n]
    with pytest.raises(LimitError, match="limit of 512"):
        tally([{i: 1} for i in range(513)])


def test_the_planner_takes_it_for_a_wide_sparse_matrix():
    rows = sparse(random.Random(1), 44, 5.5, [1])
    table = [[row.get(j, 0) for j in range(44)] for row in rows]
    result = symcount.run(symcount.Permanent(table))
    assert [part.engine for part in result.parts] == ["tensor-tree"]
    assert result.count == swept(rows)
