"""Perfect matchings of planar and of nearly complete graphs, against plain search."""

import random
from array import array
from fractions import Fraction
from functools import cache
from itertools import chain, combinations, islice
from math import prod

import networkx as nx
import pytest

import symcount
from symcount._native.planar import kasteleyn_signs
from symcount.engines import pfaffian
from symcount.support.limits import Budget

WEIGHTS = [(1,), (1, -1), (1, 2, 3), (0, 1, -2, Fraction(3, 4), 10**30)]


def hafnian(vertices, edges, weights):
    @cache
    def of(left):
        if not left:
            return 1
        first = min(left)
        pairs = zip(edges, weights, strict=True)
        return sum(w * of(left - set(e)) for e, w in pairs if first in e and left.issuperset(e))

    return of(frozenset(range(vertices)))


def counted(vertices, edges, weights=None, **options):
    cover = symcount.ExactCover(edges, primary=range(vertices), weights=weights)
    result = symcount.run(cover, **options)
    return result.count, result.parts[0].engine


def planar_edges(rng, vertices):
    """Some edges of a random triangulation, which grows by splitting faces and flipping edges."""
    apex = {(0, 1): 2, (1, 2): 0, (2, 0): 1, (1, 0): 2, (2, 1): 0, (0, 2): 1}

    def face(a, b, c):
        apex.update({(a, b): c, (b, c): a, (c, a): b})

    for new in range(3, vertices):
        (a, b), c = rng.choice(list(apex.items()))
        face(a, b, new), face(b, c, new), face(c, a, new)
        for a, b in rng.sample(list(apex), 3):
            if (a, b) in apex and (apex[a, b], apex[b, a]) not in apex:
                c, d = apex.pop((a, b)), apex.pop((b, a))
                face(a, d, c), face(d, b, c)
    name, kept = rng.sample(range(vertices), vertices), rng.choice((0.35, 0.6, 0.8, 1))
    edges = [(name[a], name[b]) for a, b in apex if a < b and rng.random() < kept]
    return rng.sample(edges, len(edges))


def grid(height, width):
    return list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(height, width)).edges)


def test_planarity_agrees_with_networkx_one_edge_from_planar(any_seed):
    rng, verdicts = random.Random(any_seed), set()
    for _ in range(40):
        vertices = rng.randint(4, 40)
        graph = nx.Graph(planar_edges(rng, vertices))
        for _ in range(2):
            planar = kasteleyn_signs(vertices, array("i", chain(*graph.edges))) is not None
            assert planar == nx.is_planar(graph)
            verdicts.add(planar)
            graph.add_edge(*rng.sample(range(vertices), 2))
    assert verdicts == {True, False}


def test_planar_graphs_with_parallel_edges_components_and_odd_sizes(any_seed):
    rng, nonzero = random.Random(any_seed), 0
    for _ in range(40):
        first, second = rng.choice((3, 4, 6, 8, 10, 12)), rng.choice((0, 0, 0, 3, 4, 6))
        edges = planar_edges(rng, first)
        edges += [(first + a, first + b) for a, b in planar_edges(rng, second)] if second else []
        edges += rng.sample(edges, min(len(edges), 2))
        weights = rng.choices(rng.choice(WEIGHTS), k=len(edges))
        expected = hafnian(first + second, edges, weights)
        found = counted(first + second, edges, weights, engine="cover-planar")
        assert found == (expected, "cover-planar")
        nonzero += bool(expected)
    assert nonzero >= 5


def test_weights_that_the_primes_divide():
    rng, edges = random.Random(1), grid(4, 4)
    primes = list(islice(pfaffian._primes(), 40))
    for values in [primes[:3], [1, -1, prod(primes)], [1, primes[0] + 1, primes[1] - 1]]:
        weights = rng.choices(values, k=len(edges))
        assert counted(16, edges, weights, engine="planar")[0] == hafnian(16, edges, weights)


