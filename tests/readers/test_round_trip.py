"""What NetworkX, pandas and SciPy write gives the right count, or a message that names the cause.

Each writer comes with the cause that a message may name. Without one, the count must be right.
It must also be right with the flags that settle an ambiguous table.
The expected counts come from listing all solutions.
"""

import json
import re
from fractions import Fraction
from itertools import combinations, permutations
from math import prod
from random import Random

import networkx as nx
import numpy
import pandas
import pytest
import scipy.io
import scipy.sparse

from symcount.cli import main

SEEDS = range(6)
TOWNS = ["Rome", "Bern", "Paris", "Oslo", "Kiel", "Lyon"]


def edge_frame(graph, *titles):
    frame = nx.to_pandas_edgelist(graph)[["source", "target", "weight"]]
    return frame.iloc[:, : len(titles)].set_axis(titles, axis=1) if titles else frame


def edge_table(*titles, **options):
    return lambda graph, path: edge_frame(graph, *titles).to_csv(path, **options)


def adjacency_table(**options):
    return lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path, **options)


def gephi_table(graph, path):
    frame = edge_frame(graph, "Source", "Target", "Weight")
    frame.insert(2, "Type", "Directed" if graph.is_directed() else "Undirected")
    frame.insert(3, "Id", range(len(frame)))
    frame.to_csv(path, index=False)


# The name of a file: its writer, what the file leaves out, and the cause that may be named.
GRAPH_WRITERS = {
    "a.edgelist": (nx.write_edgelist, "isolated", ""),
    "bare.txt": (lambda g, p: nx.write_edgelist(g, p, data=False), "isolated weights", ""),
    "weighted.txt": (nx.write_weighted_edgelist, "isolated", ""),
    "commas.csv": (lambda g, p: nx.write_edgelist(g, p, delimiter=","), "isolated", ""),
    "a.adjlist": (nx.write_adjlist, "weights", ""),
    "adjlist.txt": (nx.write_adjlist, "weights", ""),
    "multiline.txt": (nx.write_multiline_adjlist, "", ""),
    "a.gml": (nx.write_gml, "", ""),
    "a.graphml": (nx.write_graphml, "", ""),
    "a.gexf": (nx.write_gexf, "", ""),
    "a.net": (nx.write_pajek, "", ""),
    "a.json": (lambda g, p: p.write_text(json.dumps(nx.node_link_data(g))), "", ""),
    "adjacency.json": (lambda g, p: p.write_text(json.dumps(nx.adjacency_data(g))), "", "JSON"),
    "a.g6": (nx.write_graph6, "weights arcs parallels", ""),
    "a.s6": (nx.write_sparse6, "weights arcs", ""),
    "edges.csv": (edge_table(index=False), "isolated", ""),
    "indexed.csv": (edge_table(), "isolated", ""),
    "indexed.tsv": (edge_table(sep="\t"), "isolated", ""),
    "spaces.txt": (edge_table(sep=" "), "isolated", ""),
    "excel.csv": (edge_table(sep=";", decimal=",", index_label="id"), "isolated", ""),
    "r.txt": (edge_table("p", "q", "km", sep=" ", index_label=False, quoting=2), "isolated", ""),
    "towns.csv": (edge_table("from_town", "to_town", index=False), "isolated weights", ""),
    "titled.csv": (edge_table("left", "right", "km", index=False), "isolated", ""),
    "odd.csv": (edge_table("left", "right", index=False), "isolated weights", "header"),
    "unnamed.csv": (edge_table(0, 1, index=False), "isolated weights", "header"),
    "unnamed_indexed.csv": (edge_table(0, 1), "isolated weights", ""),
    "headless.csv": (edge_table(index=False, header=False), "isolated", ""),
    "only_index.csv": (edge_table(0, 1, header=False), "isolated weights", "index"),
    "gephi.csv": (gephi_table, "isolated", ""),
    "matrix.csv": (adjacency_table(), "parallels", ""),
    "matrix.tsv": (adjacency_table(sep="\t"), "parallels", ""),
    "matrix_header.csv": (adjacency_table(index=False), "parallels", ""),
    "matrix_index.csv": (adjacency_table(header=False), "parallels", ""),
    "matrix.txt": (lambda g, p: numpy.savetxt(p, nx.to_numpy_array(g)), "parallels", ""),
    "a.mtx": (lambda g, p: scipy.io.mmwrite(p, nx.to_scipy_sparse_array(g)), "parallels", ""),
}


def frame_of(matrix, named=False, index_name=None):
    frame = pandas.DataFrame(matrix)
    if named:
        frame = frame.rename(index="r{}".format, columns="c{}".format)
    return frame.rename_axis(index_name)


def table(named=False, index_name=None, **options):
    return lambda matrix, path: frame_of(matrix, named, index_name).to_csv(path, **options)


def table_with_ids(title):
    def write(matrix, path):
        ids = pandas.Index(range(101, 101 + 7 * len(matrix), 7), name=title)
        frame_of(matrix, True).set_axis(ids).to_csv(path)

    return write


def crosstab(named, **options):
    def write(matrix, path):
        cells = frame_of(matrix + 0, named).stack().rename_axis(["who", "what"]).reset_index()
        crossed = pandas.crosstab(cells.who, cells.what, cells[0], aggfunc="sum", **options)
        crossed.to_csv(path)

    return write


