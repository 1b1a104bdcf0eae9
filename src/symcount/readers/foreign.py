"""FlatZinc, XCSP3, and files that a plugin reads. It registers a function of the bytes, by suffix.

CP-SAT's models and FlatZinc are also told by how they open, for files with no telling suffix.
"""

import re
from collections.abc import Callable

from symcount.readers.plugins import Built, plugin
from symcount.readers.text import Source
from symcount.support.errors import InputError

# The protocol buffer's field 1, an optional name, and then its field 2, the first variable.
_BINARY_CP_SAT = re.compile(rb"(\n[\0-\x7f][^\x12]{0,127})?\x12[\x80-\xff]{0,4}[\x01-\x7f][\n\x12]")
_TEXT_OPENINGS = {
    "pbtxt": re.compile(r'(?:\s|#.*)*+(name: *".*"\s*)?variables:? *\{'),
    "fzn": re.compile(
        r"(?:\s|%.*)*+(predicate\s+\w+\s*\(|array\s*\[\s*1\s*\.\."
        r"|(var\s[^:;\n]*+|(int|bool|set of int)\s*):[^;\n]*+;)"
    ),
}
_XCSP3 = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:\s|<\?.*?\?>|<!--.*?-->)*+<instance\b[^>]*XCSP3", re.DOTALL
)


def read_foreign(source: Source) -> Built | None:
    """None if no plugin claims the file."""
    if _XCSP3.match(source.data):
        from symcount.readers.xcsp3.instance import read_xcsp3

        return read_xcsp3(source)
    text_format = _text_format(source)
    told = "pb" if _BINARY_CP_SAT.match(source.data) else text_format
    read = _reader(source.suffix.removeprefix(".")) or _reader(told)
    try:
        return read(source.text.encode() if text_format else source.data) if read else None
    except InputError as error:
        raise source.error(str(error)) from None


def _reader(suffix: str) -> Callable[..., Built] | None:
    if suffix == "fzn":
        from symcount.readers.minizinc.flatzinc import read_flatzinc

        return read_flatzinc
    return plugin("symcount.readers", suffix) if suffix else None


def _text_format(source: Source) -> str:
    """The usual suffix of such text; empty if it is of no known format, or is not text."""
    try:
        text = source.text
    except InputError:
        return ""
    return next((name for name, opening in _TEXT_OPENINGS.items() if opening.match(text)), "")
