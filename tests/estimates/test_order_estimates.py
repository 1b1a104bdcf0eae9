"""The estimators and bounds for labellings, against exact counts."""

from itertools import combinations
from math import factorial, prod
from random import Random

import pytest

import symcount
from symcount.engines.estimates import orders, polytope
from symcount.engines.estimates.estimator import Estimator, bits
from symcount.engines.labelling import plan
from symcount.engines.labelling.hasse import ascending
from symcount.structures import NumberedLabelling
from symcount.support.limits import Budget


def random_order(rng, size, density, spare=0, restricted=False):
    arcs = [arc for arc in combinations(range(size), 2) if rng.random() < density]
    labels = size + spare
    allowed = [rng.getrandbits(labels) | rng.getrandbits(labels) for _ in range(size)]
    return NumberedLabelling(size, arcs, labels, allowed if restricted else None)


def count(order):
    return plan.prepare(order, None, Budget()).count(Budget())


def test_every_walk_agrees_with_the_count():
    rng, checked = Random(1), 0
    for _ in range(6):
        for piece in plan.pieces(random_order(rng, 14, 0.25), Budget()):
            for recipe in polytope.recipes(ascending(piece)) if not isinstance(piece, int) else ():
                (run,) = recipe(Budget()).runs(8000, [checked], Budget())
                assert run == pytest.approx(bits(count(piece)), abs=0.1)
                checked += 1
    assert checked >= 16


@pytest.mark.parametrize("restricted", [False, True])
def test_bounds_hold_and_estimates_agree(restricted):
    rng, estimated = Random(2), 0
    for _ in range(6):
        order = random_order(rng, 23, rng.uniform(0.15, 0.3), rng.choice([0, 3]), restricted)
        least = value = most = 1
        for each in orders.factors(order, Budget()):
            if not isinstance(each, Estimator):
                least, value, most = least * each, value * each, most * each
                continue
            least, most, estimated = least * each.at_least, most * each.at_most, estimated + 1
            for _ in range(3):
                each.refine(0.1, 0.05, rng, Budget())
            value *= each.at_most if each.at_least == each.at_most else each.interval(0.05).value
        assert least <= count(order) <= most
        assert value == pytest.approx(count(order), rel=0.15)
    assert estimated >= 4


def test_twins_with_too_few_labels_make_the_count_zero():
    arcs = [(i, j) for i in range(3) for j in range(3, 24)]
    order = NumberedLabelling(24, arcs, 30, [0b10001] * 3 + [2**30 - 1] * 21)
    assert 0 in orders.factors(order, Budget())


def test_young_tableaux():
    cells = [(i, j) for i in range(14) for j in range(14)]
    arcs = [((i, j), high) for i, j in cells for high in [(i + 1, j), (i, j + 1)] if high in cells]
    tableaux = factorial(196) // prod(i + j + 1 for i, j in cells)
    found = symcount.estimate(symcount.Labelling(arcs), 0.4, seed=1)
    assert found.at_least < found.low <= tableaux <= found.high < found.at_most
