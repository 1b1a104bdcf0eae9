"""The bit-set search against a plain recursion."""

from dataclasses import replace
from functools import cache
from math import inf
from random import Random

import pytest

from symcount.engines.cover.bitset import prepare
from symcount.engines.cover.problem import CoverProblem
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfWork


def count(problem, threads=1):
    budget = Budget(threads=threads)
    return prepare(problem, budget).run(budget).count


def slow_count(problem):
    @cache
    def complete(used):
        colour_of = dict(used)
        first = next((item for item in range(problem.primary) if item not in colour_of), None)
        if first is None:
            return 1
        total = 0
        for number, option in enumerate(problem.options):
            if option[0] == first:
                uses = {(item, problem.colours.get((number, item), 0)) for item in option}
                if all(i not in colour_of or 0 < c == colour_of[i] for i, c in uses):
                    total += problem.weights[number] * complete(used | uses)
        return total

    return complete(frozenset())


def random_problem(random, size, weights):
    primary, secondary = random.randint(1, 4 if size < 20 else 7), random.randint(0, 4)
    options, colours = [], {}
    for number in range(size):
        main = random.sample(range(primary), min(primary, random.randint(1 + size // 200, 4)))
        extra = [primary + item for item in range(secondary) if random.random() < 0.4]
        options.append(sorted(main) + extra)
        colours |= {(number, item): random.randint(1, 2) for item in extra if random.random() < 0.7}
    return CoverProblem(
        primary, primary + secondary, options, random.choices(weights, k=size), colours
    )


def plain(primary, items, options):
    return CoverProblem(primary, items, options, [1] * len(options))


def queens(n):
    options = [[r, n + c, 2 * n + r + c, 5 * n + r - c] for r in range(n) for c in range(n)]
    return plain(2 * n, 6 * n, options)


@pytest.mark.parametrize("weights", [[1], [1, 2, -3, 0, 2**70, -(2**63)]])
@pytest.mark.parametrize("size", [0, 3, 12, 64, 65, 128, 190, 250, 320, 380, 440, 512, 700])
def test_random_problems(size, weights):
    for seed in range(40 if size < 20 else 2):
        problem = random_problem(Random(seed + size), size, weights)
        assert count(problem, threads=1 + seed % 2) == slow_count(problem)


@pytest.mark.parametrize("items", [63, 64, 65, 129])
def test_many_items(items):
    random = Random(items)
    spans = [(first, size) for first in range(items) for size in range(items // 5, items // 3)]
    options = [list(range(first, min(items, first + size))) for first, size in spans[::3]]
    problem = CoverProblem(items, items, options, random.choices([1, -2, 3], k=len(options)))
    assert count(problem, threads=2) == slow_count(problem) != 0


def test_queens():
    assert [count(queens(n), threads=2) for n in (1, 3, 8, 11)] == [1, 0, 92, 2680]


def test_weights_follow_their_options_into_packed_tables():
    problem = replace(queens(9), weights=range(1, 82))
    assert count(problem) == slow_count(problem) != 0


def test_no_items_have_one_cover():
    assert count(plain(0, 0, [])) == 1


def test_deep_search():
    options = [[item] for item in range(5000)] + [[item] for item in range(8)]
    assert count(plain(5000, 5000, options)) == 2**8


def test_cost_is_repeatable_and_grows():
    costs = [prepare(queens(n), Budget()).cost for n in (8, 12, 12, 40)]
    assert costs[0] < costs[1] == costs[2] < 1 < 1e9 < costs[3]


def test_limits():
    job = prepare(queens(30), Budget())
    with pytest.raises(OutOfWork):
        job.run(Budget(threads=2).bounded(3e7))
    with pytest.raises(LimitError, match="memory limit"):
        job.run(Budget(memory=10_000))
    assert prepare(queens(30), Budget(memory=10_000)).cost == inf
