"""Graphs as users give them: in Python, as lists of edges, as .col files and in GML."""

import json
import warnings
from collections import Counter
from fractions import Fraction
from math import prod
from random import Random

import networkx
import pytest

import symcount
from symcount import InputError, InputWarning, LimitError, Paths
from symcount.cli import main
from symcount.readers.kinds import kind_of
from symcount.readers.paths import Question, read_paths
from symcount.readers.text import Source

TRIANGLE = [("a", "b"), ("b", "c"), ("a", "c")]
DIAMOND = "1 2 / 2 4 / 1 3 / 3 4 / 2 3"
COL = "c a comment / p edge 4 3 / e 1 2 / e 2 3 / e 1 3 / l 1 / t 1 3"
GML = """Creator "a [tool]" # and a comment
graph [
  node [ id 7 label "Z&#252;rich" graphics [ id 1 ] ]
  node [ id 8 label "None" ]
  node [ id 9 label "None" ]
  edge [ source 7 target 8 weight 0.5 speed 3 ]
  edge [ source 9 target 8 weight 2 speed 4 ]
]"""


def source(text, suffix=""):
    return Source(f"g{suffix}", suffix, text.replace(" / ", "\n").encode())


def read(text, suffix="", **question):
    return read_paths(source(text, suffix), Question(**question))


def read_quietly(text, suffix="", **question):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return read(text, suffix, **question)


def named(paths, pairs):
    return [(paths._vertices[a], paths._vertices[b]) for a, b in pairs]


def ends(paths):
    return named(paths, [paths._structure().ends])[0]


def weighted_edges(paths):
    routes = paths._structure()
    pairs = map(tuple if routes.directed else frozenset, named(paths, routes.edges))
    return Counter(zip(pairs, routes.weights, strict=True))


def random_graph(seed):
    rng = Random(seed)
    kinds = [networkx.Graph, networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph]
    graph = kinds[seed % 4]()
    graph.add_nodes_from("abcdef")
    for _ in range(12):
        graph.add_edge(*rng.choices("abcdef", k=2), weight=rng.choice([-1, 0.5, 2, 3]))
    return graph


@pytest.fixture
def command(tmp_path, capsys):
    def run(flags, text):
        (tmp_path / "g.dat").write_text(text.replace(" / ", "\n"))
        return main(["paths", str(tmp_path / "g.dat"), *flags.split()]), *capsys.readouterr()

    return run


def test_counts_by_length_agree_with_a_listing(any_seed):
    graph = random_graph(any_seed)
    expected = Counter()
    for path in networkx.all_simple_edge_paths(graph, "a", "f", cutoff=4):
        expected[len(path)] += prod(Fraction(graph.edges[edge]["weight"]) for edge in path)
    paths = Paths(graph, "a", "f", max_length=4, weights="weight")
    assert symcount.count_by_length(paths) == {k: count for k, count in expected.items() if count}
    assert symcount.count(paths) == expected.total()


def test_all_ways_to_give_weights_agree(any_seed):
    graph = random_graph(any_seed)
    by_edge = networkx.get_edge_attributes(graph, "weight")
    expected = Paths(graph, weights="weight")
    assert Paths(graph, weights=by_edge) == expected == Paths(graph, weights=by_edge.values())
    assert hash(expected) == hash(Paths(graph, weights=by_edge))


def test_weights_by_pair():
    def weights(edges, given, **options):
        return Paths(edges, weights=given, **options)._structure().weights

    assert weights(TRIANGLE, {("c", "b"): 0.5}) == (1, Fraction(1, 2), 1)
    assert weights([(1, 2), (2, 1)], {(1, 2): 3}) == (3, 3)
    assert weights([(1, 2), (2, 1)], {(1, 2): 3}, directed=True) == (3, 1)
    assert weights([(1, 2), (2, 1)], {(1, 2): 3, (2, 1): 4}) == (3, 4)
    assert weights(networkx.MultiGraph([(1, 2), (1, 2)]), {(2, 1, 1): 3}) == (1, 3)


def test_hamiltonian_paths_must_visit_isolated_vertices():
    graph = networkx.Graph(TRIANGLE)
    assert symcount.count(Paths(graph, hamiltonian=True)) == 3
    assert symcount.count(Paths(graph, vertices=["d"], hamiltonian=True)) == 0
    graph.add_node("d")
    assert symcount.count(Paths(graph, hamiltonian=True)) == 0


