"""A free end, a least length and a limit on cost, alone and together, against plain search."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import prod
from random import Random

import networkx as nx
import pytest
from dd import autoref

import symcount
from symcount import InputError, LimitError, Paths
from symcount.engines.estimates import paths as estimates
from symcount.questions.beliefs.structures import as_problem
from symcount.rules.planner import Planning
from symcount.scheduling.options import Options
from symcount.support.limits import Budget

COSTS = [[1, 2, 3], [0, 0, 1, 4], [Fraction(1, 2), Fraction(4, 3)], [701, 950], [10**9 + 7, 10**9]]
WEIGHTS = [[1], [1], [0, 1, 2, 3], [Fraction(1, 2), 3], [-2, 1, Fraction(1, 3)]]


def drawn(seed):
    """The edges, and the other arguments of `Paths`."""
    rng = Random(seed)
    size = rng.randint(2, 6)
    edges = [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(size, 9))]
    kinds = [{"source": 0}, {"source": 0}, {"source": 0, "target": rng.randrange(size)}, {}]
    given = rng.choice([*kinds, {"cycles": True}]) | {
        "vertices": range(size),
        "directed": rng.random() < 0.3,
        "hamiltonian": rng.random() < 0.15,
        "weights": rng.choices(rng.choice(WEIGHTS), k=len(edges)),
        "min_length": rng.choice([0, 0, 1, 2, 3]),
        "max_length": rng.choice([None, None, None, 0, 1, 2, 3, 4]),
    }
    if rng.random() < 0.7:
        costs = rng.choices(rng.choice(COSTS), k=len(edges))
        given |= {"costs": costs, "max_cost": sum(costs[: rng.randint(0, 4)])}
    return edges, given


def is_path(pairs, given):
    source, target = given.get("source"), given.get("target")
    if not pairs:
        return source is not None and target in (None, source) and not given["hamiltonian"]
    graph = nx.MultiGraph(pairs)
    if not nx.is_connected(graph) or max(d for _, d in graph.degree) > 2:
        return False
    tails, heads = map(set, zip(*pairs, strict=True))
    if given["directed"] and (min(len(tails), len(heads)) < len(pairs) or source in heads):
        return False
    ends = {v for v, degree in graph.degree if degree == 1}
    if given["hamiltonian"] and len(graph) < len(given["vertices"]):
        return False
    if given.get("cycles"):
        return not ends
    return bool(ends) and {source, target} - {None} <= ends and (source is None or source != target)


def searched(edges, given):
    """The weight of each solution."""
    most = 6 if given["max_length"] is None else given["max_length"]
    return {
        used: weight
        for length in range(given["min_length"], most + 1)
        for used in combinations(range(len(edges)), length)
        if "costs" not in given or sum(given["costs"][k] for k in used) <= given["max_cost"]
        if (weight := prod(given["weights"][k] for k in used))
        if is_path([edges[k] for k in used], given)
    }


@pytest.mark.parametrize("engine", [None, "path-frontier", "path-search", "simpath", "backtrack"])
def test_counts(engine):
    nonzero = 0
    for seed in range(60 if engine else 200):
        edges, given = drawn(seed)
        if engine and max(given.get("costs", [0])) > 100:
            continue
        lengths = Counter()
        for used, weight in searched(edges, given).items():
            lengths[len(used)] += weight
        paths, expected = Paths(edges, **given), {k: w for k, w in lengths.items() if w}
        assert symcount.count(paths, engine=engine) == lengths.total(), seed
        assert symcount.count_by_length(paths, engine=engine) == expected, seed
        nonzero += bool(expected)
    assert nonzero >= (10 if engine else 60)


def test_questions():
    checked = 0
    for seed in range(120):
        edges, given = drawn(seed)
        found = searched(edges, given)
        if not found or min(given["weights"]) < 0:
            continue
        paths, total = Paths(edges, **given), sum(found.values())
        solutions = symcount.compile(paths)
        keys = list(shares := solutions.marginals())
        through = [sum(w for used, w in found.items() if k in used) for k in range(len(edges))]
        assert list(shares.values()) == [Fraction(w) / total for w in through], seed
        assert sorted(tuple(map(keys.index, each)) for each in solutions) == sorted(found), seed
        assert {tuple(map(keys.index, each)) for each in solutions.sample(3, seed=1)} <= set(found)
        both = sum(w for used, w in found.items() if used[:2] == (0, 1))
        assert solutions.count(keys[:2]) == both, seed
        first = {0: total - through[0], 1: through[0]}
        assert symcount.distribution(paths, [keys[0]]) == {k: w for k, w in first.items() if w}
        function = solutions.diagram(bdd := autoref.BDD())
        names = [f"x{k}" for k in range(len(edges))]
        sets = [[k for k, x in enumerate(names) if p[x]] for p in bdd.pick_iter(function, names)]
        assert sorted(map(tuple, sets)) == sorted(found), seed
        checked += 1
    assert checked >= 30


def test_the_constraints_for_beliefs_have_the_same_solutions():
    for seed in range(40):
        edges, given = drawn(seed)
        problem = as_problem(Paths(edges, **given)._structure())
        job = Planning(Options()).schedule(Planning(Options()).plan(problem, Budget()), Budget())
        assert job.run(Budget()).result.count == sum(searched(edges, given).values()), seed


@pytest.mark.parametrize("unit", [1, 100, 10**6])
def test_costs_of_any_size_on_a_grid(unit):
    rng, graph = Random(unit), nx.grid_2d_graph(4, 5)
    for edge in graph.edges:
        graph.edges[edge]["km"] = rng.randint(unit, 5 * unit)
    sums = [nx.path_weight(graph, p, "km") for p in nx.all_simple_paths(graph, (0, 0), (3, 4))]
    for limit in (22 * unit, 30 * unit, 45 * unit):
        paths = Paths(graph, (0, 0), (3, 4), costs="km", max_cost=limit)
        assert symcount.count(paths) == sum(cost <= limit for cost in sums)


def test_a_zdd_under_all_limits():
    cudd_zdd = pytest.importorskip("dd.cudd_zdd")
    ring = [(v, (v + 1) % 5) for v in range(5)]
    paths = Paths(ring, 0, min_length=2, max_length=3, costs=[1, 2, 4, 5, 0], max_cost=7)
    function = symcount.compile(paths).diagram(zdd := cudd_zdd.ZDD())
    sets = [{0, 1}, {0, 1, 2}, {3, 4}]
    cubes = [" & ".join("~" * (k not in each) + f"x{k}" for k in range(5)) for each in sets]
    assert function == zdd.add_expr(" | ".join(f"({cube})" for cube in cubes))


@pytest.mark.parametrize("limited", [False, True])
def test_the_estimator_bounds_the_count(limited):
    graph = nx.grid_2d_graph(4, 4)
    costs = {"costs": [k % 4 for k in range(24)], "max_cost": 12} if limited else {}
    paths = Paths(graph, (1, 1), min_length=1, **costs)
    factor, beam = estimates.factors(paths._structure(), Budget())
    beam.refine(0.1, 0.05, Random(0), Budget())
    assert 0 < factor * beam.at_least <= symcount.count(paths) <= factor * beam.at_most
    assert factor * beam.at_most <= 2 * symcount.count(paths)
    with pytest.raises(LimitError, match="no estimate with a least length"):
        estimates.factors(Paths(graph, (1, 1), min_length=2)._structure(), Budget())


@pytest.mark.parametrize(
    ("given", "error", "cause"),
    [
        ({"max_cost": 1}, InputError, "give both costs and max_cost"),
        ({"costs": [1, -1], "max_cost": 1}, InputError, r"cost of \(1, 2\): -1 is negative"),
        ({"costs": {(0, 1): 1}, "max_cost": 1}, InputError, r"the edge \(1, 2\) has none"),
        ({"min_length": -1}, InputError, "min_length must be a number of edges"),
        ({"costs": [1, 10**30], "max_cost": 10**30}, LimitError, "round them"),
    ],
)
def test_bad_limits(given, error, cause):
    with pytest.raises(error, match=cause):
        symcount.count(Paths([(0, 1), (1, 2)], 0, **given))
