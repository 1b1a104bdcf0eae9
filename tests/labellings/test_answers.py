"""Marginals, samples and listings of labellings, against lists of all of them."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations

import pytest
from encodings_of_orders import by_pairs, by_positions
from scipy.stats import chisquare

import symcount
from symcount.engines.labelling import answers
from symcount.plan.spaces.labellings import LabellingSpace
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.recounted import Recounted

ENGINES = ["memo-ideals", "label-sweep", "spanning-trees"]
ZIGZAG = [(0, 2), (1, 2), (1, 3)]


def labellings(size, arcs, labels, allowed=None):
    return [
        frozenset(enumerate(place))
        for place in permutations(range(1, labels + 1), size)
        if all(place[a] < place[b] for a, b in arcs)
        and all(place[e] in own for e, own in (allowed or {}).items())
    ]


def check(solutions, expected):
    assert Counter(map(frozenset, solutions)) == Counter(expected)
    seen = Counter(choice for solution in expected for choice in solution)
    shares = solutions.marginals()
    assert shares == {choice: Fraction(seen[choice], len(expected)) for choice in shares}
    for choice in sorted(seen)[:: len(seen) // 3 + 1]:
        assert solutions.count([choice]) == seen[choice]
    drawn = Counter(map(frozenset, solutions.sample(5 * len(expected), seed=1)))
    assert drawn.keys() <= set(expected)
    assert len(expected) == 1 or chisquare([drawn[each] for each in expected]).pvalue > 1e-5


def random_arcs(rng, size, chance):
    return [arc for arc in combinations(rng.sample(range(size), size), 2) if rng.random() < chance]


def insist_on(engine, monkeypatch):
    """Gives a list that grows whenever the engine answers."""
    answered = []

    def choose(jobs):
        answered.append(engine)
        return next(job for job in jobs if job.engine == engine)

    monkeypatch.setattr(answers, "cheapest", choose)
    monkeypatch.setattr(answers.prices, "TREES_ARC", 0)
    monkeypatch.setattr(answers.prices, "TREES_TERM", 0)
    monkeypatch.setattr(answers.prices, "TREES_DIGIT", 0)
    return answered


@pytest.fixture(autouse=True)
def no_recounting(monkeypatch):
    for space, method in (
        (LabellingSpace, "split"),
        (Recounted, "weight"),
        (NetworkSpace, "_compile"),
    ):
        monkeypatch.setattr(space, method, None)


@pytest.mark.parametrize("engine", ENGINES)
def test_each_engine(engine, any_seed, monkeypatch):
    rng, answered = random.Random(any_seed), insist_on(engine, monkeypatch)
    arcs = list(ZIGZAG)
    for new in range(4, 7):  # The zigzag stays, so the order has a piece.
        others = rng.sample(range(new), rng.choice((1, 2, 2)))
        arcs += [(new, e) for e in others] if rng.random() < 0.5 else [(e, new) for e in others]
    check(symcount.compile(symcount.Labelling(arcs)), labellings(7, arcs, 7))
    assert len(answered) >= 2


def test_engines_agree_on_larger_orders(any_seed, monkeypatch):
    rng = random.Random(any_seed)
    arcs = random_arcs(rng, 14, 0.25)
    for end in rng.sample(range(14), 3):  # Chains at either end, the last of them past 64 elements.
        tail = [(end, k) for k in range(rng.choice((2, 3, 4 if any_seed else 30)))]
        links = list(zip([end, *tail], tail, strict=False))
        arcs += links if rng.random() < 0.5 else [link[::-1] for link in links]
    found = []
    for engine in ENGINES[:2]:
        answered = insist_on(engine, monkeypatch)
        solutions = symcount.compile(symcount.Labelling(arcs))
        found.append(solutions.marginals())
        samples = solutions.sample(300, seed=1)
        assert all(place[a] < place[b] for place in map(dict, samples) for a, b in arcs)
        seen = Counter(choice for sample in samples for choice in sample)
        assert all(abs(seen[choice] / 300 - share) < 0.15 for choice, share in found[0].items())
        assert answered
    assert found[0] == found[1]


@pytest.mark.parametrize("restricted", [False, True])
def test_modules_spare_labels_and_allowed_labels(restricted, any_seed):
    rng = random.Random(any_seed)
    size, labels = rng.choice([(4, 6), (5, 6), (6, 6)])
    arcs = random_arcs(rng, size, rng.choice((0.2, 0.5)))
    kept = dict(rng.choice(labellings(size, arcs, labels)))
    some = rng.sample(range(size), 2 * restricted)
    own = {*rng.sample(range(1, labels + 1), 2), *(kept[e] for e in some)}
    allowed = dict.fromkeys(some, sorted(own))
    order = symcount.Labelling(arcs, elements=range(size), labels=labels, allowed=allowed or None)
    check(symcount.compile(order), labellings(size, arcs, labels, allowed))


def test_wide_modules_take_no_states():
    arcs = [(low, high) for low in range(40) for high in range(40, 80)]
    order = symcount.Labelling(
        arcs, elements=range(90), allowed=dict.fromkeys(range(40), range(1, 41))
    )
    solutions = symcount.compile(order, timeout=20)
    shares = solutions.marginals()
    assert (shares[0, 7], shares[40, 90], shares[89, 41]) == tuple(
        Fraction(1, k) for k in (40, 50, 50)
    )
    assert all(dict(sample)[0] <= 40 for sample in solutions.sample(5))


def test_samples_do_not_depend_on_threads(monkeypatch):
    insist_on("memo-ideals", monkeypatch)
    order = symcount.Labelling(random_arcs(random.Random(1), 30, 0.12))
    one, two = (symcount.compile(order, threads=threads) for threads in (1, 2))
    assert one.sample(20, seed=3) == two.sample(20, seed=3)
    assert one.marginals() == two.marginals()


@pytest.mark.parametrize("form", ["pairs", "ordered pairs", "positions"])
def test_orders_in_clauses(form):
    size, arcs = 6, [*ZIGZAG, (3, 4), (0, 5)]
    places = [dict(each) for each in labellings(size, arcs, size)]
    if form == "positions":
        clauses, _ = by_positions(size, arcs)
        truths = [[p[e] == k + 1 for e in range(size) for k in range(size)] for p in places]
    else:
        clauses, _ = by_pairs(size, arcs, both_ways=form != "pairs")
        pairs = list((combinations if form == "pairs" else permutations)(range(size), 2))
        truths = [[p[a] < p[b] for a, b in pairs] for p in places]
    models = [frozenset(v if true else -v for v, true in enumerate(each, 1)) for each in truths]
    check(symcount.compile(clauses), models)
