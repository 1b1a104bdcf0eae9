"""Integer leaves against brute force, in both kinds of manager."""

import random
from itertools import product

import pytest

from symcount.engines.relation.leaves import counting_bits
from symcount.engines.relation.tables import exact_count
from symcount.limits import Budget
from symcount.structures.relation import Relation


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
    assert counting_bits(Relation(function, by, over), Budget()) == expected
    assert manager.configure()["reordering"] == bool(seed % 2)
    assert exact_count(function, len(names), Budget()) == 2 * sum(counts.values())


def test_a_deep_clause(manager):
    over = [f"b{i}" for i in range(1200)]
    manager.configure(reordering=False)
    manager.declare(*over, "a")
    clause = a = manager.var("a")
    for name in reversed(over):
        clause = manager.var(name) | clause
    assert counting_bits(Relation(clause, ["a"], over), Budget()) == [~a] * 1200 + [a]
    assert exact_count(clause, 1201, Budget()) == 2**1201 - 1