MATRIX_WRITERS = {
    "default.csv": (table(), ""),
    "named.csv": (table(True), ""),
    "named.tsv": (table(True, "task", sep="\t"), ""),
    "spaces.txt": (table(True, sep=" "), ""),
    "excel.csv": (table(True, sep=";", decimal=","), ""),
    "r.txt": (table(sep=" ", index_label=False), "header|cells"),
    "bare.csv": (table(index=False, header=False), ""),
    "header.csv": (table(index=False), "header"),
    "named_header.csv": (table(True, index=False), ""),
    "index.csv": (table(header=False), "index"),
    "named_index.csv": (table(True, header=False), ""),
    "titled_index.csv": (table(False, "task"), ""),
    "ids.csv": (table_with_ids("student_id"), ""),
    "odd_ids.csv": (table_with_ids("student"), "index"),
    "crosstab.csv": (crosstab(True), ""),
    "margins.csv": (crosstab(True, margins=True), ""),
    "numbered_margins.csv": (crosstab(False, margins=True), ""),
    "odd_margins.csv": (crosstab(True, margins=True, margins_name="Summe"), "totals"),
    "printed.txt": (lambda m, p: p.write_text(frame_of(m, True).to_string()), ""),
    "savetxt.txt": (lambda m, p: numpy.savetxt(p, m), ""),
    "savetxt.csv": (lambda m, p: numpy.savetxt(p, m, "%g", ",", header="a,b"), ""),
    "dense.mtx": (lambda m, p: scipy.io.mmwrite(p, m + 0), ""),
    "sparse.mtx": (lambda m, p: scipy.io.mmwrite(p, scipy.sparse.coo_array(m + 0)), ""),
}


GRAPH_FLAGS = {"odd.csv": "--header", "unnamed.csv": "--header", "only_index.csv": "--index"}
MATRIX_FLAGS = {
    "r.txt": "--header --index",
    "header.csv": "--header",
    "index.csv": "--index --no-header",
    "odd_ids.csv": "--index",
}
NEVER_SETTLED = {"adjacency.json", "odd_margins.csv"}
"""No flag makes these readable, so all that they check is the message."""


def random_graph(seed, directed, left_out):
    """Its arcs make no cycle."""
    rng = Random(seed)
    names = rng.sample(TOWNS if seed % 2 else range(6), 6)
    simple = "parallels" in left_out or seed < 3
    kinds = [[nx.MultiGraph, nx.MultiDiGraph], [nx.Graph, nx.DiGraph]]
    graph = kinds[simple][directed]()
    graph.add_nodes_from(sorted(names))
    for ends in rng.choices(list(combinations(names[: 5 + seed % 2], 2)), k=9):
        graph.add_edge(*ends, weight=rng.choice([0.5, 1, 2, 3]))
    if "isolated" in left_out:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph


def path_weights(graph):
    pairs = (permutations if graph.is_directed() else combinations)(graph, 2)
    paths = (path for ends in pairs for path in nx.all_simple_edge_paths(graph, *ends))
    return [prod(Fraction(graph.edges[edge]["weight"]) for edge in path) for path in paths]


def permanent(matrix):
    rows = (matrix if len(matrix) <= len(matrix.T) else matrix.T).tolist()
    choices = permutations(range(len(rows[0])), len(rows))
    return sum(prod(Fraction(row[k]) for row, k in zip(rows, ks, strict=True)) for ks in choices)


def covers(matrix):
    rows = [row for row in matrix + 0 if row.any()]
    choices = (chosen for k in range(len(rows)) for chosen in combinations(rows, k + 1))
    return sum(bool((sum(chosen) == 1).all()) for chosen in choices)


@pytest.fixture
def check(capsys):
    def run(command, path, expected, cause, flags=""):
        """Whether the count was right, if need be with the flags."""
        main([*command.split(), str(path)])
        out, message = capsys.readouterr()
        named = cause and re.search(cause, message.replace(str(path), ""))
        assert out.strip() == str(expected) or named, (command, message, path.read_text())
        if flags:
            return run(f"{command} {flags}", path, expected, "")
        return out.strip() == str(expected)

    return run


@pytest.mark.parametrize("name", GRAPH_WRITERS)
def test_graphs(name, check, tmp_path):
    write, left_out, cause = GRAPH_WRITERS[name]
    path, flags, counted = tmp_path / name, GRAPH_FLAGS.get(name), 0
    for seed in SEEDS:
        for directed in [False] if "arcs" in left_out else [False, True]:
            graph = random_graph(seed, directed, left_out)
            write(graph, path)
            command, weights = "paths" + " --directed" * directed, path_weights(graph)
            counted += check(command, path, len(weights), cause, flags)
            if "weights" not in left_out:
                check(f"{command} --weights", path, sum(weights), cause)
            if directed:
                check("labellings", path, len(list(nx.all_topological_sorts(graph))), cause)
            elif "parallels" not in left_out:
                check("count", path, len(weights), f"{cause or 'edges'}|paths|number")
    assert counted == len(SEEDS) * (1 if "arcs" in left_out else 2) or name in NEVER_SETTLED


@pytest.mark.parametrize("name", MATRIX_WRITERS)
def test_matrices(name, check, tmp_path):
    write, cause = MATRIX_WRITERS[name]
    path, flags, counted = tmp_path / name, MATRIX_FLAGS.get(name), 0
    for seed in SEEDS:
        rng = numpy.random.default_rng(seed)
        whole = rng.integers(0, 4, [(4, 4), (3, 5), (5, 4)][seed % 3])
        for matrix in whole, whole / 4, whole > 1, (whole > 1) + 0:
            write(matrix, path)
            counted += check("permanent", path, permanent(matrix), cause, flags)
            if numpy.isin(matrix, [0, 1]).all():
                check("covers", path, covers(matrix), cause and f"{cause}|only 0 and 1")
    assert counted == 4 * len(SEEDS) or name in NEVER_SETTLED
