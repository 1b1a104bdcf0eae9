import random
from itertools import combinations, pairwise

import networkx as nx
import pytest
from svg_reading import legend, links, marked, nearest, nodes, picture, strokes, texts, words

from symcount import Labelling, Paths
from symcount.pictures import stress
from symcount.pictures.layers import Layers
from symcount.toolkit import IntegerModel


def named(pairs):
    return sorted((str(a), str(b)) for a, b in pairs)


def shuffled(pairs):
    return random.Random(0).sample(list(pairs), len(pairs))


@pytest.mark.parametrize("seed", range(8))
def test_an_order_is_its_hasse_diagram(seed):
    rng = random.Random(seed)
    arcs = rng.sample(list(combinations(rng.sample(range(14), 14), 2)), 25)
    svg = picture(Labelling(arcs, elements=range(14)))
    at = {name: point for name, (point, _) in nodes(svg).items()}
    assert links(svg) == named(nx.transitive_reduction(nx.DiGraph(arcs)).edges)
    assert all(at[low].imag > at[high].imag for low, high in named(arcs))
    assert len(at) == 14 and min(abs(a - b) for a, b in combinations(at.values(), 2)) > 20


@pytest.mark.parametrize(
    "graph", [nx.grid_2d_graph(6, 7), nx.balanced_tree(3, 3)], ids=["lattice", "tree"]
)
def test_a_planar_order_has_no_crossings(graph):
    svg = picture(Labelling(shuffled(graph.edges)))
    for (a, b), (c, d) in combinations(strokes(svg, "links"), 2):
        assert a.imag != c.imag or (a.real - c.real) * (b.real - d.real) >= 0


def test_crossings_are_counted():
    assert Layers(6, [(a, b) for a in range(3) for b in range(3, 6)]).crossings() == 9


def test_elements_with_few_labels_are_marked():
    svg = picture(Labelling([("a", "b"), ("a", "c")], allowed={"b": [2]}))
    mark = legend(svg)["may take only some labels"]
    assert [name for name, (_, colour) in nodes(svg).items() if colour == mark] == ["b"]


def test_a_cyclic_order_is_a_directed_graph():
    model = IntegerModel()
    x, y, z = (model.new_variable(range(100_000)) for _ in range(3))
    model.add_all_different([x, y, z])
    for low, high in [(x, y), (y, z), (z, x)]:
        model.add_linear([high, -low], range(1, 200_000))
    svg = picture(model)
    assert "have a cycle" in words(svg) and len(strokes(svg, "arrows")) == 3


def test_a_shuffled_grid_looks_like_a_grid():
    edges = shuffled(nx.grid_2d_graph(5, 8).edges)
    svg = picture(Paths(edges, (0, 0), (4, 7)))
    assert links(svg) == named(edges)
    steps = [end - start for start, *_, end in strokes(svg, "links")]
    assert max(map(abs, steps)) < 1.3 * min(map(abs, steps))
    assert all(min(abs(step.real), abs(step.imag)) < 0.1 * abs(step) for step in steps)
    assert nodes(svg)["(0, 0)"][1] == legend(svg)["start: (0, 0)"]
    assert nodes(svg)["(4, 7)"][1] == legend(svg)["end: (4, 7)"]
    assert not marked(svg, "arrows")


def test_arcs_loops_parallels_and_weights():
    arcs = [("a", "b"), ("b", "a"), ("a", "b"), ("b", "c"), ("c", "c")]
    svg = picture(Paths(arcs, "a", "c", directed=True, weights=[2, 3, 4, -5, 6], vertices=["z"]))
    assert links(svg) == sorted(arcs) and nodes(svg).keys() == set("abcz")
    assert [nearest(svg)(tip) for tip, *_ in strokes(svg, "arrows")] == [b for _, b in arcs]
    assert texts(svg, "weight") == ["2", "3", "4", "-5", "6"]
    assert len({label.get("transform") for label in marked(svg, "weight")}) == 5


def test_components_do_not_overlap():
    graph = nx.disjoint_union_all([nx.cycle_graph(5), nx.path_graph(2), nx.empty_graph(3)] * 2)
    at = [point for point, _ in nodes(picture(Paths(graph))).values()]
    assert len(at) == 20 and min(abs(a - b) for a, b in combinations(at, 2)) > 25


def test_names_that_do_not_fit_show_on_hovering():
    names = [f"junction number {k}" for k in range(60)]
    svg = picture(Paths(list(pairwise(names))))
    assert not texts(svg, "nodes") and list(nodes(svg)) == names


def test_a_large_graph_is_binned_and_keeps_its_ends(monkeypatch):
    monkeypatch.setattr(stress, "_MOST_PIVOTS", 10)
    svg = picture(Paths(nx.path_graph(1700), 0, 1699))
    dots = nodes(svg).values()
    assert f"binned: {len(dots)} dots stand for 1,700 vertices" in words(svg)
    assert len(links(svg)) == len(dots) - 1 < 100
    assert {colour for _, colour in dots} == {None, *legend(svg).values()}


def test_a_dense_graph_is_cut():
    svg = picture(Paths(nx.complete_graph(100), 0, 1, max_length=1))
    assert "cut: of 4,950 edges, the 4,800 shortest" in words(svg)
    assert len(strokes(svg, "links")) == 4800


def test_gml_shows_its_labels(tmp_path):
    labels = ['label "Rome"', 'label "Bergen"', 'label "Bergen"', ""]
    vertices = "".join(f"node [ id {k} {label} ]" for k, label in enumerate(labels))
    edges = "".join(f"edge [ source {k} target {k + 1} ]" for k in range(3))
    (tmp_path / "g.gml").write_text(f"graph [ {vertices} {edges} ]")
    assert set(nodes(picture(tmp_path / "g.gml"))) == {"Rome", "Bergen (1)", "Bergen (2)", "3"}
