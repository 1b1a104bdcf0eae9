"""All minors of a matrix whose rows are nearly all multiples of one base row.

Idea: as in `base_sparse`, the matrix is u b^T + S, and a minor is a linear form in the polynomial
that counts, by size, the matchings of S without its row and its column. That is a product over the
connected parts of S, of which only one or two change, so we fold the others into the form. A
backward pass through a part gives the part without each of its lines. One more for each row gives
it without that row and each column. Lines that leave equal polynomials share their minors.

Cost: a sweep of its own part for each row, and O(n) big-integer steps for each distinct minor.
Source: the theory of rook polynomials, as for `base_sparse`.

>>> rows = [{j: 1 for j in range(5) if j != i} for i in range(5)]  # derangements
>>> prepare(Matrix(rows, spare=[0] * 5), Budget()).run(Budget()).minors[0]
{1: 11, 2: 11, 3: 11, 4: 11}
"""

from collections.abc import Callable
from functools import cache, partial
from math import gcd, perm, prod
from typing import NamedTuple

from symcount.engines.permanent.base_sparse import (
    WORTHWHILE,
    Split,
    connected_lines,
    entry_count,
    find_split,
)
from symcount.engines.permanent.frontier import effort, too_dense
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors_job import Minors, minors_job
from symcount.engines.sweep import Option, Sweep
from symcount.scheduling import prices
from symcount.scheduling.job import Job
from symcount.support.limits import Budget
from symcount.support.numbers import product

_BITS_PER_SLOWDOWN = 170
"""Each so many bits in a polynomial cost as much again as a plain count of its part."""
_LONG_BITS = 50_000
"""From here on, a faster division repays the import of gmpy2."""

_Form = Callable[[int], int]
"""A linear form on polynomials, by its value at each power."""


class _Encoding(NamedTuple):
    """Polynomials are held as their values at 2^digit. An entry of S has degree 1."""

    digit: int
    spare: list[int]
    """What each line weighs if no entry of S takes it. Columns are numbered after the rows."""
    form: dict[int, int]
    """By degree, what a coefficient adds to a minor."""


_Lines = tuple[int, ...]


class _Part:
    """A connected part of S. Its options are its entries, and to leave each line."""

    def __init__(self, lines: list[int], rest: list[dict[int, int]], encoding: _Encoding) -> None:
        height = len(rest)
        self.lines = sorted(lines)
        self.rows = [line for line in self.lines if line < height]
        self._options: dict[_Lines, int] = {
            (line,): weight for line in self.lines if (weight := encoding.spare[line])
        }
        for i in self.rows:
            self._options |= {(i, height + j): x << encoding.digit for j, x in rest[i].items()}
        self.sweep = self._sweep(self._options)

    def polynomials(self, budget: Budget) -> tuple[int, dict[_Lines, int]]:
        """The matchings by size, and the same without the lines of each option."""
        if len(self.lines) == 1:
            return sum(self._options.values()), dict.fromkeys(self._options, 1)
        return _without_each(self._options, self.sweep, budget)

    def without_row(self, row: int, budget: Budget) -> dict[_Lines, int]:
        """The matchings by size without this row and the lines of each other option."""
        options = {lines: x for lines, x in self._options.items() if row not in lines}
        options[row,] = 1
        return _without_each(options, self._sweep(options), budget)[1]

    def _sweep(self, options: dict[_Lines, int]) -> Sweep:
        item = {line: index for index, line in enumerate(self.lines)}.__getitem__
        numbered = [Option(tuple(map(item, lines)), weight) for lines, weight in options.items()]
        return Sweep(numbered, [0] * len(self.lines))


def _without_each(
    options: dict[_Lines, int], sweep: Sweep, budget: Budget
) -> tuple[int, dict[_Lines, int]]:
    compiled = sweep.compile(budget)
    through = zip(options.items(), compiled.through(budget), strict=True)
    return compiled.count, {lines: _quotient(total, weight) for (lines, weight), total in through}


def prepare(matrix: Matrix, budget: Budget) -> Job | None:
    split = find_split(matrix, budget)
    exceptions = entry_count(split.rest)
    if exceptions >= WORTHWHILE * entry_count(matrix.rows) or too_dense(split.rest, matrix.width):
        return None
    encoding = _encoding(split, matrix.spare)
    parts = [
        _Part(lines, split.rest, encoding) for lines in connected_lines(split.rest, matrix.width)
    ]

    def sweeping(part: _Part) -> float:
        bits = encoding.digit * len(part.rows)
        bits += sum(encoding.spare[line].bit_length() for line in part.lines)
        passes = 1 + len(part.rows)
        return passes * part.sweep.cost(budget, effort(matrix)) * (1 + bits / _BITS_PER_SLOWDOWN)

    distinct = min(entry_count(matrix.rows), (1 + exceptions) ** 2)
    cost = prices.MINORS_SPARSE_TERM * distinct * (1 + max(encoding.form))
    cost += sum(sweeping(part) for part in parts if len(part.lines) > 1)
    return minors_job("base-sparse", matrix, partial(_minors, matrix, parts, encoding), cost)


