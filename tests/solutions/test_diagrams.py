"""Paths and exact covers as functions in a manager of `dd`, against plain search."""

import itertools
import random

import networkx as nx
import pytest
from dd import autoref, cudd, cudd_zdd

import symcount
from symcount import ExactCover, InputError, Paths

MANAGERS = [autoref.BDD, cudd.BDD, cudd_zdd.ZDD]


def subsets(numbers):
    return [s for size in range(len(numbers) + 1) for s in itertools.combinations(numbers, size)]


def is_route(edges, ends, directed, cycles):
    """Whether the edges are one path or one cycle."""
    if ends and ends[0] == ends[1]:
        return not edges
    graph = nx.MultiDiGraph(edges)
    if not edges or not nx.is_weakly_connected(graph) or max(dict(graph.degree).values()) > 2:
        return False
    if directed and max(d for _, d in [*graph.in_degree, *graph.out_degree]) > 1:
        return False
    loose = {vertex for vertex, degree in graph.degree if degree == 1}
    if cycles or not ends:
        return cycles != bool(loose)
    return loose == set(ends) and (not directed or graph.out_degree[ends[0]] == 1)


def random_paths(rng):
    vertices = range(rng.randint(1, 4))
    edges = [tuple(rng.choices(vertices, k=2)) for _ in range(rng.randint(0, 8))]
    weights = rng.choices([1, 2, -1, 0], [6, 1, 1, 1], k=len(edges))
    directed, cycles, hamiltonian = (rng.random() < share for share in (0.4, 0.3, 0.25))
    ends = () if cycles or rng.random() < 0.4 else tuple(rng.choices(vertices, k=2))
    limit = rng.choice([None, None, None, 0, 1, 2, 2, 3])
    options = {"directed": directed, "cycles": cycles, "hamiltonian": hamiltonian}
    model = Paths(edges, *ends, vertices=vertices, max_length=limit, weights=weights, **options)
    sets = [
        chosen
        for chosen in subsets([k for k, weight in enumerate(weights) if weight])
        if len(chosen) <= (len(vertices) if limit is None else limit)
        if is_route(taken := [edges[k] for k in chosen], ends, directed, cycles)
        if not hamiltonian or set(ends).union(*taken) == set(vertices)
    ]
    return model, len(edges), sets


def random_cover(rng):
    primary = range(rng.randint(1, 4))
    options = [
        dict.fromkeys(rng.sample(primary, rng.randint(1, min(2, len(primary)))))
        | {item: rng.choice([None, "red", "blue"]) for item in "xy" if rng.random() < 0.3}
        for _ in range(rng.randint(0, 9))
    ]
    weights = rng.choices([1, 2, -1, 0], [6, 1, 1, 1], k=len(options))

    def fits(chosen, item):
        held = [options[k][item] for k in chosen if item in options[k]]
        if item in primary:
            return len(held) == 1
        return len(held) < 2 or (len(set(held)) == 1 and None not in held)

    live = [k for k, weight in enumerate(weights) if weight]
    sets = [s for s in subsets(live) if all(fits(s, item) for item in [*primary, *"xy"])]
    return ExactCover(options, ["x", "y"], primary=primary, weights=weights), len(options), sets


def function_of(sets, size, manager):
    function = manager.false
    for chosen in sets:
        cube = manager.true
        for k in range(size):
            cube &= manager.var(f"x{k}") if k in chosen else ~manager.var(f"x{k}")
        function |= cube
    return function


@pytest.mark.parametrize("kind", MANAGERS)
@pytest.mark.parametrize("draw", [random_paths, random_cover])
def test_a_diagram_holds_just_the_solutions_in_any_order_and_among_other_variables(draw, kind):
    rng, several = random.Random(MANAGERS.index(kind)), 0
    for _ in range(60):
        model, size, sets = draw(rng)
        manager = (
            kind() if kind is autoref.BDD else kind(memory_estimate=2**24, initial_cache_size=2**8)
        )
        known = [*(f"x{k}" for k in range(size)), "a", "b", "c"]
        manager.declare(*rng.sample(known, rng.choice([0, 3, len(known)])))
        assert symcount.compile(model).diagram(manager) == function_of(sets, size, manager), model
        several += len(sets) > 1
    assert several >= 10


def sets_in(zdd, known):
    """The `count` of dd 0.6.0 can corrupt a ZDD manager."""
    if zdd.var is None:
        return int(zdd != zdd.bdd.false)
    if zdd not in known:
        known[zdd] = sets_in(zdd.low, known) + sets_in(zdd.high, known)
    return known[zdd]


@pytest.mark.parametrize("kind", [cudd.BDD, cudd_zdd.ZDD])
def test_new_variables_come_in_an_order_that_keeps_the_diagram_small(kind):
    edges = list(nx.grid_2d_graph(6, 6).edges)
    random.Random(0).shuffle(edges)
    for model, count in [(Paths(edges, (0, 0), (5, 5)), 1_262_816), (ExactCover(edges), 6_728)]:
        manager = kind()
        function = symcount.compile(model).diagram(manager)
        found = sets_in(function, {}) if kind is cudd_zdd.ZDD else manager.count(function)
        assert found == count
        assert len(function) < 10_000
        assert manager.configure()["reordering"]


def test_names_are_given_by_the_keys_of_the_marginals():
    solutions = symcount.compile(Paths([("s", "t"), ("s", "t")], "s", "t"))
    manager = autoref.BDD()
    by_mapping = solutions.diagram(manager, {("s", "t"): "road", ("s", "t", 1): "rail"})
    assert by_mapping == manager.add_expr("road ^ rail")
    assert solutions.diagram(manager, lambda edge: f"e{len(edge)}") == manager.add_expr("e2 ^ e3")


def test_an_ignored_option_keeps_the_others_in_their_places():
    with pytest.warns(symcount.InputWarning):
        cover = ExactCover([["x"], ["a"]], ["x"])
    manager = autoref.BDD()
    assert symcount.compile(cover).diagram(manager) == manager.var("x1")


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ({0: "a"}, "1, a key of marginals"),
        ({0: "a", 1: "a"}, "'a' is given more than once"),
        ({0: "a", 1: 1}, "must be a string"),
        ("ab", "a mapping or a function"),
    ],
)
def test_bad_names_declare_nothing(names, message):
    manager = autoref.BDD()
    with pytest.raises(InputError, match=message):
        symcount.compile(ExactCover([["a"], ["a"]])).diagram(manager, names)
    assert not manager.vars


def test_other_models_and_managers_are_refused():
    with pytest.raises(InputError, match="a Paths or an ExactCover"):
        symcount.compile([[1, 2]]).diagram(autoref.BDD())
    with pytest.raises(InputError, match="the manager must be"):
        symcount.compile(ExactCover([["a"]])).diagram({})
