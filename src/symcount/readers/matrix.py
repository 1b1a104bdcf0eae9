r"""A matrix file of any supported kind. A banner decides the kind, then the suffix, then the shape.

>>> read_matrix(Source("m.csv", ".csv", b"task,Ann,Bo\nwash,1,1\ndry,0,1"))
Permanent(shape=(2, 2))
"""

from symcount.readers.graphs.formats import refuse_graph
from symcount.readers.layout import UNSTATED, Layout
from symcount.readers.matrix_market import (
    has_coordinate_shape,
    is_matrix_market,
    read_matrix_market,
)
from symcount.readers.matrix_table import read_table
from symcount.readers.text import Source
from symcount.structures.permanent import Permanent


def read_matrix(source: Source, pattern: bool = False, layout: Layout = UNSTATED) -> Permanent:
    """With `pattern`, each non-zero entry becomes 1."""
    if is_matrix_market(source):
        matrix = Permanent._from_entries(*read_matrix_market(source))
    else:
        _check_is_table(source)
        matrix = Permanent._from_entries(*read_table(source, layout))
    return matrix._pattern() if pattern else matrix


def _check_is_table(source: Source) -> None:
    if source.suffix in (".csv", ".tsv"):
        return
    refuse_graph(source, "a matrix")
    if has_coordinate_shape(source):
        raise source.error(
            "this is either a table of three columns or a list of coordinates; "
            "name the file .csv for the first, or .mtx for the second"
        )
