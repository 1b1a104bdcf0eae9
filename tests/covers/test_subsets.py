"""Subset convolution on dense covers. test_planner.py has the sparse ones."""

import random
from itertools import combinations

import pytest

import symcount


def blocks(items):
    return [block for size in range(items) for block in combinations(range(items), size + 1)]


@pytest.mark.parametrize("largest", [1, 2**20, 10**30])
def test_signed_weights_of_any_size(largest):
    rng, options = random.Random(largest), blocks(8)[8:]
    weights = [rng.randint(-largest, largest) for _ in options]
    cover = symcount.ExactCover(options, [7], weights=weights)
    assert symcount.count(cover, engine="subsets") == symcount.count(cover, engine="dlx")


def test_the_planner_takes_it_for_set_partitions():
    result = symcount.run(symcount.ExactCover(blocks(13)), threads=1)
    assert (result.count, result.parts[0].engine) == (27_644_437, "subsets")


def test_too_many_items_are_refused():
    with pytest.raises(symcount.LimitError, match="up to 28 items"):
        symcount.count(symcount.ExactCover([range(40)]), engine="subsets")