@pytest.mark.parametrize(
    ("edges", "arguments", "cause"),
    [
        (TRIANGLE, {"target": "a"}, "the source is missing"),
        (TRIANGLE, {"source": "a", "target": "b", "cycles": True}, "cycles have no ends"),
        (TRIANGLE, {"source": "a", "target": "z"}, "target 'z' is not a vertex"),
        ([(1, 2)], {"source": "1", "target": 2}, "'1' is not a vertex of the graph, but 1 is"),
        ([(1, 2, 3)], {}, "edge 0: expected a pair"),
        (["ab"], {}, "edge 0: expected a pair"),
        ([(1, [2])], {}, "not hashable"),
        ([(1, float("nan"))], {}, "cannot be a vertex"),
        ({1: [2]}, {}, "edges must be a list of pairs"),
        (networkx.Graph(TRIANGLE), {"directed": True}, "to_directed"),
        (TRIANGLE, {"max_length": -1}, "max_length must be"),
        (TRIANGLE, {"max_length": 1.5}, "max_length must be"),
        (TRIANGLE, {"weights": [1, 2]}, "there are 2 for 3 edges"),
        (TRIANGLE, {"weights": {1, 2, 3}}, "a set has no order"),
        (TRIANGLE, {"weights": [1, 2, "3"]}, r"weight of \('a', 'c'\)"),
        (TRIANGLE, {"weights": {("b", "a"): 2}, "directed": True}, "is not an edge"),
        (TRIANGLE, {"weights": {("b", "a"): 2, ("a", "b"): 3}}, "two different weights"),
        (TRIANGLE, {"weights": "weight"}, "no NetworkX graph"),
        (networkx.Graph(TRIANGLE), {"weights": "wieght"}, "no edge has the attribute"),
    ],
)
def test_bad_arguments(edges, arguments, cause):
    with pytest.raises(InputError, match=cause):
        Paths(edges, **arguments)


def test_counts_by_length_are_for_paths_and_keep_to_limits():
    with pytest.raises(InputError, match="only paths and cycles"):
        symcount.count_by_length([[1, 2]])
    with pytest.raises(LimitError):
        symcount.count_by_length(Paths(networkx.grid_2d_graph(20, 20), cycles=True), timeout=0.2)


def test_what_networkx_writes(any_seed):
    graph = random_graph(any_seed)
    expected = weighted_edges(Paths(graph, weights="weight"))
    for data in (True, ["weight"]):
        text = "\n".join(networkx.generate_edgelist(graph, data=data))
        paths = read_quietly(text, weights=True, directed=graph.is_directed())
        assert weighted_edges(paths) == expected
    text = "\n".join(networkx.generate_gml(networkx.convert_node_labels_to_integers(graph)))
    numbered = networkx.relabel_nodes(graph, dict(zip("abcdef", "012345", strict=True)))
    expected = weighted_edges(Paths(numbered, weights="weight"))
    assert weighted_edges(read_quietly(text, weights=True)) == expected


def test_flags_override_a_col_file():
    assert (ends(read(COL)), read(COL)._structure().max_length) == ((1, 3), 1)
    paths = read(COL, source="4", target="2", max_length=0)
    assert (ends(paths), paths._structure().max_length) == ((4, 2), 0)


def test_vertices_that_only_a_header_declares():
    text = "p edge 1000000000 1 / e 1 2"
    assert ends(read(text, source="1", target="999999999")) == (1, 999999999)
    assert symcount.count(read(text, hamiltonian=True)) == 0
    assert symcount.count(read("p edge 2 1 / e 1 2", hamiltonian=True)) == 1


def test_gml_vertices_by_label_or_id():
    paths = read(GML, source="Zürich", target="9", weights=True, attribute="speed")
    assert (ends(paths), paths._structure().weights) == (("7", "9"), (3, 4))


@pytest.mark.parametrize("text", [COL, GML])
def test_the_content_tells_the_kind(text):
    assert kind_of(source(text)) == kind_of(source(text, ".txt")) == "paths"


