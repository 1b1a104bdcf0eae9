"""Lifting against plain search, over encodings, disguises and one-clause mutations."""

import random
from fractions import Fraction

import pytest
from encodings_of_groups import ENCODINGS, cells, cover_cnf, disguise, mutate
from slow_counts import count_models

import symcount
from symcount.toolkit import BooleanModel

pytestmark = pytest.mark.usefixtures("quick_fallback")


def random_cover(rng):
    if rng.random() < 0.6:
        height, width = rng.randint(2, 4), rng.randint(2, 5)
        options = cells([[rng.random() < 0.8 for _ in range(width)] for _ in range(height)])
    else:
        options = [rng.sample(range(6), rng.randint(1, 3)) for _ in range(rng.randint(3, 10))]
    options = options or [[0]]
    items = list(dict.fromkeys(item for option in options for item in option))
    if isinstance(items[0], tuple) and rng.random() < 0.4:
        rows = [item for item in items if item[0] == "row"]
        return options, [item for item in items if item not in rows], rows
    share = rng.choice((0, 0, 0.3, 1))
    secondary = [item for item in items if rng.random() < share]
    return options, secondary, [item for item in items if rng.random() < 0.05]


def check(clauses, top, chosen, rng):
    """Counts over all variables, the options or a random set; sometimes with weights."""
    everything = range(1, top + 1)
    over = rng.choice(
        [everything, everything, chosen, [v for v in everything if rng.random() < 0.8]]
    )
    values = (0, 1, 2, -1, Fraction(1, 3), 2**70)
    weights = {v * rng.choice((1, -1)): rng.choice(values) for v in over if rng.random() < 0.3}
    weights = weights if rng.random() < 0.3 else {}
    counted = symcount.run(clauses, nvars=top, over=over, weights=weights).count
    assert counted == count_models(clauses, over, weights), (clauses, over, weights)


@pytest.mark.parametrize("mutations", [0, 1])
def test_covers(any_seed, mutations):
    rng = random.Random(2 * any_seed + mutations)
    for _ in range(8):
        options, secondary, at_least_only = random_cover(rng)
        encodings = rng.sample(ENCODINGS[:7] + ENCODINGS[9:], rng.choice((1, 3)))
        clauses, top = cover_cnf(options, encodings, secondary, at_least_only)
        clauses = mutate(clauses, top, rng) if mutations and clauses else clauses
        clauses, name = disguise(clauses, top, rng)
        check(clauses, top, [abs(name[v]) for v in range(1, len(options) + 1)], rng)


def test_random_clauses(any_seed):
    rng = random.Random(any_seed)
    for _ in range(40):
        top = rng.randint(1, 10)
        lits = [*range(1, top + 1), *range(-top, 0)] + [*range(-top, 0)] * rng.choice((0, 4))
        lengths = rng.choices((1, 2, 3, 4, 5), (1, 20, 5, 2, 1), k=rng.randint(0, 3 * top))
        check([rng.choices(lits, k=length) for length in lengths], top, [1], rng)


def test_cardinality_constraints(any_seed):
    rng = random.Random(any_seed)
    for _ in range(10):
        model, limits = BooleanModel(10), []
        for _ in range(rng.randint(1, 3)):
            lits = [rng.choice((v, v, -v)) for v in rng.choices(range(1, 11), k=rng.randint(0, 11))]
            least = rng.choice((0, 0, 1, rng.randint(-1, len(lits) + 1)))
            limits.append((lits, range(least, rng.choice((2, rng.randint(0, len(lits) + 1))))))
            model.add_among(*limits[-1])
        expected = sum(
            all(sum((bits >> abs(x) - 1 & 1) == (x > 0) for x in lits) in k for lits, k in limits)
            for bits in range(2**10)
        )
        assert symcount.run(model).count == expected
