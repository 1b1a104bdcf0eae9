"""Models that take long to count, with counts that are published or have a formula."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations, product
from math import factorial, prod
from random import Random

from benchmarks import covers, graphs, problems
from symcount import ExactCover, Paths, Permanent
from symcount.toolkit import IntegerModel, IntegerTerm

Known = tuple[object, int]

_QUEENS = 20, 39029188884


def queens(orders: int = 0) -> Known:
    """A square weighs its row's factor times its column's, each up to 10 to the `orders`."""
    (n, count), rng = _QUEENS, Random(0)
    rows, columns = ([10 ** rng.randint(0, orders) for _ in range(n)] for _ in range(2))
    options = covers.queens(n)
    diagonals = sorted({item for option in options for item in option[2:]})
    weights = [a * b for a, b in product(rows, columns)]
    return ExactCover(options, diagonals, weights=weights), count * prod(rows + columns)


def latin_squares() -> Known:
    model = IntegerModel()
    rows = [[model.new_variable(range(8)) for _ in range(8)] for _ in range(8)]
    for line in [*rows, *zip(*rows, strict=True)]:
        model.add_all_different(line)
    return model, 108776032459082956800


def grid_paths() -> Known:
    return graphs.grid(15).paths(), 227449714676812739631826459327989863387613323440


def knights_tours() -> Known:
    pairs = combinations(product(range(8), repeat=2), 2)
    moves = [(a, b) for a, b in pairs if abs((a[0] - b[0]) * (a[1] - b[1])) == 2]
    return Paths(moves, cycles=True, hamiltonian=True), 13267364410532


def tableaux(side: int) -> Known:
    hooks = prod(i + j + 1 for i, j in product(range(side), repeat=2))
    return problems.tableaux(side), factorial(side * side) // hooks


def rank_two(n: int, bits: int) -> Known:
    """The entries are a c + b d, where a and b belong to the row and c and d to the column."""
    rng = Random(n)

    def factor() -> int:
        return rng.randint(1, 99) << rng.randint(0, bits)

    rows, columns = ([(factor(), factor()) for _ in range(n)] for _ in range(2))
    terms = enumerate(zip(_expanded(rows), _expanded(columns), strict=True))
    count = sum(factorial(k) * factorial(n - k) * x * y for k, (x, y) in terms)
    return Permanent([[a * c + b * d for c, d in columns] for a, b in rows]), count


def _expanded(factors: Sequence[tuple[int, int]]) -> list[int]:
    """The coefficients of the product of all a + b t."""
    terms = [1]
    for a, b in factors:
        terms = [a * x + b * y for x, y in zip([*terms, 0], [0, *terms], strict=True)]
    return terms


def hypercube_matchings() -> Known:
    even = [corner for corner in range(2**7) if corner.bit_count() % 2 == 0]
    matrix = [[int((a ^ b ^ 1).bit_count() == 1) for b in even] for a in even]
    return Permanent(matrix), 391689748492473664721077609089


def aztec_diamond(order: int) -> Known:
    square = product(range(1 - 2 * order, 2 * order, 2), repeat=2)
    cells = {(x, y) for x, y in square if abs(x) + abs(y) <= 2 * order}
    pairs = ([(x, y), other] for x, y in sorted(cells) for other in ((x + 2, y), (x, y + 2)))
    return ExactCover([pair for pair in pairs if pair[1] in cells]), 2 ** sum(range(order + 1))


def langford_pairs() -> Known:
    """The published count takes a sequence and its reverse as one."""
    return ExactCover(covers.langford(16)), 2 * 326721800


def costas_arrays() -> Known:
    """Each dot is declared with the steps that lead to it, which is a good order for a sweep."""
    n, model = 9, IntegerModel()
    dots: list[IntegerTerm] = []
    steps: list[list[IntegerTerm]] = [[] for _ in range(n - 1)]
    for _ in range(n):
        dot = model.new_variable(range(n))
        for same_gap, earlier in zip(steps, reversed(dots), strict=False):
            same_gap.append(step := model.new_variable(range(1 - n, n)))
            model.add_linear([earlier, step, -dot], [0])
        dots.append(dot)
    for group in [dots, *steps]:
        model.add_all_different(group)
    return model, 760


def magic_squares() -> Known:
    """The published count takes the eight rotations and reflections as one."""
    model = IntegerModel()
    cells = [model.new_variable(range(1, 26)) for _ in range(25)]
    model.add_all_different(cells)
    lines = [line for k in range(5) for line in (cells[5 * k : 5 * k + 5], cells[k::5])]
    for line in [*lines, cells[::6], cells[4:21:4]]:
        model.add_linear(line, [65])
    return model, 8 * 275305224


def knapsack(items: int) -> Known:
    """The subsets with half of the total size, counted by meeting in the middle."""
    rng, model = Random(items), IntegerModel()
    sizes = [rng.randint(1, 120_000) for _ in range(items)]
    half = sum(sizes) // 2
    model.add_linear([model.new_variable(range(2)) * size for size in sizes], [half])
    left, right = _subset_sums(sizes[::2]), _subset_sums(sizes[1::2])
    return model, sum(ways * right[half - total] for total, ways in left.items())


def _subset_sums(sizes: Sequence[int]) -> Counter[int]:
    sums = [0]
    for size in sizes:
        sums += [total + size for total in sums]
    return Counter(sums)


KNOWN: dict[tuple[str, str], Callable[[], Known]] = {
    ("queens", "n = 20"): queens,
    ("queens, weights from 1 to 10^6", "n = 20"): lambda: queens(3),
    ("Latin squares", "n = 8"): latin_squares,
    ("paths in a grid", "15 x 15"): grid_paths,
    ("closed knight's tours", "8 x 8"): knights_tours,
    ("square tableaux", "14 x 14"): lambda: tableaux(14),
    ("dense permanent", "n = 50"): lambda: rank_two(50, 0),
    ("permanent, entries from 1 to 10^28", "n = 50"): lambda: rank_two(50, 40),
    ("matchings of a hypercube", "n = 7"): hypercube_matchings,
    ("dominoes in an Aztec diamond", "n = 15"): lambda: aztec_diamond(15),
    ("Langford pairs", "n = 16"): langford_pairs,
    ("Costas arrays", "n = 9"): costas_arrays,
    ("magic squares", "n = 5"): magic_squares,
    ("equality knapsack", "n = 38"): lambda: knapsack(38),
}
"""By family and size."""
