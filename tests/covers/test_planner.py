"""All cover engines and the planner against brute force, through the public interface."""

import random
from fractions import Fraction
from itertools import product

import pytest

import symcount
from symcount.engines.registry import ENGINES

GENERAL = [e for e in ENGINES["exact-cover"] if e not in ("cover-planar", "cover-complement")]


def brute_force(options, weights, primary, colours=()):
    if not primary:
        return 1
    item, total = min(primary), 0
    for option, weight in zip(options, weights, strict=True):
        own = {x: colour for x, colour in option.items() if x < 0}
        clash = any(x in own and (colour is None or own[x] != colour) for x, colour in colours)
        if item in option and not clash and option.keys() - own.keys() <= primary:
            rest = primary - option.keys()
            total += weight * brute_force(options, weights, rest, (*colours, *own.items()))
    return total


def random_cover(rng, coloured):
    """Negative items are secondary. Some covers are long chains, to have over 128 items."""
    size, reach = rng.choice([(rng.randint(1, 9), 9), (rng.randint(1, 9), 3), (140, 0)])
    options = [dict.fromkeys(range(k, min(k + 10, size))) for k in range(0, size, 10) if not reach]
    for _ in range(rng.randint(0, 18)):
        first = rng.randrange(size)
        near = [min(first + rng.randint(0, reach), size - 1) for _ in range(rng.randint(0, 2))]
        option = dict.fromkeys([first, *near]) if reach else dict(rng.choice(options))
        for item in rng.sample((-1, -2, -3), rng.choice((0, 0, 1, 2))):
            option[item] = rng.choice((None, "red", "red", "blue")) if coloured else None
        options.append(option)
    values = rng.choice([(1,), (0, 1, -2, Fraction(3, 4), 10**30)])
    return options, rng.choices(values, k=len(options)), set(range(size))


@pytest.mark.parametrize("engine", [None, *GENERAL])
def test_against_brute_force(engine, any_seed):
    rng, checked = random.Random(any_seed), 0
    for _ in range(20):
        options, weights, primary = random_cover(
            rng, engine not in ("cover-frontier", "subsets") and rng.random() < 0.5
        )
        if engine == "subsets" and len(primary) > 9:
            continue
        checked += 1
        cover = symcount.ExactCover(options, (-1, -2, -3), primary=primary, weights=weights)
        result = symcount.run(cover, engine=engine)
        assert result.count == brute_force(options, weights, primary)
        assert engine is None or result.parts[0].engine == engine
    assert checked >= 5


def route(options, secondary=(), **limits):
    result = symcount.run(symcount.ExactCover(options, secondary), **limits)
    return result.count, result.parts[0].structure, result.parts[0].engine


def bars(width, height, length):
    cells = set(product(range(width), range(height)))
    placed = [
        [(x + k * dx, y + k * (1 - dx)) for k in range(length)]
        for x, y in sorted(cells)
        for dx in (0, 1)
    ]
    return [bar for bar in placed if cells.issuperset(bar)]


def test_dominoes_are_a_permanent():
    assert route(bars(8, 8, 2))[:2] == (12988816, "permanent")


def test_queens_are_searched():
    options = [
        [("r", i), ("c", j), ("/", i + j), ("\\", i - j)] for i, j in product(range(10), repeat=2)
    ]
    assert route(options, {item for option in options for item in option[2:]}) == (
        724,
        "exact-cover",
        "bitset",
    )


def test_a_long_tiling_is_not_listed():
    counts = [1, 1, 1]
    while len(counts) <= 3000:
        counts.append(counts[-1] + counts[-3])
    count, _, engine = route(bars(3000, 3, 3))
    assert count == counts[3000] and engine in ("memo-search", "cover-frontier")
