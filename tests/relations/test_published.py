"""The two published algorithms for relations, against brute force."""

import random
from array import array
from collections import Counter
from itertools import product

import pytest
from dd import autoref, cudd

from symcount.engines.relation import level_weights, recursive, summing
from symcount.engines.relation.tables import Table
from symcount.structures.relation import Relation
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfMemory

pytestmark = pytest.mark.parametrize("engine", [recursive, level_weights])


def assignments(names):
    return [dict(zip(names, v, strict=True)) for v in product([False, True], repeat=len(names))]


def random_relation(package, rng, by, over):
    bdd = package.BDD()
    by, over = [f"a{i}" for i in range(by)], [f"b{i}" for i in range(over)]
    bdd.declare(*rng.sample([*by, *over, "other"], len(by + over) + 1))
    function = rng.choice([bdd.false, bdd.true])
    for _ in range(rng.randrange(8) if by + over else 0):
        cube = bdd.cube({name: rng.random() < 0.5 for name in rng.choices(by + over, k=3)})
        function = bdd.apply("xor", function, cube)
    return Relation(function, by, over)


def check(engine, relation, budget):
    bdd = relation.function.bdd
    before = dict(bdd.var_levels), bdd.configure()["reordering"]
    bits = engine.counting_bits(relation, budget)
    assert (dict(bdd.var_levels), bdd.configure()["reordering"]) == before
    assert not bits or bits[-1] != bdd.false

    def holds(function, values):
        return (bdd.let(values, function) if values else function) == bdd.true

    for a in assignments(relation.by):
        expected = sum(holds(relation.function, a | b) for b in assignments(relation.over))
        assert sum(holds(bit, a) << place for place, bit in enumerate(bits)) == expected


def inner_product(size):
    bdd = cudd.BDD()
    bdd.configure(reordering=False)
    function = bdd.false
    for i in range(size):
        bdd.declare(f"a{i}", f"b{i}")
        function |= bdd.var(f"a{i}") & bdd.var(f"b{i}")
    return Relation(function, [f"a{i}" for i in range(size)], [f"b{i}" for i in range(size)])


@pytest.mark.parametrize("package", [cudd, autoref])
def test_agrees_with_brute_force(engine, package):
    rng = random.Random(1)
    for _ in range(40):
        check(engine, random_relation(package, rng, rng.randrange(4), rng.randrange(5)), Budget())


def test_sums_in_children(engine, monkeypatch):
    started, start = [], summing._child
    monkeypatch.setattr(summing, "WORK_PER_PROCESS", 1)
    monkeypatch.setattr(summing, "_child", lambda *task: started.append(task) or start(*task))
    check(engine, inner_product(4), Budget(threads=3))
    assert len(started) == 2


@pytest.mark.parametrize("threads", [1, 4])
def test_collects_wide_levels(engine, threads):
    """Levels of 3,001 nodes read a number modulo 3,001, below 70 variables that do not matter."""
    modulus, skipped, digits = 3001, 70, 14
    cells = array("i", [skipped + digits, 0, 1] * modulus)
    rows = range(2, 2 + modulus)
    for digit in reversed(range(digits)):
        below, first = rows, len(cells) // 3 + 2
        rows = range(first, first + min(modulus, 2**digit))
        for rest in range(len(rows)):
            cells.extend([skipped + digit, *(below[(2 * rest + bit) % modulus] for bit in (0, 1))])
    found = Counter()
    for row, weight in engine.collect(
        Table(cells, rows[0]), skipped + digits, Budget(threads=threads)
    ):
        found[row - 2] += weight
    assert found == {
        rest: len(range(rest, 2**digits, modulus)) << skipped for rest in range(modulus)
    }


def test_counts_beyond_floats(engine):
    bdd, over = cudd.BDD(), [f"b{i}" for i in range(200)]
    bdd.declare(*over)
    relation = Relation(~bdd.cube(dict.fromkeys(over, True)), [], over)
    assert engine.counting_bits(relation, Budget()) == [bdd.true] * 200


def test_obeys_the_time_limit(engine):
    with pytest.raises(LimitError, match="time limit"):
        engine.counting_bits(inner_product(4), Budget(timeout=-1))


def test_obeys_the_memory_limit(engine):
    with pytest.raises(OutOfMemory):
        engine.counting_bits(inner_product(40), Budget(memory=2**24))
