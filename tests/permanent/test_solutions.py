"""Samples and listings of matchings, against enumeration."""

import random
from collections import Counter
from fractions import Fraction
from itertools import islice, permutations
from math import prod, sqrt

import pytest

import symcount
from symcount.engines.permanent import rejection
from symcount.engines.permanent.blocks import split
from symcount.engines.permanent.listing import listing
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.rejection import Rejection
from symcount.engines.permanent.solutions import Sampler, Solutions
from symcount.plan.spaces.permanents import PermanentSpace
from symcount.plan.spaces.structures import space_of
from symcount.structures import Cover, Matchings
from symcount.support.limits import Budget, OutOfWork

WEIGHTS = [[1], [1, 2, 3], [1, 10**6], [3**150, 5**100, 1]]


def weighed(matrix):
    ways = {
        columns: prod(row.get(j, 0) for row, j in zip(matrix.rows, columns, strict=True))
        * prod(weight for j, weight in enumerate(matrix.spare) if j not in columns)
        for columns in permutations(range(matrix.width), matrix.height)
    }
    return {columns: weight for columns, weight in ways.items() if weight}


def scattered(rng, height, width, density, weights=(1,)):
    return [
        {j: rng.choice(weights) for j in range(width) if rng.random() < density}
        for _ in range(height)
    ]


def blocks(seed, count, weights=WEIGHTS):
    """Square and wide ones with several matchings, each with the weights of these."""
    rng = random.Random(seed)
    while count:
        height, entries = rng.randint(1, 4), rng.choice(weights)
        width = height + rng.randint(0, 2)
        rows = scattered(rng, height, width, 0.8, entries)
        matrix = Matrix(rows, rng.choices([0, *entries, *entries], k=width))
        if len(split(matrix, Budget()) or ()) == 1 and len(ways := weighed(matrix)) > 1:
            count -= 1
            yield matrix, ways


def assert_in_proportion(samples, ways):
    seen, total = Counter(map(tuple, samples)), sum(ways.values())
    assert seen.keys() <= ways.keys()
    expected = {way: len(samples) * weight / total for way, weight in ways.items()}
    chi_square = sum((seen[way] - mean) ** 2 / max(mean, 1) for way, mean in expected.items())
    assert chi_square < len(ways) + 6 * sqrt(2 * len(ways))


@pytest.mark.parametrize("engine", [Sampler.by_sweep, Sampler.by_rejection, Sampler.by_minors])
def test_each_engine_samples_in_proportion(engine):
    for matrix, ways in blocks(1, 15, WEIGHTS[:2]):
        assert_in_proportion(engine(Sampler(matrix, 0), 2000, random.Random(1), Budget()), ways)


def test_no_chance_of_acceptance_exceeds_one():
    for matrix, ways in blocks(2, 100):
        sampler = Rejection(matrix, Budget())
        assert all(0 < sampler.chance([way[i] for i in sampler._order]) <= 1 for way in ways)


def test_trials_succeed_as_often_as_the_bound_says():
    rng, trials = random.Random(3), 4000
    wide = Matrix(scattered(rng, 2, 70, 0.9, [1, 5]), rng.choices([1, 2], k=70))
    for matrix, ways in [*blocks(3, 20), (wide, weighed(wide))]:
        sampler = Rejection(matrix, Budget())
        mean = float(trials * sum(ways.values()) / sampler.bound)
        assert abs(len(sampler.accepted(trials, rng, Budget())) - mean) < 4 * sqrt(mean) + 1


def test_exact_arithmetic_agrees_with_floating_point(monkeypatch):
    for matrix, _ in blocks(4, 20):
        sampler, found = Rejection(matrix, Budget()), []
        for error in (rejection._ERROR_A_LINE, 1):
            with monkeypatch.context() as patch:
                patch.setattr(rejection, "_ERROR_A_LINE", error)
                found.append(sampler.accepted(60, random.Random(4), Budget()))
        assert found[0] == found[1]


def test_threads_do_not_change_the_samples():
    sampler = Rejection(Matrix(scattered(random.Random(5), 90, 90, 0.9), [0] * 90), Budget())
    one, three = (sampler.samples(500, random.Random(5), Budget(threads)) for threads in (1, 3))
    assert one == three
    assert len(set(map(tuple, one))) == 500


def test_hopeless_rejection_gives_up():
    ring = Matrix([{i: 1, (i + 1) % 200: 1} for i in range(200)], [0] * 200)
    with pytest.raises(OutOfWork):
        Rejection(ring, Budget()).samples(100, random.Random(6), Budget().bounded(1e8))


