import random
from contextlib import suppress
from math import prod

import pytest

from symcount.engines.cover.memo_search import prepare
from symcount.engines.cover.problem import CoverProblem
from symcount.support.limits import Budget, OutOfWork


def tally(problem, **limits):
    return prepare(problem, Budget()).run(Budget(**limits))


def plain(items, options):
    return CoverProblem(items, items, options, [1] * len(options))


def brute_force(problem, held=None):
    held = held or {}
    item = next((item for item in range(problem.primary) if item not in held), None)
    if item is None:
        return 1
    total = 0
    for number, option in enumerate(problem.options):
        if item in option:
            wanted = {i: problem.colours.get((number, i), 0) for i in option}
            if all(i not in held or held[i] == colour != 0 for i, colour in wanted.items()):
                total += problem.weights[number] * brute_force(problem, held | wanted)
    return total


def random_problem(rng):
    primary = rng.randint(1, 8)
    items = primary + rng.randint(0, 5)
    options = [
        sorted({rng.randrange(primary), *rng.choices(range(items), k=rng.randint(0, 3))})
        for _ in range(rng.randint(0, 4 * primary))
    ]
    options += options[:2]
    weights = rng.choices([1, 1, 1, 1, 0, -1, 3, 2**63, -(10**30)], k=len(options))
    colours = {
        (number, item): rng.randint(1, 3)
        for number, option in enumerate(options)
        for item in option
        if item >= primary and item % 3 and rng.random() < 0.9
    }
    return CoverProblem(primary, items, options, weights, colours)


def side_by_side(problems):
    primary = sum(problem.primary for problem in problems)
    primaries, secondaries = iter(range(primary)), iter(range(primary, 10**6))
    options, weights, colours, items = [], [], {}, 0
    for problem in problems:
        name = [
            next(primaries if i < problem.primary else secondaries) for i in range(problem.items)
        ]
        colours |= {(len(options) + o, name[i]): c for (o, i), c in problem.colours.items()}
        options += [[name[item] for item in option] for option in problem.options]
        weights += problem.weights
        items += problem.items
    return CoverProblem(primary, items, options, weights, colours)


def dominoes(width, height):
    cells = width * height
    across = [[cell, cell + 1] for cell in range(cells) if (cell + 1) % width]
    return plain(cells, across + [[cell, cell + width] for cell in range(cells - width)])


def test_agrees_with_brute_force():
    rng = random.Random(1)
    for _ in range(1000):
        problem = random_problem(rng)
        assert tally(problem).count == brute_force(problem), problem


def test_disjoint_parts_multiply_across_words():
    rng = random.Random(2)
    for _ in range(10):
        parts = [part for part in (random_problem(rng) for _ in range(80)) if brute_force(part)]
        assert tally(side_by_side(parts)).count == prod(map(brute_force, parts))


def test_nothing_to_cover_and_nothing_to_cover_with():
    assert [tally(CoverProblem(p, n, [], [])).count for p, n in [(0, 0), (0, 2), (1, 1)]] == [
        1,
        1,
        0,
    ]


def test_colours_count_the_colourings_of_a_cycle():
    length, shades = 200, 3
    choices = [
        (edge, a, b) for edge in range(length) for a in (1, 2, 3) for b in (1, 2, 3) if a != b
    ]
    options, colours = [], {}
    for number, (edge, a, b) in enumerate(choices):
        ends = length + edge, length + (edge + 1) % length
        options.append([edge, *sorted(ends)])
        colours |= {(number, ends[0]): a, (number, ends[1]): b}
    problem = CoverProblem(length, 2 * length, options, [1] * len(options), colours)
    assert tally(problem).count == (shades - 1) ** length + shades - 1


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_a_full_memo_evicts_and_goes_on(threads):
    result = tally(dominoes(10, 10), threads=threads, memory=200_000)
    assert result.count == 258584046368
    assert result.details["evictions"] > 0


def test_a_long_strip_needs_little_memory():
    previous, fibonacci = 0, 1
    for _ in range(50_000):
        previous, fibonacci = fibonacci, previous + fibonacci
    result = tally(dominoes(2, 50_000), threads=2, memory=2**27)
    assert result.count == fibonacci
    assert result.details["evictions"] == 0


def test_a_deep_search():
    n = 1500
    options = [option for item in range(n) for option in ([item], [item, n])]
    assert tally(CoverProblem(n, n + 1, options, [1] * len(options))).count == n + 1


def test_a_bounded_attempt_gives_up():
    with pytest.raises(OutOfWork):
        tally(dominoes(30, 30), threads=2, work=10**7)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_attempts_go_on_where_the_last_one_stopped(threads):
    rng = random.Random(threads)
    parts = [part for part in (random_problem(rng) for _ in range(80)) if brute_force(part)]
    job = prepare(side_by_side([*parts, dominoes(12, 12)]), Budget())
    counts = []
    for _ in range(200):
        with suppress(OutOfWork):
            counts.append(job.run(Budget(threads, work=6 * 10**6)).count)
            break
    assert counts == [53060477521960000 * prod(map(brute_force, parts))]
    with pytest.raises(OutOfWork):
        job.run(Budget(threads, work=6 * 10**6))


def test_blocks_on_a_hub_take_little_work():
    blocks, block = 200, dominoes(4, 6)
    whole = side_by_side([block] * blocks)
    hub = whole.items
    # A spoke covers the first domino of its block.
    spokes = [[first, first + 1, hub] for first in range(0, hub, block.items)]
    with_spoke = brute_force(block, {0: 0, 1: 0})
    result = tally(plain(hub + 1, [*whole.options, *spokes]), work=5 * 10**8)
    assert result.count == blocks * with_spoke * brute_force(block) ** (blocks - 1)