@pytest.mark.parametrize(
    ("text", "question", "warning"),
    [
        ("a b / b c 2", {}, "line 2: the weight '2' is ignored"),
        ("a b 1 / New York Boston", {}, "line 2: .* quote names with spaces"),
        ("a b / b c / b a / c b", {}, "both directions"),
        ("4 3 / 1 2 / 2 3 / 1 4", {}, "line 1: this line is taken as an edge"),
        ("p edge 3 1 / e 1 2 / e 2 3", {}, "has 2 edges, but announces 1"),
        (COL, {"cycles": True}, "`t` line is ignored"),
        ("graph [ node [ id 0 label 1 ] node [ id 1 ] ]", {"source": "1", "target": "0"}, "label"),
    ],
)
def test_odd_files(text, question, warning):
    with pytest.warns(InputWarning, match=warning):
        read(text, **question)


@pytest.mark.parametrize(
    ("text", "suffix", "question", "cause"),
    [
        ("a b", "", {"source": "a", "target": "zz"}, "no vertex 'zz'"),
        ("a b", "", {"target": "a"}, "--from is missing"),
        ("a b 2 / b c", "", {"max_cost": 3}, "line 2: this edge has no 'weight' to take for its"),
        ("a b 2 / b c -1", "", {"max_cost": 3}, "line 2: the cost '-1' is negative"),
        ("a b 2", "", {"max_cost": 3, "weights": True}, "so they are no weights"),
        ("a b", "", {"source": "a", "target": "b", "cycles": True}, "cycles have no ends"),
        ("a b 2 / b c", "", {"weights": True}, "line 2: this edge has no 'weight'"),
        ("a b 1/0", "", {"weights": True}, "line 1: the weight '1/0' divides by zero"),
        ("e 1 2", ".col", {}, "line 1: expected `p edge"),
        ("c nothing", ".col", {}, "is missing"),
        ("p edge 3 2 / e 1 2", "", {}, "cut off"),
        ("p edge 3 1 / e 0 2", "", {}, "line 2: unknown vertex '0'"),
        ("p edge 3 1 / e 1", "", {}, "line 2: expected `e A B`"),
        ("p edge 3 0 / t 1 2 / t 1 3", "", {}, "line 3: this is a second `t` line"),
        ("p edge 3 0 / l -1", "", {}, "expected a length"),
        ("p edge 9999999999 0", "", {}, "limit"),
        (GML, "", {"source": "None", "target": "7"}, "2 vertices have the label 'None'.* 8, 9"),
        (GML[:-1], "", {}, "line 2: the file is cut off"),
        ('graph [ label "a ]', "", {}, "string is never closed"),
        ("graph [ node [ id ] ]", "", {}, "'id' has no value"),
        ("graph [ node [ id 1 ] / node [ id 1 ] ]", "", {}, "line 2: a second node"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "", {}, "no node has the id '2'"),
        ("graph [ node [ id 1 ] edge [ source 1 ] ]", "", {}, "has no `target`"),
        ("graph [ directed yes ]", "", {}, "must be 0 or 1"),
        ("graph [ ] graph [ ]", "", {}, "expected one"),
    ],
)
def test_bad_files(text, suffix, question, cause):
    with pytest.raises(InputError, match=cause):
        read(text, suffix, **question)


@pytest.mark.parametrize(
    ("flags", "text", "output"),
    [
        ("--from 1 --to 4", DIAMOND, "4\n"),
        ("--from 1 --to 4 --directed", DIAMOND, "3\n"),
        ("--from 1 --to 4 --max-length 2", DIAMOND, "2\n"),
        ("--cycles --hamiltonian", DIAMOND, "1\n"),
        ("--cycles --by-length", DIAMOND, "3 2\n4 1\n"),
        ("--cycles --by-length", "a b", ""),
        ("--from a --to a --by-length", "a b", "0 1\n"),
        ("--from a --to c --weights", "a b 0.1 / b c 3 / a c 1", "13/10\n"),
        ("--from 7 --to 9 --weight-attribute speed", GML, "12\n"),
        ("", COL, "1\n"),
    ],
)
def test_command(command, flags, text, output):
    assert command(flags, text) == (0, output, "")


def test_lengths_in_json(command):
    answer = json.loads(command("--cycles --by-length --json", DIAMOND)[1])
    assert (answer["count"], answer["by_length"]) == ("3", {"3": "2", "4": "1"})
    assert [part["structure"] for part in answer["parts"]] == ["paths"]