@pytest.mark.parametrize(
    ("rows", "engine"),
    [
        (scattered(random.Random(7), 30, 30, 0.5, [1, 2]), "rejection"),
        ([{j: 1 for j in range(120) if j != i} for i in range(120)], "rejection"),
        ([{(i + step) % 80: 1 for step in (0, 1, 3)} for i in range(80)], "frontier"),
    ],
    ids=["dense", "derangements", "sparse"],
)
def test_large_blocks(rows, engine):
    sampler = Sampler(Matrix(rows, [0] * len(rows)), 1)
    drawn = sampler.draw(50, random.Random(7), Budget())
    assert drawn.engine == engine
    for found in (drawn.samples, list(islice(sampler.listing(Budget()), 50))):
        assert len(set(map(tuple, found))) == 50
        for columns in found:
            assert len({j for j, row in zip(columns, rows, strict=True) if j in row}) == len(rows)


def test_listing_needs_no_counts():
    for matrix, ways in blocks(8, 200):
        assert sorted(map(tuple, listing(matrix, Budget()))) == sorted(ways)


def entry_sets(matchings):
    ways = [((), 1)]
    for i, (row, spare) in enumerate(zip(matchings.rows, matchings.spare_rows, strict=True)):
        ways = [(way, weight * spare) for way, weight in ways] + [
            ((*way, (i, j)), weight * row[j])
            for way, weight in ways
            for j in row.keys() - dict(way).values()
        ]
    spare = list(enumerate(matchings.spare_columns))
    left = ((way, w * prod(x for j, x in spare if j not in dict(way).values())) for way, w in ways)
    return {way: weight for way, weight in left if weight}


def any_matchings(rng, weights):
    sizes = rng.randint(0, 4), rng.randint(0, 4)
    spare = [rng.choices(rng.choice([[0], [1], [0, *weights]]), k=size) for size in sizes]
    return Matchings(scattered(rng, *sizes, 0.6, weights), *spare)


def test_any_matchings_are_listed_and_sampled():
    rng, checked = random.Random(9), 0
    for _ in range(120):
        matchings = any_matchings(rng, [1, 2, Fraction(1, 2)])
        if ways := entry_sets(matchings):
            solutions = Solutions(matchings, 0, Budget())
            assert sorted(tuple(sorted(way)) for way in solutions.listing(Budget())) == sorted(ways)
            assert_in_proportion(list(map(sorted, solutions.samples(300, rng, Budget()))), ways)
            checked += 1
    assert checked > 50


def test_assumptions_and_shares():
    rng, checked = random.Random(10), 0
    for _ in range(150):
        matchings = any_matchings(rng, [1, -2, Fraction(1, 3)])
        ways, space = entry_sets(matchings), space_of(matchings)
        place = dict(enumerate(((i, j) for i, row in enumerate(matchings.rows) for j in row), 1))
        literals = [rng.choice([v, -v]) for v in place if rng.random() < 0.4]
        kept = [way for way in ways if all((place[abs(x)] in way) == (x > 0) for x in literals)]
        assert space.weight_with(literals, Budget()) == sum(map(ways.get, kept))
        if total := sum(ways.values()):
            through = {v: sum(ways[way] for way in ways if place[v] in way) for v in place}
            assert space.shares(place, Budget()) == {v: Fraction(through[v], total) for v in place}
            checked += 1
    assert checked > 50


def test_a_cover_that_is_a_permanent():
    cover = Cover([[2, 0], [0, 1], [0, 3], [1, 2], [3, 1]], [1, 0, 2, 3, 4], [0] * 4)
    space = space_of(cover)
    assert isinstance(space, PermanentSpace)
    assert sorted(map(sorted, space.listing(Budget()))) == [[1, 5], [3, 4]]
    assert space.shares([1, 2], Budget()) == {1: Fraction(2, 5), 2: 0}
    assert space.weight_with([2], Budget()) == 0
    assert space.weight_with([-2, -1], Budget()) == 6


def test_weights_beyond_floating_point():
    matrix = [[10**400 if i == j else 1 for j in range(45)] for i in range(45)]
    assert not rejection.can_take(Matrix([dict(enumerate(row)) for row in matrix], [0] * 45))
    small = symcount.Permanent([row[:4] for row in matrix[:4]])
    assert symcount.compile(small).sample(1, seed=1) == [[(i, i) for i in range(4)]]
