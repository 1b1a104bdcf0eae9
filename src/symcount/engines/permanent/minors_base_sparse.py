"""All minors of a matrix whose rows are nearly all multiples of one base row.

Idea: as in `base_sparse`, the matrix is u b^T + S, and a minor follows from the matchings, by size,
of S without its row and its column. These are a product over the connected parts of S, of which
only one or two change. A backward pass through a part gives the part without each of its lines.
One more for each row gives it without that row and each column. Lines that leave equal polynomials
are alike, and share their minors. A huge power of two stands in for the variable of a polynomial.

Cost: a sweep of its own part for each row, and O(n) big-integer steps for each distinct minor.
Source: the theory of rook polynomials, as for `base_sparse`.

>>> rows = [{j: 1 for j in range(5) if j != i} for i in range(5)]  # derangements
>>> prepare(Matrix(rows, spare=[0] * 5), Budget()).run(Budget())[0]
{1: 11, 2: 11, 3: 11, 4: 11}
"""

from collections.abc import Callable, Hashable
from functools import cache
from itertools import accumulate, chain
from operator import mul
from typing import Generic, TypeVar

from symcount.engines.permanent.base_sparse import _columns, _entries, _parts, _Split, _split
from symcount.engines.permanent.frontier import effort, too_dense
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors_frontier import TwoWaySweep
from symcount.engines.permanent.minors_job import Minors, MinorsJob
from symcount.engines.sweep import Option
from symcount.limits import Budget
from symcount.numbers import product

_WORTHWHILE = 0.8
"""If S keeps this share of the entries, a plain sweep is the better one."""
_SECONDS_PER_TERM = 3e-7
_BITS_PER_SLOWDOWN = 500
"""Each so many bits in a polynomial cost as much again as a plain count of its part."""

_Kind = TypeVar("_Kind", bound=Hashable)


class _Part:
    """A connected part of S. Columns are numbered after the rows."""

    def __init__(self, lines: list[int], rest: list[dict[int, int]]) -> None:
        height = len(rest)
        self.lines = sorted(lines)
        self.rows = [line for line in self.lines if line < height]
        item = {line: index for index, line in enumerate(self.lines)}
        self._entries = [
            Option((item[i], item[height + j]), entry)
            for i in self.rows
            for j, entry in rest[i].items()
        ]
        # To leave a line is an option too, as we want the derivative by its weight.
        self._options = [Option((index,)) for index in item.values()] + self._entries
        self.sweep = TwoWaySweep(self._options, [0] * len(lines))

    def polynomials(
        self, spare: list[int], digit: int, budget: Budget, removed: int | None = None
    ) -> tuple[int, dict[int, int]]:
        """The matchings by size once a row is removed, and also without each other line."""
        if not self._entries:
            return (1, {}) if removed is not None else (spare[self.lines[0]], {self.lines[0]: 1})
        weights = [1 if line == removed else spare[line] for line in self.lines]
        weights += [
            0 if self.lines[entry.items[0]] == removed else entry.weight << digit
            for entry in self._entries
        ]
        whole, gradient = self.sweep.gradient(weights, budget)
        return whole, dict(zip(self.lines, gradient, strict=False))


class _Kinds(Generic[_Kind]):
    """Numbers equal things alike, so that a long polynomial is hashed only once."""

    def __init__(self, things: list[_Kind]) -> None:
        numbers: dict[_Kind, int] = {}
        self.of = [numbers.setdefault(thing, len(numbers)) for thing in things]
        self.examples = list(numbers)


def prepare(matrix: Matrix, budget: Budget) -> MinorsJob | None:
    split = _split(matrix, budget)
    if _entries(split.rest) >= _WORTHWHILE * _entries(matrix.rows) or too_dense(
        split.rest, matrix.width
    ):
        return None
    columns = _columns(split, matrix.spare)
    spare = split.scales + columns.weights
    digit = _digit(split, columns.weights)
    parts = [_Part(lines, split.rest) for lines in _parts(split.rest, matrix.width)]

    def run(budget: Budget) -> Minors:
        value = _evaluator(matrix.height - 1, digit, columns.serving)
        return _minors(matrix, parts, spare, digit, value, budget)

    sweeping = sum(
        part.sweep.cost(budget, effort(matrix))
        * len(part.rows)
        * (1 + digit * len(part.rows) / _BITS_PER_SLOWDOWN)
        for part in parts
        if len(part.lines) > 1
    )
    distinct = min(_entries(matrix.rows), (1 + _entries(split.rest)) ** 2)
    return MinorsJob(run, sweeping + _SECONDS_PER_TERM * distinct * matrix.height)


def _minors(
    matrix: Matrix,
    parts: list[_Part],
    spare: list[int],
    digit: int,
    value: Callable[[int], int],
    budget: Budget,
) -> Minors:
    changes = [(0, 0)] * len(spare)  # For each line, its part with it and without it.
    wholes = []
    for part in parts:
        whole, without = part.polynomials(spare, digit, budget)
        wholes.append(whole)
        for line in part.lines:
            changes[line] = whole, without[line]
    kinds = _Kinds(changes)
    others = _product_without(wholes)

    @cache
    def apart(row_kind: int, column_kind: int) -> int:
        budget.tick()
        first, without_row = kinds.examples[row_kind]
        second, without_column = kinds.examples[column_kind]
        return value(others(first, second) * (without_row * without_column))

    @cache
    def together(whole: int, without_both: int) -> int:
        budget.tick()
        return value(others(whole) * without_both)

    height = matrix.height
    minors: Minors = [{} for _ in matrix.rows]
    for part, whole in zip(parts, wholes, strict=True):
        for i in part.rows:
            budget.tick()
            without = part.polynomials(spare, digit, budget, removed=i)[1]
            minors[i] = {
                j: together(whole, without[height + j])
                if height + j in without
                else apart(kinds.of[i], kinds.of[height + j])
                for j in matrix.rows[i]
            }
    return minors


def _digit(split: _Split, column_weights: list[int]) -> int:
    """Bits, in whole bytes, that hold any coefficient and its sign: a product of choices."""
    choices = chain(
        (
            max(1, abs(scale)) + sum(map(abs, row.values()))
            for scale, row in zip(split.scales, split.rest, strict=True)
        ),
        (max(1, abs(weight)) for weight in column_weights),
    )
    return 8 * (int(product(choices)).bit_length() // 8 + 1)


def _product_without(factors: list[int]) -> Callable[..., int]:
    """The product of the factors that are left if some are taken out."""
    zeros = factors.count(0)
    nonzero = int(product(filter(None, factors)))

    @cache
    def without(*taken: int) -> int:
        return nonzero // int(product(filter(None, taken))) if taken.count(0) == zeros else 0

    return without


def _evaluator(height: int, digit: int, serving: Callable[[int, int], int]) -> Callable[[int], int]:
    """From the matchings of S by size to the value of a matrix with so many rows."""
    factorials = list(accumulate(range(1, height + 1), mul, initial=1))
    size, half = digit // 8, 1 << digit - 1
    # With half a digit added to each, no coefficient is negative and none borrows from the next.
    bias = int.from_bytes(half.to_bytes(size, "little") * (height + 1), "little")

    def value(polynomial: int) -> int:
        raw = (polynomial + bias).to_bytes(size * (height + 1), "little")
        total = 0
        for k in range(min(height, polynomial.bit_length() // digit) + 1):
            matchings = int.from_bytes(raw[k * size : (k + 1) * size], "little") - half
            total += factorials[height - k] * serving(matchings, height - k)
        return total

    return value
