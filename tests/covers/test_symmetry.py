"""Orbital branching against the plain search, on symmetric covers and on near misses."""

import random
from dataclasses import replace
from itertools import product

import pytest

import symcount
from symcount.engines.cover import automorphisms, dancing, orbits
from symcount.engines.cover.orbital_branching import branchings, residual
from symcount.engines.cover.problem import CoverProblem
from symcount.support.limits import Budget

pytest.importorskip("pybliss")


def plain(problem):
    return dancing.prepare(problem, Budget(), "dlx").run(Budget()).count


def symmetric(rng):
    """Rings of items, of which the last is secondary, and options that turn with them."""
    size, rings = rng.choice([(2, 4), (3, 3), (4, 2), (6, 1), (4, 3)])
    primary, signs = size * rings, rng.choice([(1,), (1, -1)])
    options, weights, colours = [], [], {}
    for k in range(rings + rng.randint(1, 4)):
        seed = [k * size] if k < rings else rng.sample(range(primary), rng.randint(2, 3))
        seed += rng.sample(range(primary, primary + size), rng.randint(0, 1))
        weight, colour = rng.choice((1, 1, 2, -3)), rng.randint(0, 2)
        for turn, sign in product(range(size), signs if k >= rings else (1,)):
            option = sorted(x - x % size + (sign * x + turn) % size for x in seed)
            if colour and option[-1] >= primary:
                colours[len(options), option[-1]] = colour
            options.append(option)
            weights.append(weight)
    return CoverProblem(primary, primary + size, options, weights, colours)


def near_miss(problem, rng):
    change = rng.choice(("option", "weight", "colour"))
    if change == "colour" and problem.colours:
        return replace(problem, colours={**problem.colours, rng.choice([*problem.colours]): 3})
    if change == "weight":
        return replace(problem, weights=[*problem.weights[:-1], 7])
    extra = sorted(rng.sample(range(problem.primary), 2))
    return replace(problem, options=[*problem.options, extra], weights=[*problem.weights, 1])


def test_every_branching_keeps_the_count():
    rng, by_item, by_packings = random.Random(1), 0, 0
    for _ in range(60):
        whole = symmetric(rng)
        for problem in (whole, near_miss(whole, rng)):
            expected = plain(problem)
            for branches in branchings(problem, automorphisms.generators(problem, Budget())):
                total = 0
                for branch in branches:
                    term = branch.copies * plain(residual(problem, branch))
                    for option in branch.chosen:
                        term *= problem.weights[option]
                    total += term
                assert total == expected
                by_packings += bool(branches[0].barred)
                by_item += not branches[0].barred
    assert by_item > 10 and by_packings > 10


def test_the_engine_on_symmetric_covers_and_near_misses(any_seed):
    rng = random.Random(any_seed)
    for problem in (whole := symmetric(rng), near_miss(whole, rng)):
        assert orbits.prepare(problem, Budget()).run(Budget()).count == plain(problem)


def test_false_generators_are_dropped(monkeypatch):
    problem = CoverProblem(3, 3, [[0], [1], [2]], weights=[1, 1, 2])
    true = [1, 0, 2, 4, 3, 5]
    false = [[2, 1, 0, 5, 4, 3], [1, 0, 2, 3, 4, 5], [0, 0, 2, 3, 3, 5]]
    monkeypatch.setattr(automorphisms, "_by_bliss", lambda *_: [*false, true])
    assert automorphisms.generators(problem, Budget()) == [true[:3]]


def test_the_planner_uses_the_symmetries_of_latin_squares():
    cells = product(range(6), repeat=3)
    options = [[("cell", i, j), ("row", i, k), ("column", j, k)] for i, j, k in cells]
    result = symcount.run(symcount.ExactCover(options), threads=1)
    assert (result.count, result.parts[0].engine) == (812_851_200, "orbits")
