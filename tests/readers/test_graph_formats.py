"""Graphs and tables as other tools write them, and the flags that settle what is ambiguous."""

import numpy
import pandas
import pytest
import scipy.sparse

from symcount import ExactCover, InputError, InputWarning, count
from symcount.cli import main

MARKET = "%%MatrixMarket matrix coordinate pattern general"
HCP = "NAME : t / TYPE : HCP / DIMENSION : 3 / EDGE_DATA_FORMAT : {} / EDGE_DATA_SECTION / {}"
NODES = '<node id="a"/><node id="b"/>'
EDGE = '<edge id="e" source="a" target="b"/>'
GRAPHML = (
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    '<graph edgedefault="undirected">{}</graph></graphml>'
)
MIXED = (
    "graph [ directed 1 node [ id 0 ] node [ id 1 ] node [ id 2 ] "
    "edge [ source 0 target 1 ] edge [ source 2 target 1 directed 0 ] ]"
)


@pytest.fixture
def run(tmp_path, capsys):
    def command(words, text):
        (tmp_path / "f.txt").write_text(text.replace(" / ", "\n") + "\n")
        main([*words.split(), str(tmp_path / "f.txt")])
        out, message = capsys.readouterr()
        return out.strip(), message

    return command


@pytest.mark.parametrize(
    ("command", "text", "expected"),
    [
        ("paths", "origin,destination / a,b / b,c", 3),
        ("paths", '"from" "to" / "1" 5 6 / "2" 6 7', 3),
        ("paths", "Source,Target,Type / a,b,Directed / c,b,Undirected", 4),
        ("paths", "# Directed graph: x / # Nodes: 3 Edges: 2 / 0\t1 / 2\t1", 2),
        ("labellings", "# Directed graph: x / # Nodes: 3 Edges: 1 / 0\t1", 3),
        ("paths", "% bip unweighted / % 2 1 2 / 1 1 1 99 / 1 2 1 99", 3),
        ("paths", "a b c / b c / c", 6),
        ("paths", '*Vertices 3 / 1 "x" / 2 "x" / *Arcs / 1 2 / *Edges / 3 2', 4),
        ("labellings", "*Vertices 4 / *Arcslist / 1 2 3", 8),
        ("paths", "p edge 3 3 / a 1 2 / a 2 3 / a 3 1 / t 1 3", 1),
        ("paths --from 0 --to 2", MIXED, 1),
        ("paths --cycles", HCP.format("EDGE_LIST", "1 2 / 2 3 / 3 1 / -1 / EOF"), 1),
        ("paths --cycles", HCP.format("ADJ_LIST", "1 2 3 -1 / 2 1 3 -1 / -1"), 1),
        ("paths --weights", "a b {'weight': np.float64(0.5)}", "1/2"),
        ("paths --weight-attribute km", "from,to,weight,km / a,b,2,7", 7),
        ("paths --header", "user,friend / a,b / b,c", 3),
        ("paths --no-header", "from,to / a,b", 2),
        ("paths --no-index --weights", "from,to / 1,2,5 / 2,3,1", 11),
        ("paths --index", "0,5,6 / 1,6,7", 3),
        ("paths --columns p,q --from a --to c", "n,p,q / 1,a,b / 1,b,c", 1),
        ("paths --columns 3,2 --directed --from c --to a", "x,a,b / y,b,c", 1),
        ("labellings --header", "4 2 / 1 2 / 2 3", 4),
        ("labellings --header", "4 / 2 / 1 2 / 2 3", 4),
        ("permanent --header --index", "9,7,8 / 5,1,2 / 6,3,4", 10),
        ("permanent --no-header --no-index", "0,1,2 / 1,0,0 / 0,1,0 / 0,0,1", 4),
        ("permanent --memory 100M", f"{MARKET} / 10000000 10000000 1 / 1 1", 0),
        ("covers --memory 100M", f"{MARKET} / 1 10000000 1 / 1 1", 0),
        ("paths --directed --memory 100M", f"{MARKET} / 10000000 10000000 1 / 1 2", 1),
        ("paths --memory 100M", "*Vertices 1000000000 / *Edges / 1 2", 1),
    ],
)
def test_read_in_silence(run, command, text, expected):
    assert run(command, text) == (str(expected), "")


@pytest.mark.parametrize(
    ("command", "text", "cause"),
    [
        ("paths", "digraph { / a -> b / }", "DOT"),
        ("paths", "LEDA.GRAPH / void / void", "LEDA"),
        ("paths", "# a / b 2 / # b / c 3", "LGL"),
        ("paths", "3 3 / 2 3 / 1 3 / 1 2", "METIS"),
        ("paths", "c flow / p max 2 1 / a 1 2 5", "DIMACS"),
        ("paths", "NAME : t / TYPE : TSP", "TSPLIB"),
        ("paths", HCP.format("EDGE_LIST", "1 2"), "cut off"),
        ("paths", "DzK / DzK", "one graph6"),
        ("paths --memory 100M", ":~~~~~~~~", "limit"),
        ("paths", GRAPHML.format(NODES + EDGE + EDGE), "2 edge elements"),
        ("paths", GRAPHML.format('<node id="a"><graph/></node>'), "several graphs"),
        ("paths", "#x / # GMT now / # / New York Bern / Bern", "spaces"),
        ("paths --cycles", MIXED, "mixed"),
        ("paths --weight-attribute cost", "source,target,weight / 0,1,2", "'cost'"),
        ("labellings", GRAPHML.format(NODES + EDGE), "undirected"),
        ("labellings", "p edge 2 1 / e 1 2", "undirected"),
        ("labellings --memory 100M --timeout 0.2", "*Vertices 1000000000", "limit"),
        ("permanent", "*Vertices 2 / *Edges / 1 2", "Pajek"),
        ("permanent", "source,target / 1,2 / 2,3", "list of edges"),
        ("count", "1 2 / 2 3 / 3 4", "list of edges"),
        ("paths", "source,target", "no names"),
        ("paths", ",a,b,c / a,0,1,2 / b,1,0,NaN / c,2,3,0", "'NaN'"),
        ("paths", "source,b,c / a,2,1 / b,0,1 / d,1,3", "square"),
        ("covers", "x,y,z / ,0,1 / 0,1,0 / 1,1,1", "empty"),
        ("covers", "a,b / 2,0 / 0,1", "only 0 and 1"),
    ],
)
def test_refused_by_cause(run, command, text, cause):
    out, message = run(command, text)
    assert not out
    assert cause in message


@pytest.mark.parametrize("convert", [list, numpy.array, scipy.sparse.csr_array, pandas.DataFrame])
def test_incidence_matrices(convert):
    matrix = convert([[1, 0, 1], [0, 1, 1], [1, 1, 0], [0, 1, 0]])
    assert count(ExactCover.from_matrix(matrix)) == 1
    assert count(ExactCover.from_matrix(matrix, [2], weights=[2, 3, 5, 7])) == 19
    with pytest.raises(InputError, match="not a column"):
        ExactCover.from_matrix(matrix, [3])


def test_an_incidence_matrix_is_not_taken_for_options():
    with pytest.warns(InputWarning, match="from_matrix"):
        ExactCover(numpy.eye(2))
    for matrix in numpy.eye(3), scipy.sparse.eye_array(2), pandas.DataFrame([[1]]):
        with pytest.raises(InputError, match="from_matrix"):
            ExactCover(matrix)
    with pytest.raises(InputError, match="only 0 and 1"):
        ExactCover.from_matrix([[2]])
