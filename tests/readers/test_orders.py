"""Orders as users give them: in Python, as lists of arcs, and as adjacency matrices."""

import warnings
from itertools import combinations, pairwise, permutations
from random import Random

import networkx
import pytest

from symcount import InputError, InputWarning, Labelling
from symcount.readers.kinds import kind_of
from symcount.readers.order import read_order
from symcount.readers.text import Source


def source(text, suffix=".edges"):
    return Source(f"o{suffix}", suffix, text.replace(" / ", "\n").encode())


def named(labelling):
    """The arcs, and the elements that are in none."""
    names = labelling._elements
    arcs = {(names[a], names[b]) for a, b in labelling._structure().arcs}
    return arcs | set(names).difference(*arcs)


def slow_count(size, arcs, labels, allows):
    return sum(
        all(given[a] < given[b] for a, b in arcs) and all(map(allows, range(size), given))
        for given in permutations(labels, size)
    )


@pytest.mark.parametrize("seed", range(40))
def test_numbering_keeps_the_count(seed):
    random = Random(seed)
    ranking = random.sample(range(4), 4)
    arcs = [arc for arc in combinations(ranking, 2) if random.random() < 0.3]
    labels = random.sample(range(-3, 5), random.randint(3, 7))
    allowed = {e: random.sample(range(-3, 5), 5) for e in random.sample(ranking, seed % 5)}
    order = Labelling(arcs, elements=ranking, labels=labels, allowed=allowed)._structure()
    masks = order.allowed or [-1] * 4
    assert slow_count(
        order.size, order.arcs, range(order.labels), lambda e, k: masks[e] >> k & 1
    ) == (slow_count(4, arcs, labels, lambda e, label: label in allowed.get(e, labels)))


@pytest.mark.parametrize(
    ("options", "labels", "masks"),
    [
        ({}, 2, None),
        ({"labels": 10**30}, 10**30, None),
        ({"labels": range(9, 0, -4), "allowed": {"a": [1]}}, 3, (0b001, 0b111)),
        ({"allowed": {"a": [70, 0], "b": [5]}}, 3, (0b101, 0b010)),
        ({"allowed": {"b": [2]}}, 2, (0b11, 0b10)),
        ({"allowed": {"b": [2, 1]}}, 2, None),
    ],
)
def test_labels(options, labels, masks):
    order = Labelling([("a", "b")], **options)._structure()
    assert (order.labels, order.allowed) == (labels, masks)


def test_graphs():
    graph = networkx.MultiDiGraph([(1, 2), (1, 2)])
    graph.add_node(3)
    assert named(Labelling(graph)) == {(1, 2), 3}
    simple = networkx.DiGraph(graph)
    assert Labelling(simple.edges, elements=simple.nodes) == Labelling(graph)


@pytest.mark.parametrize(
    ("arcs", "options", "cause"),
    [
        ([("x", "a"), ("a", "b"), ("b", "c"), ("c", "a")], {}, "cycle: a -> b -> c -> a$"),
        ([(1, 1)], {}, "cycle: 1 -> 1$"),
        ([*pairwise(range(20_000)), (19_999, 0)], {}, r"37 -> \(19,961 more\) -> 19999 -> 0$"),
        (networkx.Graph([(1, 2)]), {}, "undirected"),
        ({1: [2]}, {}, "list of pairs, not dict"),
        (["ab"], {}, "arc 0: expected a pair"),
        ([{1, 2}], {}, "arc 0: expected a pair"),
        ([(1, 2), (1, 2, 3)], {}, "arc 1: expected a pair"),
        ([(1, [])], {}, "not hashable"),
        ([(1, float("nan"))], {}, "differs from itself"),
        ([], {"labels": -1}, "cannot be -1"),
        ([], {"labels": [1.5]}, "not an integer"),
        ([(1, 2)], {"allowed": {3: [1]}}, "3 is in no arc"),
        ([(1, 2)], {"allowed": {1: [0]}}, "default labels 1 to 2"),
        ([(1, 2)], {"allowed": {1: [1]}, "labels": 10**12}, "limit"),
    ],
)
def test_refused_in_python(arcs, options, cause):
    with pytest.raises(InputError, match=cause):
        Labelling(arcs, **options)


