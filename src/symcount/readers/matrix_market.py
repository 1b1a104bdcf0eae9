r"""MatrixMarket files of real or complex matrices, as coordinates or as an array.

Idea: the size line makes the file check itself. Too few or too many entries, an index out of
range, or an entry at odds with the declared symmetry are all refused.

Source: the Matrix Market exchange format of NIST.

>>> text = b"%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 5"
>>> read_matrix_market(Source("m.mtx", ".mtx", text))
((2, 2), [(1, 0, 5), (0, 1, -5)])
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from symcount.readers.numerals import parse_number, parse_size
from symcount.readers.text import Source, quote
from symcount.structures.permanent import MAX_SIDE, Entry
from symcount.support.complex_numbers import Complex, Value

MAX_ENTRIES = 1_000_000_000

_BANNER = re.compile(r"%+\s*MatrixMarket\s+(?=(matrix|vector|coordinate|array)\b)", re.IGNORECASE)
_COMMENT = ("%", "#")
_MIRROR_SIGNS = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_PARTS = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
_VALUE_FORMS = ("", " VALUE", " REAL IMAGINARY")


class _Kind(NamedTuple):
    coordinates: bool = True
    parts: int = 1
    """The numbers in a value: 0 for a pattern, and 2 for a complex matrix."""
    mirror: int = 0
    """The factor from an entry to its image across the diagonal, or 0 if it has no image."""
    hermitian: bool = False


def is_matrix_market(source: Source) -> bool:
    return source.suffix in (".mtx", ".mm") or _find_banner(source) is not None


def has_coordinate_shape(source: Source) -> bool:
    """Whether a file without a banner is a size line and as many entries as that announces.

    The entries must also reach every row and column, which those of a table seldom do.
    """
    lines = (words for _, words in _content(source))
    places = set()
    try:
        height, width, count = (parse_size(word, "a size", MAX_ENTRIES) for word in next(lines, []))
        for row, column, _ in lines:
            places.add((_index(row, "row", height), _index(column, "column", width)))
            count -= 1
    except ValueError:
        return False
    reached = len({row for row, _ in places}), len({column for _, column in places})
    return count == 0 and len(places) > 1 and reached == (height, width)


def read_matrix_market(source: Source) -> tuple[tuple[int, int], list[Entry]]:
    kind = _read_banner(source)
    lines = _content(source)
    size_line, words = next(lines, (None, []))
    try:
        shape, announced = _read_size(words, kind or _Kind())
    except ValueError as error:
        raise source.error(str(error), size_line) from None

    reader = _Entries(source, shape, kind)
    for number, words in lines:
        try:
            reader.read_line(words, number)
        except ValueError as error:
            raise source.error(str(error), number) from None
    if reader.found != announced:
        cause = f"the size line announces {announced} entries, but the file has {reader.found}"
        raise source.error(
            cause + ("; it is cut off" if reader.found < announced else ""), size_line
        )
    if not kind:
        source.warn("there is no %%MatrixMarket banner; the matrix is taken as general")
    return shape, reader.entries


def _content(source: Source) -> Iterator[tuple[int, list[str]]]:
    return ((n, line.split()) for n, line in source.lines() if not line.startswith(_COMMENT))


def _find_banner(source: Source) -> tuple[int, str] | None:
    """The line of the banner, and what follows its first word."""
    for number, line in source.lines():
        if match := _BANNER.match(line):
            return number, line[match.end() :]
        if line.lower().startswith("%%matrixmarket"):
            return number, line[len("%%matrixmarket") :]
        if not line.startswith(_COMMENT):
            break
    return None


def _read_banner(source: Source) -> _Kind | None:
    if not (banner := _find_banner(source)):
        return None
    number, text = banner
    match text.lower().split():
        case ["matrix", "coordinate" | "array" as layout, field, symmetry] if (
            field in _PARTS
            and symmetry in _MIRROR_SIGNS
            and (layout, field) != ("array", "pattern")
        ):
            mirror = _MIRROR_SIGNS[symmetry]
            return _Kind(layout == "coordinate", _PARTS[field], mirror, symmetry == "hermitian")
    raise source.error(
        "expected `%%MatrixMarket matrix coordinate|array pattern|integer|real|complex "
        f"general|symmetric|skew-symmetric|hermitian`, found {quote(text)}",
        number,
    )


def _read_size(words: list[str], kind: _Kind) -> tuple[tuple[int, int], int]:
    """The shape, and the number of entries that the file must store."""
    form = "ROWS COLUMNS ENTRIES" if kind.coordinates else "ROWS COLUMNS"
    if len(words) != len(form.split()):
        raise ValueError(f"expected the size line `{form}`, found {quote(' '.join(words))}")
    height = parse_size(words[0], "the number of rows", MAX_SIDE)
    width = parse_size(words[1], "the number of columns", MAX_SIDE)
    if kind.mirror and height != width:
        raise ValueError(f"a symmetric matrix is square, but this one is {height} x {width}")
    if kind.coordinates:
        return (height, width), parse_size(words[2], "the number of entries", MAX_ENTRIES)
    return (height, width), height * (height + kind.mirror) // 2 if kind.mirror else height * width


def _index(word: str, side: str, size: int) -> int:
    index = parse_size(word, f"a {side} number", MAX_SIDE)
    if index == 0:
        raise ValueError(f"found {side} 0, as in a zero-based file; MatrixMarket counts from 1")
    if index > size:
        raise ValueError(f"{side} {index} is out of range; the size line announces {size}")
    return index - 1


def _value(words: list[str]) -> Value:
    parts = [parse_number(word) for word in words] or [1]
    return Complex(*parts) if len(parts) == 2 else parts[0]


def _array_places(shape: tuple[int, int], mirror: int) -> Iterator[tuple[int, int]]:
    """Column by column; under a symmetry only the lower triangle, without a skew one's diagonal."""
    height, width = shape
    for column in range(width):
        for row in range(column + (mirror < 0) if mirror else 0, height):
            yield row, column


