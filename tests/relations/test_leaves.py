"""Integer leaves against brute force, in both kinds of manager."""

import random
from itertools import product

import pytest

from symcount.engines.relation import tables
from symcount.engines.relation.leaves import counting_bits
from symcount.engines.relation.tables import exact_count
from symcount.structures.relation import Relation
from symcount.support.limits import Budget


@pytest.fixture(params=["dd.cudd", "dd.autoref"])
def manager(request):
    return pytest.importorskip(request.param).BDD()


@pytest.mark.parametrize("seed", range(40))
def test_random_relations_in_random_orders(manager, seed):
    rng = random.Random(seed)
    by = [f"a{i}" for i in range(rng.randint(0, 3))]
    over = [f"b{i}" for i in range(rng.randint(0, 3))]
    names = [*by, *over, "unused"]
    manager.declare(*rng.sample(names, len(names)))
    density = rng.choice([0, 0.2, 0.5, 0.8, 1])
    function, counts = manager.false, {}
    for a in product([False, True], repeat=len(by)):
        related = [b for b in product([False, True], repeat=len(over)) if rng.random() < density]
        counts[a] = len(related)
        for b in related:
            function |= manager.cube(dict(zip(by + over, a + b, strict=True)))
    expected = [manager.false] * max(counts.values()).bit_length()
    for (a, count), bit in product(counts.items(), range(len(expected))):
        if count >> bit & 1:
            expected[bit] |= manager.cube(dict(zip(by, a, strict=True)))
    manager.configure(reordering=bool(seed % 2))
    assert counting_bits(Relation(function, by, over), Budget(1 + seed % 3)) == expected
    assert manager.configure()["reordering"] == bool(seed % 2)
    assert exact_count(function, len(names), Budget()) == 2 * sum(counts.values())


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_threads_share_wide_states(threads):
    rng, manager = random.Random(threads), pytest.importorskip("dd.cudd").BDD()
    by, over = ([f"{side}{i}" for i in range(11)] for side in "ab")
    manager.configure(reordering=False)
    manager.declare(*over[:9], *by[:4], *over[9:], *by[4:])
    modulus = 307
    weights = {name: rng.randrange(modulus) for name in by + over}
    wanted = [rng.random() < 0.5 for _ in range(modulus)]
    by_sum = [manager.true if flag else manager.false for flag in wanted]
    for name in sorted(weights, key=manager.level_of_var, reverse=True):
        shifted = by_sum[weights[name] :] + by_sum[: weights[name]]
        by_sum = [
            manager.ite(manager.var(name), *pair) for pair in zip(shifted, by_sum, strict=True)
        ]
    bits = counting_bits(Relation(by_sum[0], by, over), Budget(threads))
    sums = list(map(sum, product(*((0, weights[name]) for name in over))))
    for _ in range(100):
        a = {name: rng.random() < 0.5 for name in by}
        start = sum(weights[name] for name in by if a[name])
        count = sum((manager.let(a, bit) == manager.true) << k for k, bit in enumerate(bits))
        assert count == sum(wanted[(start + rest) % modulus] for rest in sums)


def test_a_deep_clause(manager):
    over = [f"b{i}" for i in range(300)]
    manager.configure(reordering=False)
    manager.declare(*over, "a")
    clause = a = manager.var("a")
    for name in reversed(over):
        clause = manager.var(name) | clause
    assert counting_bits(Relation(clause, ["a"], over), Budget()) == [~a] * 300 + [a]
    assert exact_count(clause, 301, Budget()) == 2**301 - 1


@pytest.mark.parametrize("width", [5, 40, 100])
def test_less_than_has_a_count_for_each_argument(manager, width):
    by, over = ([f"{side}{i}" for i in range(width)] for side in "ab")
    manager.configure(reordering=False)
    manager.declare(*(name for pair in zip(by[::-1], over[::-1], strict=True) for name in pair))
    less = manager.false
    for a, b in zip(map(manager.var, by), map(manager.var, over), strict=True):
        less = manager.ite(a, b & less, b | less)
    assert counting_bits(Relation(less, by, over), Budget()) == [~manager.var(a) for a in by]


@pytest.mark.parametrize("seed", range(4))
def test_a_complemented_relation_of_many_nodes(manager, seed):
    rng = random.Random(seed)
    by, over = ([f"{side}{i}" for i in range(7)] for side in "ab")
    manager.declare(*rng.sample([*by, *over, "unused"], 15))
    points = rng.sample(list(product([False, True], repeat=14)), 700)
    function = manager.false
    for point in points:
        function |= manager.cube(dict(zip(by + over, point, strict=True)))
    bits = counting_bits(Relation(~function, by, over), Budget())
    for a in product([False, True], repeat=7):
        values = [manager.let(dict(zip(by, a, strict=True)), bit) for bit in bits]
        count = sum((value == manager.true) << k for k, value in enumerate(values))
        assert count == 128 - sum(point[:7] == a for point in points)
    assert exact_count(function, 14, Budget()) == 700


@pytest.mark.parametrize("seed", range(4))
def test_cudd_is_read_in_place_as_dd_shows_it(seed):
    rng, cudd = random.Random(seed), pytest.importorskip("dd.cudd")
    manager, names = cudd.BDD(), [f"x {i}" for i in range(12)]
    manager.declare(*names)
    function = manager.false
    for _ in range(60):
        cube = manager.cube({name: rng.random() < 0.5 for name in rng.sample(names, 5)})
        function = manager.apply("xor", function, cube)
    cudd.reorder(manager, dict(zip(names, rng.sample(range(12), 12), strict=True)))
    manager.configure(reordering=False)
    for expected in (function, ~function, manager.true, manager.false):
        table = tables._read_in_place(expected, Budget())
        assert tables.build_functions(table.cells, manager, Budget())[table.root] == expected


@pytest.mark.parametrize(("name", "value"), [("_CUDD_VERSION", "9"), ("_ADDRESS_OFFSET", 0)])
def test_an_unknown_layout_is_walked_through_dd(monkeypatch, name, value):
    manager = pytest.importorskip("dd.cudd").BDD()
    manager.declare("a", "b")
    function = manager.add_expr("a | b")
    monkeypatch.setattr(tables, name, value)
    assert tables._read_in_place(function, Budget()) is None
    assert exact_count(function, 2, Budget()) == 3
