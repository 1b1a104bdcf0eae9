"""Intervals from runs, and what `estimate` makes of a plan's parts."""

from fractions import Fraction
from itertools import product
from math import exp, inf, log2
from random import Random

import pytest

import symcount
from symcount.engines.estimates.replicates import Replicates
from symcount.questions import estimation

SKEWED = {
    "close": lambda rng: exp(rng.gauss(-0.045, 0.3)),
    "lognormal": lambda rng: exp(rng.gauss(-2, 2)),
    "mostly none": lambda rng: 5 * rng.expovariate(1) * (rng.random() < 0.2),
    "pareto": lambda rng: (rng.paretovariate(2.5) - 1) * 1.5,
}
"""Each has the mean 1."""


@pytest.mark.parametrize("size", [4, 12, 40])
@pytest.mark.parametrize("name", SKEWED)
def test_skewed_runs_widen_the_interval(name, size):
    rng, held = Random(size), []
    for _ in range(300):
        runs = (SKEWED[name](rng) for _ in range(size))
        (replicates := Replicates()).add(log2(run) if run else -inf for run in runs)
        if interval := replicates.interval(0.05):
            held.append(interval.low <= 1 <= interval.high)
    assert len(held) > 150 and sum(held) >= 0.92 * len(held)


def queens(n, tag=""):
    lines = ((f"r{i}", f"c{j}", f"d{i - j}", f"e{i + j}") for i, j in product(range(n), repeat=2))
    return [[tag + line for line in each] for each in lines]


def cover(options, **more):
    diagonals = {item for option in options for item in option[2:]}
    return symcount.ExactCover(options, sorted(diagonals), **more)


@pytest.fixture
def no_counts(monkeypatch):
    monkeypatch.setattr(estimation._Part, "count", lambda *_: False)


def test_parts_multiply_and_weights_go_beyond_floats(no_counts):
    options = queens(12) + queens(11, "+")
    model = cover(options, weights=[Fraction(10**20, 3)] * len(options))
    count = 14_200 * 2_680 * Fraction(10**20, 3) ** 23
    found = symcount.estimate(model, epsilon=0.2, delta=0.01, seed=1)
    assert found.kind == "statistical" and found.high <= Fraction(6, 5) * found.value
    assert 0 < found.at_least <= found.low <= count <= found.high <= found.at_most
    assert "e+456" in repr(found)


def test_a_seed_repeats_on_any_threads(no_counts):
    found = [symcount.estimate(cover(queens(13)), 0.3, seed=5, threads=n) for n in (1, 3)]
    assert found[0] == found[1] != symcount.estimate(cover(queens(13)), 0.3, seed=6)


def test_a_timeout_gives_what_there_is():
    found = symcount.estimate(cover(queens(20)), epsilon=1e-6, delta=1e-4, seed=1, timeout=3)
    assert found.low <= 39_029_188_884 <= found.high and found.high > 1.001 * found.low


def test_no_solution_found_is_no_count_of_0(no_counts):
    """Pairs of neighbours on an odd board. No sweep that drops states proves that they fail."""
    cells = list(product(range(23), repeat=2))
    steps = [(0, 1), (1, 0), (1, 1), (1, -1)]
    pairs = [[(x, y), (x + dx, y + dy)] for x, y in cells for dx, dy in steps]
    options = [pair for pair in pairs if min(pair[1]) >= 0 and max(pair[1]) < 23]
    with pytest.raises(symcount.LimitError, match=r"before there was an estimate.*from 0 to"):
        symcount.estimate(symcount.ExactCover(options), timeout=1)


def test_a_count_of_0_is_exact():
    found = symcount.estimate(cover(queens(3)))
    assert (found.kind, found.value, found.at_most) == ("exact", 0, 0)


def test_negative_weights_are_counted_or_refused(monkeypatch):
    model = cover(queens(6), weights=[-1, 2, 1] * 12)
    assert symcount.estimate(model).value == symcount.count(model)
    monkeypatch.setattr(estimation._Part, "count", lambda *_: False)
    with pytest.raises(symcount.LimitError, match="negative weights"):
        symcount.estimate(model)


@pytest.mark.parametrize("bad", [0, -1, float("nan"), inf, "0.1", None, True])
@pytest.mark.parametrize("name", ["epsilon", "delta"])
def test_bad_tolerances(name, bad):
    with pytest.raises(symcount.InputError, match=name):
        symcount.estimate([[1]], **{name: bad})
