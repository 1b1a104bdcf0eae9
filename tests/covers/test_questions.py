"""Marginals, samples and listings of exact covers by each engine, against all sets of options."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, islice, product
from math import perm, prod

import pytest
from scipy.stats import chisquare

import symcount
from symcount.engines import registry
from symcount.engines.cover.plan import solve
from symcount.engines.solved import Recount
from symcount.structures.cover import Cover
from symcount.support.limits import Budget, OutOfMemory

each_engine = pytest.mark.parametrize("engine", registry.automatic("exact-cover"))
SEARCHES = ["bitset", "memo-search"]


def solved_by(engine, cover, budget):
    def race(candidates):
        return next(job for job in candidates if job.engine == engine).run(budget).solved

    return solve(cover, race, budget)


def brute_force(cover):
    """The solutions that weigh something, with their weights."""

    def clash(a, b):
        shared = set(cover.options[a]) & set(cover.options[b])
        return any(cover.colours.get((a, x), -1) != cover.colours.get((b, x)) for x in shared)

    sets = [()]
    for option in range(len(cover.options)):
        sets += [(*s, option) for s in sets if not any(clash(option, other) for other in s)]
    weighed = {}
    for chosen in sets:
        covered = {item for option in chosen for item in cover.options[option]}
        spare = prod(w for item, w in enumerate(cover.spare) if item not in covered)
        if weight := spare * prod(cover.weights[option] for option in chosen):
            weighed[chosen] = weight
    return weighed


def random_covers(seed, engine, values):
    """Without end, each with its solutions. The last two items may have colours."""
    rng = random.Random(seed)
    while True:
        size, coloured = rng.randint(2, 7), engine in SEARCHES and rng.random() < 0.5
        weights = rng.choice([(1,), values])
        spare = rng.choices((0, 0) if coloured else (0, 0, 0, *weights), k=size)
        options, colours = [], {}
        for number in range(rng.randint(size, 16)):
            secondary = rng.sample((size, size + 1), rng.choice((0, 0, 1, 2)))
            options.append(rng.sample(range(size), rng.randint(1, 2)) + secondary)
            colours |= {(number, x): c for x in secondary if coloured and (c := rng.randrange(3))}
        cover = Cover(options, rng.choices(weights, k=len(options)), [*spare, 1, 1], colours)
        if sum((weighed := brute_force(cover)).values()):
            yield cover, weighed


def queens(n, weights=(1,)):
    cells = list(product(range(n), repeat=2))
    options = [[r, n + c, 2 * n + r + c, 5 * n - 2 + r - c] for r, c in cells]
    return Cover(options, random.Random(n).choices(weights, k=n * n), [0] * 2 * n + [1] * 4 * n)


@each_engine
def test_shares(engine, any_seed):
    values = (0, 1, 1, -1, -2, Fraction(3, 4), 10**30)
    for cover, weighed in islice(random_covers(any_seed, engine, values), 25):
        solved, total = solved_by(engine, cover, Budget()), sum(weighed.values())
        shares = solved.shares(Budget())
        for option in range(len(cover.options)):
            assert shares.get(option, 0) * total == sum(weighed[s] for s in weighed if option in s)
        without = sum(weight for s, weight in weighed.items() if 0 not in s and 1 not in s)
        assert solved.share_without([0, 1], Budget()) * total == without


@each_engine
def test_listing(engine, any_seed):
    for cover, weighed in islice(random_covers(any_seed, engine, (0, 1, Fraction(5, 2))), 25):
        listed = solved_by(engine, cover, Budget()).listing(Budget())
        assert sorted(tuple(sorted(solution)) for solution in listed) == sorted(weighed)


@each_engine
def test_samples(engine):
    covers = random_covers(1, engine, (0, 1, 1, 2, Fraction(3, 2)))
    for cover, weighed in islice((x for x in covers if 20 < len(x[1]) < 80), 6):
        total = sum(weighed.values())
        size = int(10 * total / min(weighed.values()))
        drawn = solved_by(engine, cover, Budget()).samples(size, random.Random(1), Budget())
        seen = Counter(tuple(sorted(solution)) for solution in drawn)
        assert seen.keys() <= weighed.keys()
        expected = [float(size * weight / total) for weight in weighed.values()]
        assert chisquare([seen[s] for s in weighed], expected).pvalue > 1e-4


@pytest.mark.parametrize("engine", SEARCHES)
@pytest.mark.parametrize("weights", [(1,), (1, 2, 1000)])
def test_a_search_that_is_large_enough_for_threads_and_pages(engine, weights):
    cover, budget = queens(10, weights), Budget(threads=3)
    solved = solved_by(engine, cover, budget)
    listed = [frozenset(solution) for solution in solved.listing(budget)]
    assert len(listed) == len(set(listed)) == 724
    assert all(len({x for o in s for x in cover.options[o]}) == 40 for s in listed)
    weighed = {s: prod(cover.weights[option] for option in s) for s in listed}
    total = sum(weighed.values())
    assert solved.shares(budget) == {
        option: Fraction(sum(weighed[s] for s in listed if option in s), total)
        for option in range(100)
    }


def test_shares_where_the_last_item_has_many_options():
    """Ships on a strip. Once one is placed, each of the others lies to its left or right."""
    cells, ships = 120, (40, 30, 9, 4, 2)
    places = [(s, at) for s, size in enumerate(ships) for at in range(cells - size + 1)]
    options = [[s, *range(5 + at, 5 + at + ships[s])] for s, at in places]
    cover = Cover(options, [1] * len(options), [0] * 5 + [1] * cells)

    def layouts(sizes, room):
        return perm(room - sum(sizes) + len(sizes), len(sizes)) if sum(sizes) <= room else 0

    shares = solved_by("bitset", cover, Budget()).shares(Budget())
    for option, (ship, at) in enumerate(places):
        others = set(ships) - {ships[ship]}
        count = sum(
            layouts(left, at) * layouts(others.difference(left), cells - at - ships[ship])
            for size in range(5)
            for left in combinations(others, size)
        )
        assert shares.get(option, 0) == Fraction(count, layouts(ships, cells))


@pytest.mark.parametrize("engine", SEARCHES)
def test_samples_do_not_depend_on_threads(engine):
    """Two boards that one option joins, so that a search meets components."""
    board = queens(9)
    shift = len(board.spare)
    options = [*board.options, *([x + shift for x in o] for o in board.options), [0, shift]]
    cover = Cover(options, [1] * len(options), [*board.spare] * 2)
    cover = cover if engine == "memo-search" else queens(11)
    one, many = (
        solved_by(engine, cover, budget).samples(200, random.Random(5), budget)
        for budget in (Budget(threads=1), Budget(threads=4))
    )
    assert one == many


def test_the_plain_search_needs_no_memory_for_its_covers():
    cover, budget = queens(12), Budget(threads=1, memory=300_000)
    assert sum(solved_by("bitset", cover, budget).shares(budget).values()) == 12
    with pytest.raises(OutOfMemory):
        solved_by("memo-search", cover, budget)


def test_side_clauses_are_left_to_counts():
    with pytest.raises(Recount):
        solved_by("bitset", Cover([[0], [0]], [1, 1], [0], side=[[(0, True)]]), Budget())


def test_questions_do_not_count_again(monkeypatch):
    """The partitions of 9 things into triples."""
    solutions = symcount.compile(symcount.ExactCover(list(combinations(range(9), 3))))
    assert solutions.count() == 280
    monkeypatch.setattr("symcount.plan.spaces.covers.CoverSpace.weight_with", None)
    assert set(solutions.marginals().values()) == {Fraction(1, 28)}
    assert len(solutions.sample(3, seed=1)) == 3
