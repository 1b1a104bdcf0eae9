"""A matrix whose permanent is wanted, with exact entries and sparse rows.

NumPy, SciPy and pandas objects are told by their methods, so none of these is imported.
"""

import numbers
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Self, cast

from symcount.structures.matching import Matchings
from symcount.structures.names import Names
from symcount.support.complex_numbers import Complex, Value
from symcount.support.errors import InputError
from symcount.support.limits import metered, reserve
from symcount.support.numbers import Number, exact, lowest

MAX_SIDE = 10_000_000

_LONGEST_EMPTY_SIDE = 100_000

Entry = tuple[int, int, Value]
"""A row and a column, both from 0, and a value."""


@dataclass(frozen=True, init=False)
class Permanent:
    """The permanent of a matrix: lists or other iterables of rows, NumPy, or SciPy sparse.

    Entries are ints, bools, Fractions, Decimals, floats or complex numbers, all taken at their
    exact value. In a rectangular matrix, each line of the shorter side takes a different line of
    the longer.

    >>> Permanent([[1, 0.5, 0], [2, 3, 4]])
    Permanent(shape=(2, 3))
    """

    shape: tuple[int, int]
    _rows: Mapping[int, Mapping[int, Value]] = field(repr=False, hash=False)
    """The non-zero entries, by row and column."""
    _headings: Names | None = field(default=None, repr=False, compare=False)

    def __init__(self, matrix: object) -> None:
        if isinstance(matrix, Permanent):
            self._fill(matrix.shape, matrix._rows)
            self._head(matrix._headings)
        elif hasattr(matrix, "tocoo"):
            self._fill(_shape(matrix), summed(_sparse_entries(matrix)))
        elif hasattr(matrix, "shape"):
            shape = _shape(matrix)
            self._fill(*_dense(_array_rows(matrix)) if all(shape) else (shape, {}))
            if hasattr(matrix, "iloc"):
                self._head(_frame_headings(matrix))
        else:
            self._fill(*_dense(matrix))

    @classmethod
    def _from_entries(
        cls, shape: tuple[int, int], entries: Iterable[Entry], headings: Names | None = None
    ) -> Self:
        """For readers, which have checked the entries. Those at the same place are summed."""
        permanent = cls.__new__(cls)
        permanent._fill(shape, summed(entries))
        permanent._head(headings)
        return permanent

    def _fill(self, shape: tuple[int, int], rows: Mapping[int, Mapping[int, Value]]) -> None:
        object.__setattr__(self, "shape", shape)
        object.__setattr__(self, "_rows", rows)

    def _head(self, headings: Names | None) -> None:
        object.__setattr__(self, "_headings", headings)

    def _pattern(self) -> Self:
        """The matrix with 1 for each non-zero entry."""
        ones = ((row, column, 1) for row, line in self._rows.items() for column in line)
        return self._from_entries(self.shape, ones, self._headings)

    def _is_complex(self) -> bool:
        return any(Complex in map(type, line.values()) for line in self._rows.values())

    def _structure(self) -> Matchings:
        if self._is_complex():
            raise InputError(
                "a matrix with complex entries has only a permanent: "
                "its matchings have no probabilities, and the permanent has no estimate"
            )
        return self._matchings()

    def _matchings(self) -> Matchings:
        """Lines of the shorter side must be matched; those of the longer may be left.

        Complex entries pass as numbers, which only the plan for rounding can take.
        """
        rows = cast(Mapping[int, Mapping[int, Number]], self._rows)
        height, width = self.shape
        empty: Mapping[int, Number] = {}
        if min(height, width) > max(_LONGEST_EMPTY_SIDE, sum(map(len, self._rows.values()))):
            # One line without entries makes the permanent 0, so a huge shape need allocate nothing.
            return Matchings([empty], [0], [0])
        reserve(8 * (2 * height + width))
        return Matchings(
            rows=[rows.get(row, empty) for row in metered(range(height))],
            spare_rows=[int(height > width)] * height,
            spare_columns=[int(width > height)] * width,
        )

    def _names(self) -> Names:
        height, width = self.shape
        return self._headings or Names(range(1, height + 1), range(1, width + 1))


