r"""A matrix file of any supported kind. A banner decides the kind, then the suffix, then the shape.

>>> read_matrix(Source("m.csv", ".csv", b"task,Ann,Bo\nwash,1,1\ndry,0,1"))
Permanent(shape=(2, 2))
"""

from symcount.readers.matrix_market import has_banner, has_coordinate_shape, read_matrix_market
from symcount.readers.matrix_table import read_headed_table
from symcount.readers.text import Source
from symcount.structures.permanent import Permanent


def read_matrix(source: Source, pattern: bool = False) -> Permanent:
    """With `pattern`, each non-zero entry becomes 1."""
    if _is_matrix_market(source):
        matrix = Permanent._from_entries(*read_matrix_market(source))
    else:
        matrix = Permanent._from_entries(*read_headed_table(source))
    return matrix._pattern() if pattern else matrix


def _is_matrix_market(source: Source) -> bool:
    if has_banner(source) or source.suffix in (".mtx", ".mm"):
        return True
    if source.suffix not in (".csv", ".tsv") and has_coordinate_shape(source):
        raise source.error(
            "this is either a table of three columns or a list of coordinates; "
            "name the file .csv for the first, or .mtx for the second"
        )
    return False