def _encoding(split: Split, spare: list[int]) -> _Encoding:
    """With k entries of S in a minor, its other r rows are served by the base in r! ways."""
    height, left_over = len(split.scales), len(spare) - len(split.scales)
    sizes = [(k, height - 1 - k) for k in range(height)]
    base_unit, spare_unit = gcd(*split.base) or 1, gcd(*spare) or 1
    shared = [entry // base_unit for entry in split.base]
    if not left_over or shared == [weight // spare_unit for weight in spare]:
        form = {k: perm(r + left_over, r) * base_unit**r * spare_unit**left_over for k, r in sizes}
        return _Encoding(_digit(split, list(map(abs, shared))), split.scales + shared, form)

    # A column that serves the base gets a degree that no set of entries in a minor can reach.
    columns = list(zip(split.base, spare, strict=True))
    digit = _digit(split, [abs(entry) + abs(weight) for entry, weight in columns])
    weights = [(entry << digit * height) + weight for entry, weight in columns]
    return _Encoding(digit, split.scales + weights, {k + r * height: perm(r) for k, r in sizes})


def _digit(split: Split, column_choices: list[int]) -> int:
    """Bits, in whole bytes, for a coefficient and its sign. The lines' choices bound it."""
    row_choices = [
        abs(scale) + sum(map(abs, row.values()))
        for scale, row in zip(split.scales, split.rest, strict=True)
    ]
    return 8 * (int(product(filter(None, row_choices + column_choices))).bit_length() // 8 + 1)


class _Forms:
    """Evaluates minors from the polynomials of the parts, and remembers what they share."""

    def __init__(self, wholes: list[int], encoding: _Encoding, budget: Budget) -> None:
        self._encoding = encoding
        self._budget = budget
        self._zeros = wholes.count(0)
        self._nonzero = int(product(filter(None, wholes)))
        self.without_parts = cache(self._without_parts)
        self.without_row = cache(self._without_row)
        self._terms = cache(self._unpacked)

    def apply(self, form: _Form, polynomial: int, shift: int = 0) -> int:
        terms = self._terms(polynomial)
        return sum([coefficient * form(degree + shift) for degree, coefficient in terms.items()])

    def _without_parts(self, *wholes: int) -> _Form:
        """The form on what takes the place of these parts."""
        others = {}
        if wholes.count(0) == self._zeros:
            others = self._unpacked(_quotient(self._nonzero, prod(filter(None, wholes))))
        form = self._encoding.form.items()
        return cache(lambda shift: sum([others.get(k - shift, 0) * value for k, value in form]))

    def _without_row(self, first: int, without_row: int, second: int) -> _Form:
        """The form on what takes the second part's place, once the first has lost a row."""
        form = self.without_parts(*sorted((first, second)))
        return cache(lambda shift: self.apply(form, without_row, shift))

    def _unpacked(self, polynomial: int) -> dict[int, int]:
        """With half a digit added to each coefficient, none borrows from the next."""
        self._budget.tick()
        digit = self._encoding.digit
        size, length, half = digit // 8, polynomial.bit_length() // digit + 1, 1 << digit - 1
        zero = half.to_bytes(size, "little")
        biased = polynomial + int.from_bytes(zero * length, "little")
        raw = biased.to_bytes(size * length, "little")
        return {
            degree: int.from_bytes(piece, "little") - half
            for degree in range(length)
            if (piece := raw[degree * size : (degree + 1) * size]) != zero
        }


def _quotient(multiple: int, divisor: int) -> int:
    if multiple.bit_length() < _LONG_BITS:
        return multiple // divisor
    import gmpy2

    return int(gmpy2.divexact(multiple, divisor))


def _minors(matrix: Matrix, parts: list[_Part], encoding: _Encoding, budget: Budget) -> Minors:
    height = matrix.height
    passes = [part.polynomials(budget) for part in parts]
    forms = _Forms([whole for whole, _ in passes], encoding, budget)
    # Lines are of one kind if their parts agree, both with them and without them.
    numbers: dict[tuple[int, int], int] = {}
    kind = {
        lines[0]: numbers.setdefault((whole, polynomial), len(numbers))
        for whole, without in passes
        for lines, polynomial in without.items()
        if len(lines) == 1
    }
    kinds = list(numbers)

    @cache
    def apart(row_kind: int, column_kind: int) -> int:
        budget.tick()
        whole, without_column = kinds[column_kind]
        return forms.apply(forms.without_row(*kinds[row_kind], whole), without_column)

    minors: Minors = [{} for _ in matrix.rows]
    for part, (whole, without) in zip(parts, passes, strict=True):
        inside = {line - height for line in part.lines if line >= height}
        for i in part.rows:
            budget.tick()
            near = inside.intersection(matrix.rows[i])
            # An entry that S does not have is the product of its lines' weights, so neither is 0.
            others = any((i, height + j) not in without for j in near)
            rest = part.without_row(i, budget) if others else {}
            minors[i] = {
                j: apart(kind[i], kind[height + j]) for j in matrix.rows[i] if j not in near
            }
            for j in near:
                pair = i, height + j
                polynomial = without[pair] if pair in without else rest[height + j,]
                minors[i][j] = forms.apply(forms.without_parts(whole), polynomial)
    return minors