def _shape(array: Any) -> tuple[int, int]:
    if tuple(array.shape) == (0,):
        return 0, 0
    if len(array.shape) != 2:
        raise InputError(f"a matrix has 2 dimensions, but this array has {len(array.shape)}")
    height, width = map(int, array.shape)
    if max(height, width) > MAX_SIDE:
        raise InputError(f"a {height} x {width} matrix exceeds the limit of {MAX_SIDE:,} a side")
    return height, width


def _frame_headings(frame: Any) -> Names:
    return Names(tuple(frame.index), tuple(frame.columns))


def _array_rows(array: Any) -> object:
    reserve(8 * array.shape[0] * array.shape[1])
    if hasattr(array, "iloc"):  # A data frame, whose integers must not pass through floats.
        array = array.astype(object).to_numpy()
    return _plain(array)


def _plain(values: Any) -> object:
    """An array as lists of Python numbers. Times, which would turn into ints, stay as they are."""
    if getattr(getattr(values, "dtype", None), "kind", None) in ("m", "M"):
        raise InputError(f"a matrix holds numbers, not {values.dtype}")
    return values.tolist() if hasattr(values, "tolist") else values


def _sparse_entries(matrix: Any) -> Iterable[Entry]:
    stored = matrix.tocoo()
    triples = zip(stored.row.tolist(), stored.col.tolist(), stored.data.tolist(), strict=True)
    # To SciPy, the sum of Booleans is their disjunction.
    distinct = set(triples) if stored.dtype.kind == "b" else triples
    return ((row, column, _entry(value, row, column)) for row, column, value in distinct)


def summed(entries: Iterable[Entry]) -> dict[int, dict[int, Value]]:
    """The non-zero sums of the entries at each place, by row and column."""
    rows: dict[int, dict[int, Value]] = {}
    for row, column, value in metered(entries):
        line = rows.setdefault(row, {})
        if total := _lowest(line.pop(column) + value) if column in line else value:
            line[column] = total
    return {row: dict(sorted(line.items())) for row, line in metered(rows.items()) if line}


def _lowest(value: Value) -> Value:
    return value if isinstance(value, Complex) else lowest(value)


def _dense(matrix: object) -> tuple[tuple[int, int], dict[int, dict[int, Value]]]:
    rows: dict[int, dict[int, Value]] = {}
    height = width = 0
    for row, line in enumerate(metered(_sequence(matrix, "a matrix", "rows"))):
        values = list(_sequence(_plain(line), f"row {row} of the matrix", "numbers"))
        if row and len(values) != width:
            raise InputError(
                f"row {row} of the matrix has {len(values)} entries, but row 0 has {width}"
            )
        height, width = row + 1, len(values)
        line_values = (v if type(v) is int else _entry(v, row, c) for c, v in enumerate(values))
        if entries := {column: value for column, value in enumerate(metered(line_values)) if value}:
            rows[row] = entries
    return (height, width), rows


def _sequence(values: object, what: str, of: str) -> Iterable[object]:
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a sequence of {of}, not {type(values).__name__}")
    return values


def _entry(value: Any, row: int, column: int) -> Value:
    if isinstance(value, int):
        return int(value)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    try:
        return _exact_number(value) if issubclass(type(value), numbers.Complex) else exact(value)
    except ValueError as error:
        raise InputError(f"row {row}, column {column} of the matrix: {error}") from None


@lru_cache(maxsize=1024, typed=True)
def _exact_number(value: numbers.Complex) -> Value:
    """Remembered, as the entries of repeated rows come many times."""
    if isinstance(value, numbers.Real):
        return exact(value)
    return Complex(exact(value.real), exact(value.imag))