class _Entries:
    """Collects the entries. While it reads a line, a ValueError states what is wrong with that."""

    def __init__(self, source: Source, shape: tuple[int, int], kind: _Kind | None) -> None:
        self.source = source
        self.shape = shape
        self.kind = kind
        self.found = 0
        self.entries: list[Entry] = []
        self.places = _array_places(shape, kind.mirror if kind else 0)
        self.lines: dict[tuple[int, int], int] = {}
        self.warned_of_repeats = False

    def read_line(self, words: list[str], number: int) -> None:
        # Without a banner, the first entry tells whether there are values.
        kind = self.kind = self.kind or _Kind(parts=int(len(words) != 2))
        self.found += 1
        if kind.coordinates:
            self._read_coordinates(words, number, kind)
        elif (
            len(words) > kind.parts
        ):  # Rows laid out as such would come out transposed or scrambled.
            raise ValueError("an array has one value a line, column by column")
        elif len(words) < kind.parts:
            raise ValueError(f"expected `REAL IMAGINARY`, found {quote(words[0])}")
        elif place := next(self.places, None):
            self._add(*place, _value(words), kind)

    def _read_coordinates(self, words: list[str], number: int, kind: _Kind) -> None:
        if len(words) != 2 + kind.parts:
            form = "ROW COLUMN" + _VALUE_FORMS[kind.parts]
            raise ValueError(f"expected `{form}`, found {quote(' '.join(words))}")
        row = _index(words[0], "row", self.shape[0])
        column = _index(words[1], "column", self.shape[1])
        value = _value(words[2:])
        if kind.mirror < 0 and row == column and value:
            raise ValueError("the diagonal of a skew-symmetric matrix must be zero")
        if kind.mirror and row != column and (column, row) in self.lines:
            raise ValueError(
                f"line {self.lines[column, row]} has the mirror image of this entry; "
                "store one triangle only, or declare the matrix general"
            )
        if (first := self.lines.setdefault((row, column), number)) != number:
            self._warn_of_repeat(first, number, "are summed" if kind.parts else "count once")
            if not kind.parts:
                return
        self._add(row, column, value, kind)

    def _warn_of_repeat(self, first: int, number: int, effect: str) -> None:
        if not self.warned_of_repeats:
            self.source.warn(f"line {first} has the same place; repeated entries {effect}", number)
        self.warned_of_repeats = True

    def _add(self, row: int, column: int, value: Value, kind: _Kind) -> None:
        if kind.hermitian and row == column and value.imag:
            raise ValueError("the diagonal of a hermitian matrix must be real")
        if value:
            self.entries.append((row, column, value))
            if kind.mirror and row != column:
                image = value.conjugate() if kind.hermitian else kind.mirror * value
                self.entries.append((column, row, image))