@pytest.mark.parametrize("suffix", [".edges", ".txt", ".csv"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# plan / a b # first / c / a b", {("a", "b"), "c"}),
        ("To,From / b,a", {("a", "b")}),
        ("0 1 / 1 2", {("0", "1"), ("1", "2")}),
        ("a\tb / b c", {("a", "b"), ("b", "c")}),
        ("wash up\t\tDoe, J / x\ty", {("wash up", "Doe, J"), ("x", "y")}),
        (
            'wash up, dry / "a, ""b""",c / lie down,',
            {("wash up", "dry"), ('a, "b"', "c"), "lie down"},
        ),
        ("sep=; / ;a;b; / ;;; / ;c;;", {("a", "b"), "c"}),
        ("\"a # b\" C# / 'c d'", {("a # b", "C#"), "c d"}),
        ("(0, 0) (0, 1) {} / a b {'x': 1, 'y': 2}", {("(0, 0)", "(0, 1)"), ("a", "b")}),
        ("a caf\xe9 / cafe\u0301 b", {("a", "caf\xe9"), ("caf\xe9", "b")}),
        ("source target / target end", {("source", "target"), ("target", "end")}),
    ],
)
def test_lists(text, suffix, expected):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert named(read_order(source(text, suffix))) == expected


@pytest.mark.parametrize("text", ["V1,V2 / a,b", "The plan, / before,after / a,b"])
def test_titles(text):
    with pytest.warns(InputWarning, match="titles|header"):
        assert named(read_order(source(text))) == {("a", "b")}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0 1 0 / 0 0 0 / 0 0 0", {("1", "2"), "3"}),
        ("0,0 / 1,0", {("2", "1")}),
        ("0.0e+00 1.0e+00 / 0.0e+00 0.0e+00", {("1", "2")}),
        ("0", {"1"}),
        ("0 2 / 0 0", {("1", "2")}),
        (",a,b / a,0,1 / b,0,0", {("a", "b")}),
        (",b,a / a,1,0 / b,0,0", {("a", "b")}),
        (",c,a,b / a,0,0,1 / b,1,0,0 / c,0,0,0", {("a", "b"), ("b", "c")}),
        ("%%MatrixMarket matrix coordinate pattern general / 3 3 1 / 1 2", {("1", "2"), "3"}),
    ],
)
def test_matrices(text, expected):
    assert named(read_order(source(text, ".txt"))) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a b / b a", "o.txt: the order has a cycle: a -> b -> a"),
        ("1 0 0 / 0 0 0 / 0 0 0", "cycle: 1 -> 1"),
        ("a b / b c 4", "line 2: .* no weights"),
        ("a b c d", "line 1: .* 4 columns"),
        ("a,b / b c", "line 2: other lines have ','"),
        ("a,b / ,c", "line 2: a name is missing"),
        ("The plan, / a,b", "line 1: .* before a title"),
        ("a->b", "line 1: expected names"),
        ("[a, b]", "line 1: expected names"),
        ('"a b', "line 1: expected names"),
        ("task,depends on / a,b", "line 1: .* --columns"),
        ("# nothing", "no names"),
        ("0 1 0 / 0 0 0", "2 x 3"),
        ("011 / 001 / 000", "spaces between"),
    ],
)
def test_refused_files(text, cause):
    with pytest.raises(InputError, match=cause):
        read_order(source(text, ".txt"))


def test_similar_names():
    with pytest.warns(InputWarning, match="line 2: 'Dry' and 'dry'"):
        assert named(read_order(source("wash dry / Dry"))) == {("wash", "dry"), "Dry"}


def test_a_list_of_edges_needs_a_command():
    with pytest.raises(InputError, match="labellings or paths"):
        kind_of(source("a b"))
