"""Covers with multiplicities against a look at every set of options."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import prod

import pytest

import symcount
from symcount import ExactCover, InputError


def is_cover(options, bounds):
    colours = [option["x"] for option in options if "x" in option]
    shared = len(colours) < 2 or (None not in colours and len(set(colours)) == 1)
    return shared and all(a <= sum(i in o for o in options) <= b for i, (a, b) in bounds.items())


def test_every_question_against_brute_force():
    rng, asked = random.Random(0), 0
    for _ in range(40):
        options = [dict.fromkeys(rng.sample("abc", rng.randint(1, 2))) for _ in range(7)]
        for option in rng.sample(options, rng.randint(0, 4)):
            option["x"] = rng.choice((None, "red", "red", "blue"))
        bounds = {i: rng.choice([(1, 1), (2, 2), (0, 0), (0, 1), (1, 3), (0, 9)]) for i in "abc"}
        values = rng.choice([(1,), (2, Fraction(1, 3)), (0, 1, -2)])
        weights = rng.choices(values, k=7)
        covers = {
            chosen: prod(weights[k] for k in chosen)
            for size in range(8)
            for chosen in combinations(range(7), size)
            if is_cover([options[k] for k in chosen], bounds)
        }
        model = ExactCover(options, ["x"], weights=weights, multiplicities=bounds)
        total = sum(covers.values())
        assert symcount.count(model) == total
        if not total or min(values) <= 0:
            continue
        asked += 1
        solutions = symcount.compile(model)
        assert sorted(map(tuple, solutions)) == sorted(covers)
        assert all(tuple(sample) in covers for sample in solutions.sample(3, seed=0))
        assert solutions.marginals() == {
            k: Fraction(sum(w for c, w in covers.items() if k in c)) / total for k in range(7)
        }
        sizes = Counter()
        for chosen, weight in covers.items():
            sizes[len(chosen)] += weight
        assert symcount.distribution(model, of=range(7)) == sizes
    assert asked > 10


def test_a_file(tmp_path):
    (path := tmp_path / "pieces.dlx").write_text("2|a 0:1|b\na\na\na b\na b\n")
    assert symcount.count(path) == 5


def test_an_item_in_no_option():
    assert symcount.count(ExactCover([["a"]], multiplicities={"b": (0, 2)})) == 1
    assert symcount.count(ExactCover([["a"]], multiplicities={"b": 2})) == 0


@pytest.mark.parametrize(
    "given", [[2], {"a": -1}, {"a": (2, 1)}, {"a": 1.5}, {"a": (1, 2, 3)}, {"x": 2}]
)
def test_bad_multiplicities(given):
    with pytest.raises(InputError, match="multiplicities"):
        ExactCover([["a", "x"]], ["x"], multiplicities=given)
