"""Densities and the weights through entries, against enumeration and against counts of minors."""

import random
from fractions import Fraction
from math import prod

import pytest

import symcount
from symcount import InputError, LimitError, densities
from symcount._native import glynn
from symcount.engines import registry
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors import ENGINES, through_entries
from symcount.structures.matching import Matchings
from symcount.support.limits import Budget

WEIGHTS = [[1], [1, 2, 3], [-1, 1], [-2, 1, 10**20], [Fraction(1, 3), Fraction(-5, 2), 2]]


def enumerated(matchings):
    through = [dict.fromkeys(row, 0) for row in matchings.rows]

    def extend(i, used, weight):
        if i == len(through):
            return weight * prod(w for j, w in enumerate(matchings.spare_columns) if j not in used)
        spare = matchings.spare_rows[i]
        total = extend(i + 1, used, weight * spare) if spare else 0
        for j in matchings.rows[i].keys() - used:
            part = extend(i + 1, used | {j}, weight * matchings.rows[i][j])
            through[i][j] += part
            total += part
        return total

    return extend(0, frozenset(), 1), through


def similar_rows(rng, height, width, flips, weights=(1,)):
    base = [rng.choice(weights) for _ in range(width)]
    scales = [rng.choice(weights) for _ in range(height)]
    rows = [{j: scale * entry for j, entry in enumerate(base)} for scale in scales]
    for place in rng.sample(range(height * width), min(flips, height * width)):
        i, j = divmod(place, width)
        rows[i][j] = rng.choice([0, *weights[1:]])
    return [{j: entry for j, entry in row.items() if entry} for row in rows]


def scattered_rows(rng, height, width, density, weights=(1,)):
    return [
        {j: rng.choice(weights) for j in range(width) if rng.random() < density}
        for _ in range(height)
    ]


@pytest.mark.parametrize("engine", [None, *ENGINES])
def test_any_matchings_agree_with_enumeration(engine):
    rng = random.Random(1)
    for _ in range(250):
        height, width, weights = rng.randint(0, 5), rng.randint(0, 6), rng.choice(WEIGHTS)
        if rng.random() < 0.5:
            rows = similar_rows(rng, height, width, rng.randint(0, 5), weights)
        else:
            rows = scattered_rows(rng, height, width, rng.random(), weights)
        spare = [
            rng.choices(rng.choice([[0], [1], [0, *weights]]), k=size) for size in (height, width)
        ]
        matchings = Matchings(rows, *spare)
        assert through_entries(matchings, Budget(), engine) == enumerated(matchings)


@pytest.mark.parametrize("engine", [name for name in ENGINES if name != "planar"])
def test_each_engine_finds_the_minors(engine):
    rng, checked = random.Random(2), 0
    for _ in range(30):
        height, weights = rng.randint(5, 6), rng.choice([*WEIGHTS[:4], [1, 1, 1, 0, 2]])
        width = rng.randint(6, 7)
        rows = similar_rows(rng, height, width, rng.randint(0, 4), weights)
        spare = rng.choices(rng.choice([[1], [0, *weights]]), k=width)
        job = registry.named("densities", engine, Matrix(rows, spare), Budget())
        if job is None:
            assert engine == "base-sparse"
            assert set(weights) != {1}
            continue
        minors = job.run(Budget()).minors
        through = [{j: row[j] * minors[i][j] for j in row} for i, row in enumerate(rows)]
        assert through == enumerated(Matchings(rows, [0] * height, spare))[1]
        checked += 1
    assert checked > 25


@pytest.mark.parametrize("bits", [*range(60, 68), *range(124, 132)])
@pytest.mark.parametrize("sign", [1, -1])
def test_totals_at_the_edges_of_machine_words(bits, sign):
    matchings = Matchings([{0: sign * (2**bits - 1), 1: sign}], [0], [1, 1])
    assert through_entries(matchings, Budget(), "frontier") == enumerated(matchings)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_threads_share_layers_of_long_numbers(threads):
    rng = random.Random(threads)
    rows = scattered_rows(rng, 6, 9, 0.7, [1, -1, 3**2500])
    matchings = Matchings(rows, [0] * 6, rng.choices([1, 1, 2], k=9))
    assert through_entries(matchings, Budget(threads), "frontier") == enumerated(matchings)


@pytest.mark.parametrize(("threads", "weights"), [(1, [1]), (2, [1, 9]), (5, [1, -99])])
def test_threads_share_layers_of_many_states(threads, weights):
    rows = scattered_rows(random.Random(threads), 17, 18, 0.6, weights)
    assert densities(rows, engine="frontier", threads=threads) == densities(rows, engine="glynn")


