"""An exact cover file of any kind. The suffix decides the kind, and then the content."""

from symcount.readers.cover_dlx import looks_like_dlx, read_dlx
from symcount.readers.cover_matrix import looks_like_incidence, read_incidence
from symcount.readers.cover_rows import has_header, looks_like_rows, read_rows
from symcount.readers.graphs.formats import format_of, refuse_graph
from symcount.readers.layout import UNSTATED, Layout
from symcount.readers.text import Source
from symcount.structures.exact_cover import ExactCover

DLX_SUFFIXES = (".dlx", ".xcc")


def read_cover(source: Source, layout: Layout = UNSTATED) -> ExactCover:
    if source.suffix in DLX_SUFFIXES:
        return read_dlx(source)
    if looks_like_incidence(source):
        return read_incidence(source, layout)
    if format_of(source) and not looks_like_cover(source):
        refuse_graph(source, "an exact cover")
    return read_rows(source) if _has_numbered_rows(source) else read_dlx(source)


def looks_like_cover(source: Source) -> bool:
    return looks_like_rows(source) or looks_like_dlx(source)


def _has_numbered_rows(source: Source) -> bool:
    if not has_header(source):
        return False
    if source.suffix == ".txt" or not looks_like_dlx(source):
        return True
    if looks_like_rows(source):
        raise source.error(
            "the first line is either two items or the numbers of columns and rows; "
            "name the file .dlx for the first, or .txt for the second"
        )
    return False
