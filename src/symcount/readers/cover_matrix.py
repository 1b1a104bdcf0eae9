r"""Exact covers as incidence matrices of 0 and 1: rows are options, and columns primary items.

>>> read_incidence(Source("c.csv", ".csv", b"1,0\n0,1\n1,1"), Layout())
ExactCover(3 options over 2 primary items)
"""

import re
from collections import deque

from symcount.readers.cells import is_bit
from symcount.readers.cover_dlx import looks_like_dlx
from symcount.readers.cover_rows import cover_of_rows, has_header, looks_like_rows
from symcount.readers.layout import Layout
from symcount.readers.matrix_market import is_matrix_market, read_matrix_market
from symcount.readers.matrix_table import read_table
from symcount.readers.text import Source
from symcount.structures.exact_cover import ExactCover
from symcount.structures.permanent import summed
from symcount.support.limits import metered


def looks_like_incidence(source: Source) -> bool:
    """Whether the file ends in a row of bits, and is valid in no other format of covers."""
    if is_matrix_market(source):
        return True
    [(_, last)] = deque(source.lines(), maxlen=1)
    if source.suffix in (".csv", ".tsv") and re.search("[,;]", last):
        return True
    if looks_like_rows(source):
        return False
    if all(all(map(is_bit, _cells(line))) for _, line in source.lines() if line[0] not in "#%"):
        return last[0] not in "#%"
    bits = _cells(last)[1:]
    if not bits or not all(map(is_bit, bits)):
        return False
    return not has_header(source) and not looks_like_dlx(source)


def _cells(line: str) -> list[str]:
    return re.findall(r'[^\s,;"]+', line)


def read_incidence(source: Source, layout: Layout) -> ExactCover:
    if is_matrix_market(source):
        (height, width), entries = read_matrix_market(source)
    else:
        (height, width), entries, _ = read_table(source, layout)
    rows = summed(entries)
    for row, line in rows.items():
        for column, value in metered(line.items()):
            if value != 1:
                cause = "an incidence matrix holds only 0 and 1"
                raise source.error(f"row {row + 1}, column {column + 1}: {cause}")
    if len(rows) < height:
        source.warn("rows of zeros have no primary item and are ignored")
    return cover_of_rows([[k + 1 for k in rows[row]] for row in metered(sorted(rows))], width)
