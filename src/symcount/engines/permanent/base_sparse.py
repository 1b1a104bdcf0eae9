"""Permanent of a matrix whose rows are nearly all multiples of one base row.

Idea: write the matrix as u b^T + S with S sparse, and expand the product. The rows that take
their entry from S form a matching of S. If it has k edges, the other n - k rows share the other
columns in (n - k)! ways, each weighing the product of their u and b. So we need the matchings of
S by size, with u and b as spare weights, and the item sweep finds these for each part of S.

In a wide matrix an unmatched column j either serves the base or stays spare, and exactly
n - k serve. So its weight is b[j] y + spare[j], and we want the coefficient of y^(n - k). A huge
power of two stands in for y. If b is a multiple of the spare weights, a binomial does instead.

Cost: O(n^2 2^w) big-integer steps, where w is the frontier of S alone.
Source: the theory of rook polynomials; Kaplansky and Riordan, "The problem of the rooks and its
applications".

>>> rows = [{j: 1 for j in range(5) if j != i} for i in range(5)]  # derangements
>>> prepare(Matrix(rows, spare=[0] * 5), Budget()).run(Budget()).count
44
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import chain
from math import comb, gcd, inf, lcm
from typing import NamedTuple, TypeVar

from symcount.engines.permanent.frontier import effort, too_dense
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.sweep import Option, Sweep
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

_VOTERS = 9
_SMALL_PART = 32
"""Parts of S with at most so many lines share one sweep."""
WORTHWHILE = 0.8
"""If S keeps this share of the entries, a plain sweep is the better one."""

_Vote = TypeVar("_Vote")


class Split(NamedTuple):
    """Entry (i, j) of the matrix is scales[i] * base[j] + rest[i].get(j, 0)."""

    scales: list[int]
    base: list[int]
    rest: list[dict[int, int]]


class _Columns(NamedTuple):
    weights: list[int]
    """What each column weighs if no entry of S takes it."""
    serving: Callable[[int, int], int]
    """From a sum of such weights and a number r: the part in which r columns serve the base."""


def prepare(matrix: Matrix, budget: Budget) -> Job:
    split = find_split(matrix, budget)

    @cache
    def plan() -> tuple[_Columns, list[Sweep]]:
        columns = _columns(split, matrix.spare)
        return columns, list(_sweeps(split, columns.weights))

    def run(budget: Budget) -> Tally:
        columns, sweeps = plan()
        matchings, frontier = [1], 0
        for sweep in sweeps:
            outcome = sweep.run(budget)
            matchings = _convolve(matchings, outcome.coefficients, budget)
            frontier = max(frontier, outcome.frontier)
        count = 0
        for size in range(matrix.height + 1):
            budget.tick()
            others = matrix.height - size
            count *= others + 1  # Horner's rule, which leaves each term its factor others!.
            if size < len(matchings):
                count += columns.serving(matchings[size], others)
        return Tally(count, {"exceptions": entry_count(split.rest), "frontier": frontier})

    if entry_count(split.rest) >= WORTHWHILE * entry_count(matrix.rows) or too_dense(
        split.rest, matrix.width
    ):
        return Job("base-sparse", run, inf)
    sweeping = sum(sweep.cost(budget, effort(matrix)) for sweep in plan()[1])
    return Job("base-sparse", run, sweeping + prices.BASE_SPARSE_PRODUCT * matrix.height**2)


def entry_count(rows: list[dict[int, int]]) -> int:
    return sum(map(len, rows))


def find_split(matrix: Matrix, budget: Budget) -> Split:
    """The guess that leaves the fewest entries. Any guess gives the right count."""
    best = Split([0] * matrix.height, [0] * matrix.width, matrix.rows)
    entries = entry_count(matrix.rows)
    for scales, base in _guesses(matrix) if entries else ():
        budget.tick()
        support = [(j, entry) for j, entry in enumerate(base) if entry]
        covered = len(support) * sum(map(bool, scales))
        if abs(covered - entries) >= entry_count(best.rest):
            continue
        rest = [
            _subtract(row, scale, support) for row, scale in zip(matrix.rows, scales, strict=True)
        ]
        if entry_count(rest) < entry_count(best.rest):
            best = Split(scales, base, rest)
    return best


def _subtract(row: dict[int, int], scale: int, base: list[tuple[int, int]]) -> dict[int, int]:
    multiple = {j: scale * entry for j, entry in base} if scale else {}
    differing = sorted({j for j, _ in row.items() ^ multiple.items()})
    return {j: row.get(j, 0) - multiple.get(j, 0) for j in differing}


def _guesses(matrix: Matrix) -> Iterator[tuple[list[int], list[int]]]:
    """Scales and bases: for equal rows, for equal columns, and for multiples of the fullest row."""
    rows, height, width = matrix.rows, matrix.height, matrix.width
    columns: list[list[int]] = [[] for _ in range(width)]
    for row in rows:
        for j, entry in row.items():
            columns[j].append(entry)
    yield [1] * height, [_usual(column, height) for column in columns]
    yield [_usual(list(row.values()), width) for row in rows], [1] * width

    fullest = max(rows, key=len)
    if 4 * len(fullest) < height:
        return
    voters = _spread(list(fullest.items()))
    ratios = [_mode(Fraction(row.get(j, 0), entry) for j, entry in voters) for row in rows]
    unit = Fraction(gcd(*(r.numerator for r in ratios)), lcm(*(r.denominator for r in ratios)))
    scales = [int(ratio / unit) for ratio in ratios]
    voters = _spread([(i, scale) for i, scale in enumerate(scales) if scale])
    yield scales, [_mode(rows[i].get(j, 0) // scale for i, scale in voters) for j in range(width)]


def _usual(entries: list[int], length: int) -> int:
    """The commonest value in a line of this length with these non-zero entries."""
    if 2 * len(entries) <= length:
        return 0
    value, count = Counter(entries).most_common(1)[0]
    return value if count > length - len(entries) else 0


def _mode(votes: Iterable[_Vote]) -> _Vote:
    return Counter(votes).most_common(1)[0][0]


def _spread(voters: list[_Vote]) -> list[_Vote]:
    return voters[:: max(1, len(voters) // _VOTERS)]


def _columns(split: Split, spare: list[int]) -> _Columns:
    base, left_over = split.base, len(spare) - len(split.scales)
    if not left_over:
        return _Columns(base, lambda total, _: total)

    base_unit, spare_unit = gcd(*base) or 1, gcd(*spare) or 1
    shared = [entry // base_unit for entry in base]
    if shared == [weight // spare_unit for weight in spare]:
        return _Columns(
            shared,
            lambda total, r: total * comb(r + left_over, r) * base_unit**r * spare_unit**left_over,
        )

    # No coefficient exceeds the product, over all lines, of the choices that the line has.
    choices = chain(
        (
            abs(u) + sum(map(abs, row.values()))
            for u, row in zip(split.scales, split.rest, strict=True)
        ),
        (abs(b) + abs(weight) for b, weight in zip(base, spare, strict=True)),
    )
    digit = 2 + sum(max(0, choice - 1).bit_length() for choice in choices)

    def coefficient(total: int, r: int) -> int:
        rounded = (total + (1 << digit * r >> 1)) >> digit * r
        half = 1 << digit - 1
        return (rounded + half & 2 * half - 1) - half

    return _Columns([(b << digit) + w for b, w in zip(base, spare, strict=True)], coefficient)


def _sweeps(split: Split, column_weights: list[int]) -> Iterator[Sweep]:
    """Sweeps that count the matchings of S by size, on disjoint sets of lines."""
    height = len(split.rest)
    spare = split.scales + column_weights
    parts = connected_lines(split.rest, len(column_weights))
    small = [line for part in parts if len(part) <= _SMALL_PART for line in part]
    for part in [*(part for part in parts if len(part) > _SMALL_PART), small]:
        item = {line: index for index, line in enumerate(sorted(part))}
        rows = [line for line in item if line < height]
        options = [
            Option((item[i], item[height + j]), entry, degree=1)
            for i in rows
            for j, entry in split.rest[i].items()
        ]
        yield Sweep(options, [spare[line] for line in item], left=len(rows))


def connected_lines(rows: list[dict[int, int]], width: int) -> list[list[int]]:
    """The connected sets of lines, where columns are numbered after the rows."""
    part_of = [[line] for line in range(len(rows) + width)]
    for i, row in enumerate(rows):
        for j in row:
            small, large = sorted((part_of[i], part_of[len(rows) + j]), key=len)
            if small is not large:
                large += small
                for line in small:
                    part_of[line] = large
    return [part for line, part in enumerate(part_of) if part[0] == line]


def _convolve(left: list[int], right: list[int], budget: Budget) -> list[int]:
    product = [0] * (len(left) + len(right) - 1)
    for i, a in enumerate(left):
        budget.tick()
        for j, b in enumerate(right, i):
            product[j] += a * b
    return product