@pytest.mark.parametrize("threads", [2, 5])
def test_threads_share_the_rows_of_a_part(threads):
    rows = similar_rows(random.Random(threads), 14, 15, 30, [1, -2])
    assert densities(rows, engine="base-sparse", threads=threads) == densities(rows, engine="glynn")


@pytest.mark.parametrize("path", glynn.vector_paths())
@pytest.mark.parametrize("bits", [127, 191])
@pytest.mark.parametrize(("order", "weights"), [(11, [1, -11]), (14, [1, -1, 3]), (21, [1])])
def test_the_sieve_finds_the_minors(path, bits, order, weights):
    rows = scattered_rows(random.Random(order), order, order, 0.5, weights)
    square = [[row.get(j, 0) for j in range(order)] for row in rows]
    minors = glynn.sieve_minors(square, bits, path, Budget(2))
    for i, j in enumerate(random.Random(0).sample(range(order), order)):
        rest = [row[:j] + row[j + 1 :] for row in square[:i] + square[i + 1 :]]
        assert minors[i * order + j] == symcount.permanent(rest, engine="glynn")


def test_the_sieve_finds_minors_beyond_32_columns():
    """A ring, where nearly all terms vanish. Without any row and column, two paths are left."""
    order = 33
    square = [[int(j in (i, (i + 1) % order)) for j in range(order)] for i in range(order)]
    minors = glynn.sieve_minors(square, 127, glynn.vector_paths()[0], Budget(2))
    assert minors == [1] * order**2


def band(size):
    return [{(i + step) % size: 1 + i % 3 for step in (0, 1, 3, 7)} for i in range(size)]


@pytest.mark.parametrize(
    "rows",
    [
        similar_rows(random.Random(3), 70, 70, 98),
        similar_rows(random.Random(4), 40, 55, 50),
        scattered_rows(random.Random(5), 19, 19, 0.6, [1, 2, 1000]),
        scattered_rows(random.Random(6), 8, 80, 0.5),
        band(70),
    ],
    ids=["similar", "similar and wide", "unstructured", "few rows", "sparse"],
)
def test_large_densities_agree_with_counts(rows):
    width = 1 + max(map(max, rows))
    full = [[row.get(j, 0) for j in range(width)] for row in rows]
    found, total = densities(rows, threads=2), symcount.permanent(full)
    assert all(sum(row.values()) == 1 for row in found)
    assert all(sum(row.get(j, 0) for row in found) <= 1 for j in range(width))
    rng = random.Random(7)
    for i in rng.sample(range(len(rows)), 3):
        j = rng.choice(list(rows[i]))
        minor = [row[:j] + row[j + 1 :] for row in full[:i] + full[i + 1 :]]
        assert found[i][j] == Fraction(rows[i][j] * symcount.permanent(minor), total)


def test_values_of_any_kind_and_weights_at_their_exact_value():
    found = densities([iter("aab"), {"a": 0.1, "b": 1, None: 0}])
    share = 1 / (1 + Fraction(0.1))
    assert found == [{"a": share, "b": 1 - share}, {"a": 1 - share, "b": share, None: 0}]
    assert all(type(value) is Fraction for row in found for value in row.values())


def test_values_in_no_solution():
    assert densities([[1], [1, 2]]) == [{1: 1}, {1: 0, 2: 1}]
    assert densities([[1], [1], [2, 3]]) == [{1: 0}, {1: 0}, {2: 0, 3: 0}]
    assert densities([[1], []]) == [{1: 0}, {}]
    assert densities([]) == []


@pytest.mark.parametrize(
    ("domains", "options", "message"),
    [
        ({"x": [1]}, {}, "list of domains"),
        ([[1], 2], {}, "domain 1"),
        ([[[1]]], {}, "hashable"),
        ([{1: float("nan")}], {}, "weight of 1 in domain 0"),
        ([{1: 1, 2: -1}], {}, "add up to 0"),
        ([[1]], {"engine": "ryser"}, "one of glynn"),
    ],
)
def test_bad_input(domains, options, message):
    with pytest.raises(InputError, match=message):
        densities(domains, **options)


def test_limits():
    rng = random.Random(8)
    with pytest.raises(LimitError, match="90 x 90 block are beyond the limit"):
        densities(scattered_rows(rng, 90, 90, 0.5))
    with pytest.raises(LimitError, match="time limit"):
        densities(scattered_rows(rng, 36, 36, 0.5), timeout=0.1)
    with pytest.raises(LimitError, match="memory limit"):
        densities(scattered_rows(rng, 20, 20, 0.7), engine="frontier", memory="1M")