@pytest.mark.parametrize(("chords", "engine"), [([], "planar"), ([(0, 15)], "cover-planar")])
def test_a_weighted_grid_finds_its_engine(chords, engine):
    edges = grid(14, 14) + chords
    weights = random.Random(2).choices((1, -1, 2, Fraction(1, 3)), k=len(edges))
    expected, _ = counted(196, edges, weights, engine="cover-frontier")
    assert expected and counted(196, edges, weights) == (expected, engine)


@pytest.mark.parametrize(("chord", "engine"), [((22, 67), "planar"), ((22, 66), "cover-planar")])
def test_a_grid_with_a_crossing_goes_to_other_engines(chord, engine):
    edges = [*grid(10, 10), chord, (25, 75)]
    count, chosen = counted(100, edges)
    assert chosen != engine and count == counted(100, edges, engine="cover-frontier")[0]
    with pytest.raises(symcount.LimitError, match="planar"):
        counted(100, edges, engine=engine)


def test_the_aztec_diamond():
    board = nx.grid_2d_graph(60, 60)
    diamond = board.subgraph((x, y) for x, y in board if abs(x - 29.5) + abs(y - 29.5) <= 30)
    assert symcount.count(symcount.ExactCover(list(diamond.edges))) == 2 ** (30 * 31 // 2)


def test_items_that_may_stay_uncovered_are_refused():
    cover = symcount.ExactCover([(0, 1), (1, 2), (0, 2)], secondary=[2])
    for engine in ("planar", "cover-planar", "cover-complement"):
        with pytest.raises(symcount.LimitError, match=engine):
            symcount.count(
                cover if "cover" in engine else symcount.Permanent([[1, 1]]), engine=engine
            )


def test_the_complement_of_any_graph(any_seed):
    rng = random.Random(any_seed)
    for _ in range(20):
        vertices, usual = rng.randint(2, 10), rng.choice((1, -3, Fraction(2, 5)))
        edges = [edge for edge in combinations(range(vertices), 2) if rng.random() < 0.8]
        edges += edges[: rng.randint(0, 2)]
        weights = rng.choices([*[usual] * 6, *rng.choice(WEIGHTS)], k=len(edges))
        found = counted(vertices, edges, weights, engine="cover-complement")
        assert found == (hafnian(vertices, edges, weights), "cover-complement")


def test_nearly_complete_graphs_find_their_engine():
    pairs = list(combinations(range(60), 2))
    assert counted(60, pairs) == (prod(range(1, 60, 2)), "cover-complement")
    assert counted(60, pairs[1:]) == (58 * prod(range(1, 58, 2)), "cover-complement")
    assert counted(59, list(combinations(range(59), 2))) == (0, "cover-complement")


def test_minors_of_planar_graphs(any_seed):
    rng, checked = random.Random(any_seed), 0
    for _ in range(15):
        vertices = rng.choice((4, 6, 8, 10))
        values = rng.choice([(1,), (0, 1, -1, 2), (1, 3, next(pfaffian._primes()), 10**30)])
        edges = {(min(e), max(e)): rng.choice(values) for e in planar_edges(rng, vertices)}
        graph = pfaffian.if_planar(vertices, edges)
        if total := graph.count(Budget()):
            raised = [[w + (e == edge) for e, w in edges.items()] for edge in edges]
            assert graph.minors(Budget()) == [hafnian(vertices, edges, w) - total for w in raised]
            checked += 1
    assert checked >= 2


@pytest.mark.parametrize("chords", [[], [(0, 41), (0, 41)]])
def test_marginals_beyond_any_sweep(chords):
    edges = grid(40, 40) + chords
    weights = [*random.Random(3).choices((1, 2, Fraction(1, 2)), k=len(edges) - 2), 1, -1]
    shares = symcount.compile(symcount.ExactCover(edges, weights=weights)).marginals()
    total, _ = counted(1600, edges, weights)
    for k in (0, 1500, len(edges) - 1):
        without, _ = counted(1600, edges, [*weights[:k], 0, *weights[k + 1 :]])
        assert shares[k] == 1 - Fraction(without, total)
